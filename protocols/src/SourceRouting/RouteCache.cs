using System.Runtime.CompilerServices;

namespace Manet.Protocols.SourceRouting;

/// <summary>
/// A path cache (RFC 4728, 4.1). Each prefix of a path is kept under its own last node, so a look-up, or hearing a
/// known path again, compares a few paths however many are cached. The default value is empty.
/// </summary>
internal readonly record struct RouteCache
{
    // A large cache keeps traces of how it came about, to save time. In a small one they would only split a search's
    // states.
    private const int LeastEntriesOfLarge = 32;
    private const int MostAbsent = 8;

    /// <summary>The timer that ends one path's life. Pass it to <see cref="Expire"/>.</summary>
    public static TimerKind Timer { get; } = new("route", TimerRole.Expiry);

    public IEnumerable<ValueList<NodeId>> Paths => Entries.SelectMany(destination => PathsOf(destination.Value));

    // No entry is empty.
    private NodeMap<CachedPaths> Entries { get; init; }

    // The latest links to have been removed, as long as no path uses them. Every copy of an error names its link again.
    private ValueList<Link> Absent { get; init; }

    private bool IsLarge => Entries.Count >= LeastEntriesOfLarge;

    public bool Reaches(NodeId destination) => Entries.Contains(destination);

    public bool IsSameAs(RouteCache other) => Entries.IsSameAs(other.Entries) && Absent == other.Absent;

    /// <summary>The newest of the shortest paths to a destination, or an empty one.</summary>
    public ValueList<NodeId> Find(NodeId destination) =>
        Entries.TryGet(destination, out var known) ? ValueList.Create(known.Best.Nodes) : default;

    /// <summary>As <see cref="Find"/>, for a packet that will take the path, which starts its lifetime again.</summary>
    public ValueList<NodeId> Use(NodeContext node, NodeId destination, Duration lifetime)
    {
        if (Entries.TryGet(destination, out var known))
        {
            node.SetTimer(Timer.For(destination, known.Best.Slot), lifetime);
        }

        return Find(destination);
    }

    /// <summary>Adds a path that starts at this node, and its prefixes. A known path changes nothing.</summary>
    public RouteCache Add(NodeContext node, ReadOnlySpan<NodeId> path, SourceRoutingOptions options)
    {
        // The links of each prefix, by the place of its last node.
        Span<LinkFilter> links = stackalloc LinkFilter[path.Length];
        for (int at = 1; at < path.Length; at++)
        {
            links[at] = links[at - 1].Union(LinkFilter.Of(new(path[at - 1], path[at])));
        }

        return path.Length <= 1 || Entries[path[^1]].Holds(path, links[^1]) ? this : AddNew(node, path, links, options);
    }

    /// <summary>Removes every path over a link, in either direction.</summary>
    public RouteCache Remove(NodeContext node, Link link)
    {
        if (Absent.Contains(link))
        {
            return this;
        }

        var filter = LinkFilter.Of(link);
        CachedPaths.Scratch scratch = default;
        var entries = Entries.ToBuilder();
        foreach (var (destination, known) in Entries)
        {
            if (known.Links.Covers(filter) && CancelOver(node, destination, known, link) is var slots and not 0)
            {
                Keep(entries, destination, known.Remove(slots, scratch));
            }
        }

        var kept = Absent.Count < MostAbsent ? Absent : Absent[1..];
        return new() { Entries = entries.ToMap(), Absent = IsLarge ? kept.Add(link) : Absent };
    }

    /// <summary>Removes the path whose <see cref="Timer"/> this is.</summary>
    public RouteCache Expire(TimerId timer)
    {
        var entries = Entries.ToBuilder();
        CachedPaths.Scratch scratch = default;
        Keep(entries, timer.Subject, Entries[timer.Subject].Remove(1 << timer.Tag, scratch));
        return this with { Entries = entries.ToMap() };
    }

    public IEnumerable<StateRow> Describe(NodeNames names) =>
        Entries.Select(destination => new StateRow(
            "cache",
            names[destination.Key],
            string.Join(", ", PathsOf(destination.Value).Select(path => path.Describe(names)))
        ));

    private static IEnumerable<ValueList<NodeId>> PathsOf(CachedPaths known) =>
        known.All.Select(path => ValueList.Create(path.Nodes));

    /// <summary>Cancels the timers of the paths over a link, and gives their slots as a mask.</summary>
    private static int CancelOver(NodeContext node, NodeId destination, CachedPaths known, Link link)
    {
        int slots = 0;
        var filter = LinkFilter.Of(link);
        foreach (ref readonly var path in known.All.AsSpan())
        {
            if (path.Links.Covers(filter) && path.Nodes.Uses(link))
            {
                node.CancelTimer(Timer.For(destination, path.Slot));
                slots |= 1 << path.Slot;
            }
        }

        return slots;
    }

    private static void Keep(NodeMap<CachedPaths>.Builder entries, NodeId destination, CachedPaths rest)
    {
        if (rest.All.IsEmpty)
        {
            entries.Remove(destination);
        }
        else
        {
            entries.Set(destination, rest);
        }
    }

    private RouteCache AddNew(
        NodeContext node,
        ReadOnlySpan<NodeId> path,
        ReadOnlySpan<LinkFilter> links,
        SourceRoutingOptions options
    )
    {
        var absent = Absent;
        for (int at = absent.Count - 1; at >= 0; at--)
        {
            absent =
                links[^1].Covers(LinkFilter.Of(absent[at])) && path.Uses(absent[at]) ? absent.RemoveAt(at) : absent;
        }

        ReadAhead(path);
        var whole = ValueList.Create(path);
        var entries = Entries.ToBuilder();
        CachedPaths.Scratch scratch = default;
        for (int last = path.Length - 1; last > 0; last--)
        {
            var known = entries[path[last]];
            if (known.Holds(path[..(last + 1)], links[last]))
            {
                break;
            }

            var prefix = new CachedPath(IsLarge ? whole : whole[..(last + 1)], last + 1, links[last]);
            var more = known.Add(prefix, options.PathsPerDestination, scratch);
            node.SetTimer(Timer.For(path[last], more.All[0].Slot), options.RouteCacheTimeout);
            entries.Set(path[last], more);
        }

        return new() { Entries = entries.ToMap(), Absent = absent };
    }

    /// <summary>
    /// These look-ups do not wait for each other, so their cache misses overlap. The sum means nothing.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private int ReadAhead(ReadOnlySpan<NodeId> destinations)
    {
        int sum = 0;
        foreach (var destination in destinations)
        {
            sum += Entries[destination].All.AsSpan() is [_, ..] known ? known[^1].Length : 0;
        }

        return sum;
    }
}
