namespace Manet.Model;

/// <summary>The ways that a node's packets would take.</summary>
internal static class ForwardingPaths
{
    /// <summary>
    /// From a node by the next hops, up to the destination, a node with no route or one that is met again.
    /// </summary>
    public static ValueList<NodeId> ByNextHops(NetworkView network, Request flow)
    {
        List<NodeId> path = [flow.Source];
        while (
            path[^1] != flow.Destination
            && network.Routes(path[^1]).NextHop(flow.Destination) is { IsNone: false } next
            && !path.Contains(next)
        )
        {
            path.Add(next);
        }

        return [.. path];
    }

    /// <summary>
    /// If the source has a next hop, one way by the next hops: one over a missing link if a packet could take any such.
    /// Else each of its source routes up to the destination.
    /// </summary>
    public static IEnumerable<ValueList<NodeId>> Known(NetworkView network, Request flow) =>
        ByNextHops(network, flow) is { Count: > 1 } path
            ? [OverMissingLink(network, flow) ?? path]
            : from route in network.SourceRoutes(flow.Source)
            let end = route.AsSpan().IndexOf(flow.Destination)
            where end > 0
            select route[..(end + 1)];

    public static (NodeId From, NodeId To)? FirstMissingLink(Topology links, ValueList<NodeId> path) =>
        path.Zip(path.Skip(1))
            .Where(hop => !links.Reaches(hop.First, hop.Second))
            .Select(hop => ((NodeId, NodeId)?)hop)
            .FirstOrDefault();

    private static ValueList<NodeId>? OverMissingLink(NetworkView network, Request flow)
    {
        NodeSet met = [flow.Source, flow.Destination];
        var frontier = new Queue<ValueList<NodeId>>([
            [flow.Source],
        ]);
        while (frontier.TryDequeue(out var path))
        {
            foreach (var next in network.Routes(path[^1]).AllNextHops(flow.Destination))
            {
                if (!network.Links.Reaches(path[^1], next))
                {
                    return path.Add(next);
                }

                if (!met.Contains(next))
                {
                    met = met.Add(next);
                    frontier.Enqueue(path.Add(next));
                }
            }
        }

        return null;
    }
}
