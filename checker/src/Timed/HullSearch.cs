namespace Manet.Checker.Timed;

/// <summary>
/// Keeps one zone for each location: the smallest that holds all those that reach it. It thus covers every run and some
/// more, and forgets the many orders of unrelated hellos. If it meets no violation there is none; one that it meets may
/// not be real.
/// </summary>
internal sealed class HullSearch
{
    private readonly TimedGraph graph;
    private readonly Circulation circulation;
    private readonly Dictionary<Location, Hull> hulls = [];
    private readonly PriorityQueue<Hull, (Duration Earliest, long Order)> waiting = new();
    private long order;

    public HullSearch(TimedGraph graph, Circulation circulation)
    {
        this.graph = graph;
        this.circulation = circulation;
        foreach (var zone in graph.StartZones())
        {
            Reach(graph.Start, zone);
        }
    }

    public long Zones => hulls.Count;

    /// <summary>Whether it has covered every run and met no violation.</summary>
    public bool IsProof => waiting.Count == 0 && !HasSuspect;

    /// <summary>Whether it has met what may be a violation. It then goes on only to map the ways there.</summary>
    public bool HasSuspect { get; private set; }

    public bool MetHorizon { get; private set; }

    /// <summary>No violation happens before this time. Hulls are taken in the order of their earliest times.</summary>
    public Duration SafeBefore { get; private set; }

    public void Advance(int zones)
    {
        while (zones > 0 && waiting.TryDequeue(out var hull, out var turn))
        {
            if (hull.WaitsSince is null)
            {
                continue;
            }

            hull.WaitsSince = null;
            SafeBefore = HasSuspect ? SafeBefore : Duration.Max(SafeBefore, turn.Earliest);
            zones--;
            HasSuspect = HasSuspect || hull.Location.IsViolation || circulation.IsPossibleFrom(hull.Location);
            var zone = graph.Packer.Unpack(hull.Zone);
            foreach (
                var (move, _, next) in graph
                    .Possible(hull.Location, zone)
                    .SelectMany(choice => graph.Follow(hull.Location, zone, choice))
            )
            {
                Reach(move.Target, next);
            }
        }
    }

    private void Reach(Location location, Zone zone)
    {
        var packer = graph.Packer;
        bool isCovered = hulls.TryGetValue(location, out var hull) && packer.Includes(hull.Zone, zone);

        // A hull that still waits may have to go earlier, even if it gains nothing.
        if (isCovered && hull!.WaitsSince is null)
        {
            return;
        }

        if (graph.IsBeyondHorizon(zone))
        {
            MetHorizon |= !isCovered;
            return;
        }

        if (hull is null)
        {
            hull = hulls[location] = new Hull(location, packer.Pack(zone));
        }
        else if (!isCovered)
        {
            var wider = packer.Unpack(hull.Zone);
            wider.Widen(zone);
            hull.Zone = packer.Pack(wider);
        }

        var earliest = TimePlan.Earliest(zone);
        if (hull.WaitsSince is not { } since || earliest < since)
        {
            hull.WaitsSince = earliest;
            waiting.Enqueue(hull, (earliest, order++));
        }
    }

    private sealed class Hull(Location location, PackedZone zone)
    {
        public Location Location { get; } = location;

        public PackedZone Zone { get; set; } = zone;

        /// <summary>
        /// The earliest time of what it has gained since it was last followed; null if it has gained nothing.
        /// </summary>
        public Duration? WaitsSince { get; set; }
    }
}
