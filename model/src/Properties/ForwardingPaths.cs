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
    /// The way by the next hops if the source has one, else each of its source routes up to the destination.
    /// </summary>
    public static IEnumerable<ValueList<NodeId>> Known(NetworkView network, Request flow) =>
        ByNextHops(network, flow) is { Count: > 1 } path
            ? [path]
            : from route in network.SourceRoutes(flow.Source)
            let end = route.AsSpan().IndexOf(flow.Destination)
            where end > 0
            select route[..(end + 1)];

    public static (NodeId From, NodeId To)? FirstMissingLink(Topology links, ValueList<NodeId> path) =>
        path.Zip(path.Skip(1))
            .Where(hop => !links.Reaches(hop.First, hop.Second))
            .Select(hop => ((NodeId, NodeId)?)hop)
            .FirstOrDefault();
}
