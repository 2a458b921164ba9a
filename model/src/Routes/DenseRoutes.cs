using System.Runtime.CompilerServices;

namespace Manet.Model;

/// <summary>
/// The entries of a large <see cref="RouteTable"/> that takes long lists of advertisements and has no precursors. They
/// lie side by side: an object for each would cost a cache miss for each advertisement.
/// </summary>
internal sealed class DenseRoutes(NodeArray<Rules.Entry> entries)
{
    /// <summary>A smaller table stays in the cache as it is.</summary>
    public const int LeastEntries = 100;

    // Threads may race on it: each makes an equal one.
    private StrongBox<NodeMap<Route>>? map;

    public NodeSet Destinations => entries.Keys;

    /// <summary>The same entries as a map, made when it is first asked for.</summary>
    public NodeMap<Route> Map => (map ??= new(ToMap())).Value;

    private NodeArray<Rules.Entry> Entries => entries;

    public Rules.Entry this[NodeId destination]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => OrAbsent(entries[destination]);
    }

    /// <summary>Null if the table is small, or has precursors.</summary>
    public static DenseRoutes? Of(NodeMap<Route> routes)
    {
        if (routes.Count < LeastEntries)
        {
            return null;
        }

        var entries = default(NodeArray<Rules.Entry>).ToBuilder();
        foreach (var (destination, route) in routes)
        {
            if (!route.Precursors.IsEmpty)
            {
                return null;
            }

            entries.Set(destination, route.Entry);
        }

        return new(entries.ToArray());
    }

    public DenseRoutes With(NodeId destination, Rules.Entry entry) =>
        new(entries.Set(destination, entry.Exists ? entry : default));

    /// <summary>
    /// Takes each advertisement but those of <paramref name="ignored"/>. If none changes an entry, this is returned.
    /// </summary>
    public DenseRoutes AcceptAll(RouteReading reading, NodeId from, ReadOnlySpan<Advertisement> heard, NodeId ignored)
    {
        ReadAhead(entries, heard);
        var next = entries.ToBuilder();
        foreach (ref readonly var advertisement in heard)
        {
            var before = OrAbsent(next[advertisement.Destination]);
            if (
                Rules.TakesReply(reading, before, advertisement.AdvertisedDistance)
                && advertisement.Destination != ignored
            )
            {
                var after = Rules.Apply(Rule.Accept, reading, before, advertisement.AdvertisedDistance, from);
                if (after != before)
                {
                    next.Set(advertisement.Destination, after);
                }
            }
        }

        return next.ToArray().IsSameAs(entries) ? this : new(next.ToArray());
    }

    public void AddChangesSince(DenseRoutes earlier, List<NodeId> destinations) =>
        entries.AddDifferences(earlier.Entries, default(ByNextHop), destinations);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Rules.Entry OrAbsent(Rules.Entry stored) => stored.Exists ? stored : Rules.Absent;

    /// <summary>
    /// These look-ups do not wait for each other, so their cache misses overlap. The sum means nothing.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static int ReadAhead(NodeArray<Rules.Entry> entries, ReadOnlySpan<Advertisement> heard)
    {
        int sum = 0;
        foreach (ref readonly var advertisement in heard)
        {
            sum += entries[advertisement.Destination].Hops;
        }

        return sum;
    }

    private NodeMap<Route> ToMap()
    {
        NodeMap<Route> routes = default;
        foreach (var destination in Destinations)
        {
            routes = routes.Set(destination, new Route(entries[destination], precursors: default));
        }

        return routes;
    }

    private readonly struct ByNextHop : IEqualityComparer<Rules.Entry>
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool Equals(Rules.Entry x, Rules.Entry y) => x.Valid == y.Valid && (x.Next == y.Next || !x.Valid);

        public int GetHashCode(Rules.Entry obj) => obj.Valid ? obj.Next.Index : -1;
    }
}
