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
    /// The ways by the next hops if the source has one, else each of its source routes up to the destination.
    /// </summary>
    public static IEnumerable<ValueList<NodeId>> Known(NetworkView network, Request flow) =>
        ByNextHops(network, flow) is { Count: > 1 } path
            ? OverEachNextHop(network, flow, path)
            : from route in network.SourceRoutes(flow.Source)
            let end = route.AsSpan().IndexOf(flow.Destination)
            where end > 0
            select route[..(end + 1)];

    public static (NodeId From, NodeId To)? FirstMissingLink(Topology links, ValueList<NodeId> path) =>
        path.Zip(path.Skip(1))
            .Where(hop => !links.Reaches(hop.First, hop.Second))
            .Select(hop => ((NodeId, NodeId)?)hop)
            .FirstOrDefault();

    /// <summary>
    /// The preferred way, and one more that ends with each other next hop that a packet could take. All ways would be
    /// exponentially many.
    /// </summary>
    private static IEnumerable<ValueList<NodeId>> OverEachNextHop(
        NetworkView network,
        Request flow,
        ValueList<NodeId> preferred
    )
    {
        yield return preferred;
        if (preferred.All(node => network.Routes(node).Alternatives(flow.Destination).IsEmpty))
        {
            yield break;
        }

        NodeSet met = [flow.Source, flow.Destination];
        var frontier = new Queue<ValueList<NodeId>>([
            [flow.Source],
        ]);
        while (frontier.TryDequeue(out var path))
        {
            foreach (var next in network.Routes(path[^1]).AllNextHops(flow.Destination))
            {
                if (!met.Contains(next))
                {
                    met = met.Add(next);
                    frontier.Enqueue(path.Add(next));
                }

                if (preferred.IndexOf(next) is var place && (place < 1 || preferred[place - 1] != path[^1]))
                {
                    yield return path.Add(next);
                }
            }
        }
    }
}
