namespace Manet.Model;

/// <summary>Finds what violates <see cref="Property.LoopFree"/> in a state.</summary>
internal static class Loops
{
    public static Violation? Find(NetworkView network) =>
        network.Nodes.Select(node => FindAt(network, node)).FirstOrDefault(found => found is not null);

    /// <summary>
    /// A loop that passes through a node. A new loop always passes through the node that has just stepped.
    /// </summary>
    public static Violation? FindAt(NetworkView network, NodeId node)
    {
        if (network.StepViolationAt(node) is { } circling)
        {
            return circling;
        }

        foreach (var (destination, _) in network.Routes(node).Hops)
        {
            if (Through(network, node, destination) is { } loop)
            {
                return loop;
            }
        }

        return network
            .SourceRoutes(node)
            .Where(path => path.Distinct().Count() < path.Count)
            .Select(path => new Violation(
                $"{network.Names[node]}'s source route visits a node twice: {network.Names.Path(path)}",
                path,
                path[^1]
            ))
            .FirstOrDefault();
    }

    /// <summary>
    /// The loop for one destination that passes through a node. A destination's route to itself is never followed.
    /// </summary>
    public static Violation? Through(NetworkView network, NodeId node, NodeId destination)
    {
        var at = node;
        for (int length = 1; length <= network.Names.Count && at != destination && !at.IsNone; length++)
        {
            var routes = network.Routes(at);
            at = routes.NextHop(destination);
            if (at == node || !routes.Alternatives(destination).IsEmpty)
            {
                return Describe(network, node, destination);
            }
        }

        return null;
    }

    /// <summary>
    /// A shortest cycle of next hops for a destination, from a node back to it; null if there is none.
    /// </summary>
    public static List<NodeId>? ShortestCycle(NodeId node, NodeId destination, Func<NodeId, NodeSet> nextHops)
    {
        Dictionary<NodeId, NodeId> cameFrom = [];
        var frontier = new Queue<NodeId>(node == destination ? [] : [node]);
        while (frontier.TryDequeue(out var at))
        {
            foreach (var next in nextHops(at))
            {
                if (next == node)
                {
                    List<NodeId> cycle = [at];
                    while (cycle[^1] != node)
                    {
                        cycle.Add(cameFrom[cycle[^1]]);
                    }

                    cycle.Reverse();
                    return cycle;
                }

                if (next != destination && cameFrom.TryAdd(next, at))
                {
                    frontier.Enqueue(next);
                }
            }
        }

        return null;
    }

    /// <summary>A loop's members in their order, so that it reads the same wherever it was found.</summary>
    public static ValueList<NodeId> FromLowest(List<NodeId> loop)
    {
        int first = loop.IndexOf(loop.MinBy(node => node.Index));
        return [.. loop[first..], .. loop[..first]];
    }

    private static Violation? Describe(NetworkView network, NodeId member, NodeId destination)
    {
        if (ShortestCycle(member, destination, at => network.Routes(at).AllNextHops(destination)) is not { } loop)
        {
            return null;
        }

        var members = FromLowest(loop);
        return new(
            $"routing loop for destination {network.Names[destination]}: {network.Names.Path(members.Add(members[0]))}",
            members,
            destination
        );
    }
}
