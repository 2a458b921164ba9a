using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Manet.Protocols.Olsr;

/// <summary>A route in one word: its length above its next hop. The default value is no route.</summary>
internal readonly record struct RouteLabel(int Word)
{
    // Room for the 100,000 nodes that a run may have.
    private const int NextBits = 17;

    public RouteLabel(NodeId next, int distance)
        : this((distance << NextBits) | next.Index) { }

    public NodeId Next => new(Word & ((1 << NextBits) - 1));

    public int Distance => Word >>> NextBits;

    public RouteLabel Longer => new(Word + (1 << NextBits));

    public static RouteLabel Of(ValueList<RouteLabel> labels, NodeId node) =>
        node.Index < labels.Count ? labels[node.Index] : default;
}

/// <summary>
/// Section 10: a breadth-first search over the neighbours, their two-hop tuples, and from there on the topology set.
/// Of the first hops of all shortest paths to a node, it takes the one of highest <see cref="Rank"/>.
/// </summary>
internal static class RouteCalculation
{
    private const int MostNodesOnStack = 4096;

    /// <summary>
    /// The state with its routes. They share every unchanged entry with its present ones, so that engines find the
    /// changes quickly.
    /// </summary>
    public static OlsrState Run(NodeId self, OlsrState state)
    {
        // A node does not know the network's size, so a search that meets a higher address starts again.
        for (int room = Math.Max(state.Labels.Count, self.Index + 1) + 64; ; room *= 2)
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
        var offered = RouteLabel.Of(state.Labels, last).Longer;
        foreach (var destination in before)
        {
            if (RouteLabel.Of(state.Labels, destination) == offered && !after.Contains(destination))
            {
                return true;
            }
        }

        foreach (var destination in after)
        {
            if (destination != self && IsBetter(state, offered, RouteLabel.Of(state.Labels, destination)))
            {
                return true;
            }
        }

        return false;
    }

    private static bool IsBetter(OlsrState state, RouteLabel one, RouteLabel another) =>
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
        var words = room <= MostNodesOnStack ? stackalloc int[2 * room] : new int[2 * room];
        var search = new Search(words[..room], words[room..]);
        search.Reach([self], new RouteLabel(self, distance: 1));
        var neighbours = ByRank(state);
        foreach (var neighbour in neighbours)
        {
            search.Reach([neighbour], new RouteLabel(neighbour, distance: 1));
        }

        int secondHops = search.Reached;
        foreach (var neighbour in neighbours)
        {
            foreach (var destination in state.Neighbours[neighbour]!.Reaches)
            {
                search.Reach([destination], new RouteLabel(neighbour, distance: 2));
            }
        }

        search.Spread(secondHops, state.Topology);
        words[self.Index] = 0;
        return search.IsOutOfRoom ? null : WithRoutes(state, words[..(words[..room].LastIndexOfAnyExcept(0) + 1)]);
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

    private static OlsrState WithRoutes(OlsrState state, ReadOnlySpan<int> words)
    {
        var earlier = MemoryMarshal.Cast<RouteLabel, int>(state.Labels.AsSpan());
        if (words.SequenceEqual(earlier))
        {
            return state;
        }

        var labels = ValueList.Create(MemoryMarshal.Cast<int, RouteLabel>(words));
        var table = state.Routes.Table.ToBuilder();
        for (int index = 0; index < Math.Max(words.Length, earlier.Length); index++)
        {
            var destination = new NodeId(index);
            var label = RouteLabel.Of(labels, destination);
            if (label == RouteLabel.Of(state.Labels, destination))
            {
                continue;
            }

            if (label == default)
            {
                table.Remove(destination);
            }
            else
            {
                table.Set(destination, new Hop(label.Next, label.Distance));
            }
        }

        return state with
        {
            Labels = labels,
            Routes = new NextHops(table.ToMap()),
        };
    }

    /// <summary>Each node's label, and the nodes in the order in which they got one.</summary>
    private ref struct Search(Span<int> labels, Span<int> queue)
    {
        private readonly Span<int> labels = labels;
        private readonly Span<int> queue = queue;

        public int Reached { get; private set; }

        public bool IsOutOfRoom { get; private set; }

        /// <summary>Gives a label to those of some nodes, in rising order, that have none.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Reach(scoped ReadOnlySpan<NodeId> nodes, RouteLabel label)
        {
            if (nodes[^1].Index + 1 >= labels.Length)
            {
                IsOutOfRoom = true;
                return;
            }

            // Each node is written to the queue and counted only if it is new, since a branch could not be predicted.
            int reached = Reached;
            foreach (var node in nodes)
            {
                int isNew = labels[node.Index] == 0 ? 1 : 0;
                labels[node.Index] |= label.Word & -isNew;
                queue[reached] = node.Index;
                reached += isNew;
            }

            Reached = reached;
        }

        public void Spread(int from, NodeArray<AdvertisedLinks> topology)
        {
            for (int at = from; at < Reached; at++)
            {
                if (topology[new NodeId(queue[at])] is { } links)
                {
                    Reach(links.Listed.AsSpan(), new RouteLabel(labels[queue[at]]).Longer);
                }
            }
        }
    }
}
