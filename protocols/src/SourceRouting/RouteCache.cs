namespace Manet.Protocols.SourceRouting;

/// <summary>
/// A path cache (RFC 4728, 4.1). Each prefix of a path is kept under its own last node, so a look-up, or hearing a
/// known path again, compares a few paths however many are cached. The default value is empty.
/// </summary>
internal readonly record struct RouteCache
{
    private RouteCache(NodeMap<ValueList<Entry>> entries) => Entries = entries;

    /// <summary>The timer that ends one path's life. Pass it to <see cref="Expire"/>.</summary>
    public static TimerKind Timer { get; } = new("route", TimerRole.Expiry);

    public IEnumerable<ValueList<NodeId>> Paths =>
        Entries.SelectMany(destination => destination.Value.Select(entry => entry.Path));

    // Each destination's paths, newest first. No list is empty.
    private NodeMap<ValueList<Entry>> Entries { get; }

    public bool Reaches(NodeId destination) => Entries.Contains(destination);

    public bool IsSameAs(RouteCache other) => Entries.IsSameAs(other.Entries);

    /// <summary>The newest of the shortest paths to a destination, or an empty one.</summary>
    public ValueList<NodeId> Find(NodeId destination) =>
        Entries.TryGet(destination, out var known) ? known[Best(known)].Path : default;

    /// <summary>As <see cref="Find"/>, for a packet that will take the path, which starts its lifetime again.</summary>
    public ValueList<NodeId> Use(NodeContext node, NodeId destination, Duration lifetime)
    {
        if (!Entries.TryGet(destination, out var known))
        {
            return default;
        }

        var best = known[Best(known)];
        node.SetTimer(Timer.For(destination, best.Slot), lifetime);
        return best.Path;
    }

    /// <summary>Adds a path that starts at this node, and its prefixes. A known path changes nothing.</summary>
    public RouteCache Add(NodeContext node, ReadOnlySpan<NodeId> path, SourceRoutingOptions options)
    {
        var entries = Entries;
        for (; path.Length > 1 && !Holds(entries[path[^1]], path); path = path[..^1])
        {
            var known = entries[path[^1]];
            known = known.Count < options.PathsPerDestination ? known : known.RemoveAt(Victim(known));
            var entry = new Entry([.. path], FreeSlot(known));
            node.SetTimer(Timer.For(path[^1], entry.Slot), options.RouteCacheTimeout);
            entries = entries.Set(path[^1], known.Insert(0, entry));
        }

        return new(entries);
    }

    /// <summary>Removes every path over a link, in either direction.</summary>
    public RouteCache Remove(NodeContext node, Link link)
    {
        var cache = this;
        foreach (var (destination, known) in Entries)
        {
            foreach (var entry in known)
            {
                if (entry.Path.Uses(link))
                {
                    var timer = Timer.For(destination, entry.Slot);
                    node.CancelTimer(timer);
                    cache = cache.Expire(timer);
                }
            }
        }

        return cache;
    }

    /// <summary>Removes the path whose <see cref="Timer"/> this is.</summary>
    public RouteCache Expire(TimerId timer)
    {
        var rest = Entries[timer.Subject].RemoveAll(entry => entry.Slot == timer.Tag);
        return new(rest.IsEmpty ? Entries.Remove(timer.Subject) : Entries.Set(timer.Subject, rest));
    }

    public IEnumerable<StateRow> Describe(NodeNames names) =>
        Entries.Select(destination => new StateRow(
            "cache",
            names[destination.Key],
            string.Join(", ", destination.Value.Select(entry => entry.Path.Describe(names)))
        ));

    private static bool Holds(ValueList<Entry> known, ReadOnlySpan<NodeId> path)
    {
        foreach (var entry in known)
        {
            if (path.SequenceEqual(entry.Path.AsSpan()))
            {
                return true;
            }
        }

        return false;
    }

    private static int Best(ValueList<Entry> known)
    {
        int best = 0;
        for (int at = 1; at < known.Count; at++)
        {
            best = known[at].Path.Count < known[best].Path.Count ? at : best;
        }

        return best;
    }

    // The oldest path goes, unless it is the one in use: what a node overhears must not push out a route that works.
    private static int Victim(ValueList<Entry> known) =>
        known.Count > 1 && Best(known) == known.Count - 1 ? known.Count - 2 : known.Count - 1;

    private static int FreeSlot(ValueList<Entry> known)
    {
        int taken = 0;
        foreach (var entry in known)
        {
            taken |= 1 << entry.Slot;
        }

        return int.TrailingZeroCount(~taken);
    }

    // A slot names a path's timer. The lowest free one is taken, so that states stay finite.
    private readonly record struct Entry(ValueList<NodeId> Path, int Slot);
}
