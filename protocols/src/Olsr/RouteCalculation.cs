namespace Manet.Protocols.Olsr;

/// <summary>
/// Section 10: a breadth-first search over the neighbours, their two-hop tuples, and from there on the topology set.
/// Of the first hops of all shortest paths to a node, it takes the one of highest <see cref="Rank"/>.
/// </summary>
internal static class RouteCalculation
{
    private const int MostWordsOnStack = 8192;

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
            ? one != another
                && Rank(state, one.Next, state.Neighbours[one.Next]!)
                    > Rank(state, another.Next, state.Neighbours[another.Next]!)
            : another == default || one.Distance < another.Distance;

    /// <summary>
    /// What breaks ties (step 3.2): higher willingness, then being an MPR selector, then a lower address.
    /// </summary>
    private static long Rank(OlsrState state, NodeId address, Neighbour neighbour) =>
        (((2L * neighbour.Willingness) + (state.Selectors.Contains(address) ? 1 : 0)) << 32) - address.Index;

    private static OlsrState? TryRun(NodeId self, OlsrState state, int room)
    {
        int size = BreadthFirstSearch.WordsFor(room);
        var search = new BreadthFirstSearch(size <= MostWordsOnStack ? stackalloc int[size] : new int[size], room);
        search.Offer(self, default);
        var neighbours = ByRank(state);
        foreach (var neighbour in neighbours)
        {
            search.Offer(neighbour, new PackedHop(neighbour, distance: 1));
        }

        int secondHops = search.Reached;
        foreach (var neighbour in neighbours)
        {
            var through = new PackedHop(neighbour, distance: 2);
            foreach (var destination in state.Neighbours[neighbour]!.Reaches)
            {
                search.Offer(destination, through);
            }
        }

        search.Spread(secondHops, state.Topology);
        if (search.IsOutOfRoom)
        {
            return null;
        }

        var routes = state.Routes.With(search.Routes());
        return ReferenceEquals(routes, state.Routes) ? state : state with { Routes = routes };
    }

    private static NodeId[] ByRank(OlsrState state)
    {
        var sorted = new NodeId[state.Neighbours.Count];
        Span<long> ranks = stackalloc long[sorted.Length];
        int count = 0;
        foreach (var (neighbour, tuple) in state.Neighbours)
        {
            long rank = Rank(state, neighbour, tuple);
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
}
