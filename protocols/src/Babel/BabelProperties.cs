namespace Manet.Protocols.Babel;

internal static class BabelProperties
{
    /// <summary>RFC 8966, 3.6: when metrics are stable, selection converges to a tree of shortest paths.</summary>
    public static Property LeastCost(BabelOptions options) =>
        new(
            "least-cost",
            "after convergence each route has the least metric that the two-way links allow",
            Moment.Converged,
            Reads.Links,
            network => network.Nodes.SelectMany(node => Detours(network, node, options.NominalCost)).FirstOrDefault()
        )
        {
            Premise = new("route-held", "a node had a route after convergence; add a two-way link", network =>
                network.Nodes.Any(node => network.Routes(node).Hops.Any())
            ),
        };

    private static IEnumerable<Violation> Detours(NetworkView network, NodeId node, int unit)
    {
        var least = LeastMetrics(network.Links, node, unit);
        return from route in network.Routes(node).Hops
            where least.Contains(route.Key) && route.Value.Distance != least[route.Key]
            select new Violation(
                $"wrong metric: after convergence {network.Names[node]}'s route to {network.Names[route.Key]} has "
                    + $"the metric {route.Value.Distance}, and the cheapest path {least[route.Key]}",
                [node],
                route.Key
            );
    }

    /// <summary>Dijkstra's algorithm.</summary>
    private static NodeMap<long> LeastMetrics(Topology links, NodeId source, int unit)
    {
        NodeMap<long> least = default;
        var frontier = new PriorityQueue<NodeId, long>([(source, 0L)]);
        while (frontier.TryDequeue(out var node, out long metric))
        {
            if (!least.Contains(node))
            {
                least = least.Set(node, metric);
                foreach (var next in links.Neighbours(node).Where(next => links.Reaches(next, node)))
                {
                    frontier.Enqueue(next, metric + links.WholeCost(node, next, unit));
                }
            }
        }

        return least;
    }
}
