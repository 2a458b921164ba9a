using System.Runtime.CompilerServices;

namespace Manet.Model;

/// <summary>
/// The entries of a large <see cref="RouteTable"/> that takes long lists of advertisements and has no precursors. They
/// lie side by side, a word each: an object for each would cost a cache miss for each advertisement. An operation
/// gives null if an entry would not fit its word.
/// </summary>
internal sealed class DenseRoutes
{
    /// <summary>A smaller table stays in the cache as it is.</summary>
    public const int LeastEntries = 100;

    private readonly NodeArray<Word> words;

    // Threads may race on it: each makes an equal one.
    private StrongBox<NodeMap<Route>>? map;

    private DenseRoutes(NodeArray<Word> words) => this.words = words;

    public NodeSet Destinations => words.Keys;

    /// <summary>The same entries as a map, made when it is first asked for.</summary>
    public NodeMap<Route> Map => (map ??= new(ToMap())).Value;

    public Rules.Entry this[NodeId destination]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => words[destination].Entry;
    }

    /// <summary>Null too if the table is small, or has precursors.</summary>
    public static DenseRoutes? Of(NodeMap<Route> routes)
    {
        if (routes.Count < LeastEntries)
        {
            return null;
        }

        var words = default(NodeArray<Word>).ToBuilder();
        foreach (var (destination, route) in routes)
        {
            if (!route.Precursors.IsEmpty || !Word.TryPack(route.Entry, out var word))
            {
                return null;
            }

            words.Set(destination, word);
        }

        return new(words.ToArray());
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public NodeId NextHop(NodeId destination) => words[destination].NextHop;

    public DenseRoutes? With(NodeId destination, Rules.Entry entry) =>
        Word.TryPack(entry, out var word) ? new(words.Set(destination, word)) : null;

    /// <summary>
    /// Takes each advertisement but those of <paramref name="ignored"/>. If none changes an entry, this is returned.
    /// </summary>
    public DenseRoutes? AcceptAll(RouteReading reading, NodeId from, ReadOnlySpan<Advertisement> heard, NodeId ignored)
    {
        ReadAhead(words, heard);
        var next = words.ToBuilder();
        foreach (ref readonly var advertisement in heard)
        {
            var destination = advertisement.Destination;
            var before = next[destination];
            if (!Rules.TakesReply(reading, before.Entry, advertisement.AdvertisedDistance) || destination == ignored)
            {
                continue;
            }

            if (!Word.TryPack(Rules.Install(advertisement.AdvertisedDistance, from), out var after))
            {
                return null;
            }

            if (after != before)
            {
                next.Set(destination, after);
            }
        }

        return next.ToArray().IsSameAs(words) ? this : new(next.ToArray());
    }

    public void AddChangesSince(DenseRoutes earlier, List<NodeId> destinations) =>
        words.AddDifferences(earlier.words, default(ByNextHop), destinations);

    /// <summary>
    /// These look-ups do not wait for each other, so their cache misses overlap. The sum means nothing.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static uint ReadAhead(NodeArray<Word> words, ReadOnlySpan<Advertisement> heard)
    {
        uint sum = 0;
        foreach (ref readonly var advertisement in heard)
        {
            sum += words[advertisement.Destination].Number;
        }

        return sum;
    }

    private NodeMap<Route> ToMap()
    {
        NodeMap<Route> routes = default;
        foreach (var destination in Destinations)
        {
            routes = routes.Set(destination, new Route(this[destination], precursors: default));
        }

        return routes;
    }

    /// <summary>An entry. The default value is an absent one.</summary>
    /// <param name="Number">Its number.</param>
    /// <param name="Rest">
    /// From the top: four flags, one more than the hops or zero for infinity, one more than the next hop.
    /// </param>
    private readonly record struct Word(uint Number, uint Rest)
    {
        private const int NextBits = 17;
        private const uint NextMask = (1 << NextBits) - 1;
        private const uint HopsMask = (1 << 11) - 1;
        private const uint Exists = 1u << 31;
        private const uint Valid = 1 << 30;
        private const uint Numbered = 1 << 29;
        private const uint Confirmed = 1 << 28;

        public Rules.Entry Entry
        {
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            get =>
                new(
                    (Rest & Exists) != 0,
                    (Rest & Valid) != 0,
                    (Rest & Numbered) != 0,
                    (Rest & Confirmed) != 0,
                    new(Number),
                    (int)(((Rest >> NextBits) & HopsMask) - 1) & Route.InfiniteHops,
                    new((int)(Rest & NextMask) - 1)
                );
        }

        public NodeId NextHop => new((Rest & Valid) == 0 ? -1 : (int)(Rest & NextMask) - 1);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static bool TryPack(Rules.Entry entry, out Word word)
        {
            uint hops = ((uint)entry.Hops + 1) & Route.InfiniteHops;
            uint next = (uint)entry.Next.Index + 1;
            uint flags =
                Exists
                | (entry.Valid ? Valid : 0)
                | (entry.Numbered ? Numbered : 0)
                | (entry.Confirmed ? Confirmed : 0);
            word = entry.Exists ? new(entry.Number.Value, flags | (hops << NextBits) | next) : default;
            return hops <= HopsMask && next <= NextMask;
        }
    }

    private readonly struct ByNextHop : IEqualityComparer<Word>
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool Equals(Word x, Word y) => x.Rest == y.Rest || x.NextHop == y.NextHop;

        public int GetHashCode(Word obj) => obj.NextHop.Index;
    }
}
