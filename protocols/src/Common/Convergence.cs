namespace Manet.Protocols;

/// <summary>What any protocol that keeps routes to all nodes promises.</summary>
internal static class Convergence
{
    public static Property Routes { get; } =
        new(
            "converged-routes",
            "after convergence next hops lead to every node that two-way links reach, and there is no other route",
            Moment.Converged,
            Reads.Links,
            FindDeadEnd
        )
        {
            Premise = new(
                "route-owed-or-held",
                "a node had a route, or was owed one, after convergence; add a two-way link",
                network =>
                    network.Nodes.Any(node =>
                        network.Links.Distances(node).Count > 1 || network.Routes(node).Hops.Any()
                    )
            ),
        };

    private static Violation? FindDeadEnd(NetworkView network)
    {
        var names = network.Names;
        foreach (var destination in network.Nodes)
        {
            var connected = network.Links.Distances(destination);
            foreach (var node in network.Nodes)
            {
                bool isConnected = connected.Contains(node);
                if (isConnected ? !Arrives(network, node, destination) : network.HasRoute(node, destination))
                {
                    string fault = isConnected
                        ? $"has no working route to {names[destination]}"
                        : $"keeps a route to {names[destination]}, though there is no two-way path";
                    return new($"after convergence {names[node]} {fault}", [node], destination);
                }
            }
        }

        return null;
    }

    private static bool Arrives(NetworkView network, NodeId node, NodeId destination)
    {
        for (NodeSet visited = default; node != destination; )
        {
            var next = network.Routes(node).NextHop(destination);
            var unheard = network.Routes(node).Alternatives(destination).Except(network.Links.Neighbours(node));
            if (visited.Contains(node) || !network.Links.Reaches(node, next) || !unheard.IsEmpty)
            {
                return false;
            }

            visited = visited.Add(node);
            node = next;
        }

        return true;
    }
}
