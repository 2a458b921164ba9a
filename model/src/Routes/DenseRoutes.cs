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
        entries.AddDifferences(
            earlier.Entries,
            static (one, another) => one.Valid == another.Valid && (!one.Valid || one.Next == another.Next),
            destinations
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Rules.Entry OrAbsent(Rules.Entry stored) => stored.Exists ? stored : Rules.Absent;

    private NodeMap<Route> ToMap()
    {
        NodeMap<Route> routes = default;
        foreach (var destination in Destinations)
        {
            routes = routes.Set(destination, new Route(entries[destination], precursors: default));
        }

        return routes;
    }
}
