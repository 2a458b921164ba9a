using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Manet.Protocols.Olsr;

/// <summary>
/// Section 10: a breadth-first search over the neighbours, their two-hop tuples, and from there on the topology set.
/// Of the first hops of all shortest paths to a node, it takes the one of highest <see cref="Rank"/>.
/// </summary>
internal static class RouteCalculation
{
    private const int MostNodesOnStack = 4096;

    /// <summary>The state with its routes.</summary>
    public static OlsrState Run(NodeId self, OlsrState state)
    {
        // A node does not know the network's size, so a search that meets a higher address starts again.
        for (int room = Math.Max(state.Routes.Length, self.Index + 1) + 64; ; room *= 2)
        {
            if (TryRun(self, state, room) is { } routed)
            {
                return routed;
            }
        }
    }

    /// <summary>
    /// Whether a change to the links from the end of a route could change any route: a lost link may have carried one,
    /// or a new link gives a better one.
    /// </summary>
    public static bool IsAffected(NodeId self, OlsrState state, NodeId last, NodeSet before, NodeSet after)
    {
        var offered = state.Routes[last].Longer;
        foreach (var destination in before)
        {
            if (state.Routes[destination] == offered && !after.Contains(destination))
            {
                return true;
            }
        }

        foreach (var destination in after)
        {
            if (destination != self && IsBetter(state, offered, state.Routes[destination]))
            {
                return true;
            }
        }

        return false;
    }

    private static bool IsBetter(OlsrState state, PackedHop one, PackedHop another) =>
        one.Distance == another.Distance
            ? one != another && Rank(state, one.Next) > Rank(state, another.Next)
            : another == default || one.Distance < another.Distance;

    /// <summary>
    /// What breaks ties (step 3.2): higher willingness, then being an MPR selector, then a lower address.
    /// </summary>
    private static long Rank(OlsrState state, NodeId neighbour) =>
        (((2L * state.Neighbours[neighbour]!.Willingness) + (state.Selectors.Contains(neighbour) ? 1 : 0)) << 32)
        - neighbour.Index;

    private static OlsrState? TryRun(NodeId self, OlsrState state, int room)
    {
        var words = room <= MostNodesOnStack ? stackalloc int[(2 * room) + 1] : new int[(2 * room) + 1];
        var search = new Search(words[..room], words[room..]);
        search.Reach([self.Index], [new PackedHop(self, distance: 1).Word]);
        var neighbours = ByRank(state);
        foreach (var neighbour in neighbours)
        {
            search.Reach([neighbour.Index], [new PackedHop(neighbour, distance: 1).Word]);
        }

        int secondHops = search.Reached;
        foreach (var neighbour in neighbours)
        {
            int through = new PackedHop(neighbour, distance: 2).Word;
            foreach (var destination in state.Neighbours[neighbour]!.Reaches)
            {
                search.Reach([destination.Index], [through]);
            }
        }

        search.Spread(secondHops, state.Topology);
        if (search.IsOutOfRoom)
        {
            return null;
        }

        words[self.Index] = 0;
        var routes = state.Routes.With(MemoryMarshal.Cast<int, PackedHop>(words[..room]));
        return ReferenceEquals(routes, state.Routes) ? state : state with { Routes = routes };
    }

    private static NodeId[] ByRank(OlsrState state)
    {
        var sorted = new NodeId[state.Neighbours.Count];
        Span<long> ranks = stackalloc long[sorted.Length];
        int count = 0;
        foreach (var (neighbour, _) in state.Neighbours)
        {
            long rank = Rank(state, neighbour);
            int at = count++;
            for (; at > 0 && ranks[at - 1] < rank; at--)
            {
                ranks[at] = ranks[at - 1];
                sorted[at] = sorted[at - 1];
            }

            ranks[at] = rank;
            sorted[at] = neighbour;
        }

        return sorted;
    }

    /// <summary>
    /// Each node's route as a <see cref="PackedHop.Word"/>, and the nodes in the order in which they got one. Its loops
    /// have no branch on a node's degree or on whether it is new, since neither could be predicted.
    /// </summary>
    private ref struct Search(Span<int> routes, Span<int> queue)
    {
        private const int MostLinksAtOnce = 256;
        private readonly Span<int> routes = routes;
        private readonly Span<int> queue = queue;

        public int Reached { get; private set; }

        public bool IsOutOfRoom { get; private set; }

        /// <summary>Offers each of some nodes a route, which it takes if it has none.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Reach(scoped ReadOnlySpan<int> nodes, scoped ReadOnlySpan<int> offers)
        {
            var known = routes;
            var order = queue;
            int reached = Reached;
            for (int at = 0; at < nodes.Length; at++)
            {
                int node = nodes[at];
                if ((uint)node >= (uint)known.Length)
                {
                    IsOutOfRoom = true;
                    return;
                }

                int isNew = known[node] == 0 ? 1 : 0;
                known[node] |= offers[at] & -isNew;
                order[reached] = node;
                reached += isNew;
            }

            Reached = reached;
        }

        /// <summary>Gathers the links from all the nodes that wait in the queue, and only then follows them.</summary>
        public void Spread(int from, NodeArray<AdvertisedLinks> topology)
        {
            Span<int> ends = stackalloc int[MostLinksAtOnce + Vector256<int>.Count];
            Span<int> offers = stackalloc int[MostLinksAtOnce + Vector256<int>.Count];
            int count = 0;
            for (int at = from; at < Reached; at++)
            {
                if (topology[new NodeId(queue[at])] is { } links)
                {
                    var offer = Vector256.Create(new PackedHop(routes[queue[at]]).Longer.Word);
                    int left = links.Count;
                    foreach (var some in links.Packed)
                    {
                        some.CopyTo(ends[count..]);
                        offer.CopyTo(offers[count..]);
                        count += Math.Min(left, Vector256<int>.Count);
                        left -= Vector256<int>.Count;
                        if (count > MostLinksAtOnce)
                        {
                            Reach(ends[..count], offers);
                            count = 0;
                        }
                    }
                }

                if (at + 1 == Reached)
                {
                    Reach(ends[..count], offers);
                    count = 0;
                }
            }
        }
    }
}
