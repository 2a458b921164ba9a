namespace Manet.Protocols.SourceRouting;

/// <summary>
/// A path cache (RFC 4728, 4.1). Each prefix of a path is kept under its own last node, so a look-up, or hearing a
/// known path again, compares a few paths however many are cached. The default value is empty.
/// </summary>
internal readonly record struct RouteCache
{
    // A smaller cache is searched quickly, and remembering would only split a search's states.
    private const int LeastEntriesToRemember = 32;
    private const int MostAbsent = 8;

    /// <summary>The timer that ends one path's life. Pass it to <see cref="Expire"/>.</summary>
    public static TimerKind Timer { get; } = new("route", TimerRole.Expiry);

    public IEnumerable<ValueList<NodeId>> Paths => Entries.SelectMany(destination => destination.Value.All);

    // No entry is empty.
    private NodeMap<CachedPaths> Entries { get; init; }

    // The latest links to have been removed, as long as no path uses them. Every copy of an error names its link again.
    private ValueList<Link> Absent { get; init; }

    public bool Reaches(NodeId destination) => Entries.Contains(destination);

    public bool IsSameAs(RouteCache other) => Entries.IsSameAs(other.Entries) && Absent == other.Absent;

    /// <summary>The newest of the shortest paths to a destination, or an empty one.</summary>
    public ValueList<NodeId> Find(NodeId destination) =>
        Entries.TryGet(destination, out var known) ? ValueList.Create(known.PathAt(known.Best)) : default;

    /// <summary>As <see cref="Find"/>, for a packet that will take the path, which starts its lifetime again.</summary>
    public ValueList<NodeId> Use(NodeContext node, NodeId destination, Duration lifetime)
    {
        if (Entries.TryGet(destination, out var known))
        {
            node.SetTimer(Timer.For(destination, known.SlotAt(known.Best)), lifetime);
        }

        return Find(destination);
    }

    /// <summary>Adds a path that starts at this node, and its prefixes. A known path changes nothing.</summary>
    public RouteCache Add(NodeContext node, ReadOnlySpan<NodeId> path, SourceRoutingOptions options)
    {
        if (path.Length <= 1 || Entries[path[^1]].Holds(path))
        {
            return this;
        }

        var absent = Absent;
        for (int at = absent.Count - 1; at >= 0; at--)
        {
            absent = path.Uses(absent[at]) ? absent.RemoveAt(at) : absent;
        }

        // These look-ups do not wait for each other, so their cache misses overlap.
        int longest = 0;
        foreach (var destination in path)
        {
            longest = Math.Max(longest, Entries[destination].End);
        }

        Span<int> scratch = stackalloc int[longest + CachedPaths.HeaderCells + path.Length];
        var entries = Entries.ToBuilder();
        for (; path.Length > 1 && entries[path[^1]] is var known && !known.Holds(path); path = path[..^1])
        {
            var more = known.Add(path, options.PathsPerDestination, scratch);
            node.SetTimer(Timer.For(path[^1], more.SlotAt(0)), options.RouteCacheTimeout);
            entries.Set(path[^1], more);
        }

        return new() { Entries = entries.ToMap(), Absent = absent };
    }

    /// <summary>Removes every path over a link, in either direction.</summary>
    public RouteCache Remove(NodeContext node, Link link)
    {
        if (Absent.Contains(link))
        {
            return this;
        }

        var filter = default(LinkFilter).With([link.From, link.To]);
        var entries = Entries.ToBuilder();
        foreach (var (destination, known) in Entries)
        {
            if (known.MayUse(filter) && CancelOver(node, destination, known, link) is var slots and not 0)
            {
                Keep(entries, destination, known.Remove(slots));
            }
        }

        var kept = Absent.Count < MostAbsent ? Absent : Absent[1..];
        return new()
        {
            Entries = entries.ToMap(),
            Absent = Entries.Count < LeastEntriesToRemember ? Absent : kept.Add(link),
        };
    }

    /// <summary>Removes the path whose <see cref="Timer"/> this is.</summary>
    public RouteCache Expire(TimerId timer)
    {
        var entries = Entries.ToBuilder();
        Keep(entries, timer.Subject, Entries[timer.Subject].Remove(1 << timer.Tag));
        return this with { Entries = entries.ToMap() };
    }

    public IEnumerable<StateRow> Describe(NodeNames names) =>
        Entries.Select(destination => new StateRow(
            "cache",
            names[destination.Key],
            string.Join(", ", destination.Value.All.Select(path => path.Describe(names)))
        ));

    /// <summary>Cancels the timers of the paths over a link, and gives their slots as a mask.</summary>
    private static int CancelOver(NodeContext node, NodeId destination, CachedPaths known, Link link)
    {
        int slots = 0;
        for (int at = 0; at < known.End; at = known.After(at))
        {
            if (known.PathAt(at).Uses(link))
            {
                node.CancelTimer(Timer.For(destination, known.SlotAt(at)));
                slots |= 1 << known.SlotAt(at);
            }
        }

        return slots;
    }

    private static void Keep(NodeMap<CachedPaths>.Builder entries, NodeId destination, CachedPaths rest)
    {
        if (rest.IsEmpty)
        {
            entries.Remove(destination);
        }
        else
        {
            entries.Set(destination, rest);
        }
    }
}
