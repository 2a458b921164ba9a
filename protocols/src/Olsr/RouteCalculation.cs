using System.Runtime.CompilerServices;

namespace Manet.Protocols.Olsr;

/// <summary>
/// Section 10: a breadth-first search over the neighbours, their two-hop tuples, and from there on the topology set.
/// Of the first hops of all shortest paths to a node, it takes the one of highest <see cref="Rank"/>.
/// </summary>
internal static class RouteCalculation
{
    /// <summary>
    /// The node's routes. They share every unchanged entry with its present ones, so that engines find the changes
    /// quickly.
    /// </summary>
    public static NextHops Run(NodeId self, OlsrState state)
    {
        var table = state.Routes.Table;
        var queue = FirstHops(state);
        var seen = new VisitedSet();
        seen.Add(self);
        foreach (var first in queue)
        {
            seen.Add(first.Node);
        }

        for (int at = 0; at < queue.Count; at++)
        {
            var (last, next, distance) = queue[at];
            if (table[last] is not { } hop || hop.Next != next || hop.Distance != distance)
            {
                table = table.Set(last, new Hop(next, distance));
            }

            var onward = distance == 1 ? state.Neighbours[last]!.Reaches : state.Topology[last]?.Destinations;
            foreach (var destination in onward ?? default)
            {
                if (seen.Add(destination))
                {
                    queue.Add(new(destination, next, distance + 1));
                }
            }
        }

        if (table.Count > queue.Count)
        {
            foreach (var (destination, _) in table)
            {
                table = seen.Contains(destination) ? table : table.Remove(destination);
            }
        }

        return table.IsSameAs(state.Routes.Table) ? state.Routes : new NextHops(table);
    }

    /// <summary>
    /// Whether a change to the links from the end of a route could change any route: a lost link may have carried one,
    /// or a new link gives a better one. Most news is of neither kind, and needs no search.
    /// </summary>
    public static bool IsAffected(NodeId self, OlsrState state, Hop toLast, NodeSet before, NodeSet after)
    {
        int distance = toLast.Distance + 1;
        foreach (var destination in before.Except(after))
        {
            if (state.Routes.Table[destination] is { } hop && hop.Distance == distance && hop.Next == toLast.Next)
            {
                return true;
            }
        }

        foreach (var destination in after.Except(before).Remove(self))
        {
            if (
                state.Routes.Table[destination] is not { } hop
                || hop.Distance > distance
                || (hop.Distance == distance && Rank(state, hop.Next) < Rank(state, toLast.Next))
            )
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// What breaks ties (step 3.2): higher willingness, then being an MPR selector, then a lower address.
    /// </summary>
    private static long Rank(OlsrState state, NodeId neighbour) =>
        (((2L * state.Neighbours[neighbour]!.Willingness) + (state.Selectors.Contains(neighbour) ? 1 : 0)) << 32)
        - neighbour.Index;

    private static List<Reached> FirstHops(OlsrState state)
    {
        var hops = new List<Reached>(state.Routes.Table.Count + 1);
        foreach (var (neighbour, _) in state.Neighbours)
        {
            int at = hops.Count;
            long rank = Rank(state, neighbour);
            while (at > 0 && Rank(state, hops[at - 1].Node) < rank)
            {
                at--;
            }

            hops.Insert(at, new(neighbour, neighbour, 1));
        }

        return hops;
    }

    private readonly record struct Reached(NodeId Node, NodeId Next, int Distance);

    /// <summary>
    /// A mutable set of nodes. A <see cref="NodeSet"/> would be copied for each one added in a large network.
    /// </summary>
    private struct VisitedSet()
    {
        private bool[] marked = new bool[64];

        public readonly bool Contains(NodeId node) => node.Index < marked.Length && marked[node.Index];

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool Add(NodeId node)
        {
            if (node.Index >= marked.Length)
            {
                Array.Resize(ref marked, 2 * node.Index);
            }

            bool isNew = !marked[node.Index];
            marked[node.Index] = true;
            return isNew;
        }
    }
}
