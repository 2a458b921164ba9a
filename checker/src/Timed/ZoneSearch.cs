namespace Manet.Checker.Timed;

/// <summary>
/// The exact search, breadth first. A zone is skipped only if one that was reached before includes it. Given each
/// location's distance to a violation, it heads for one instead, and proves nothing if it finds none.
/// </summary>
internal sealed class ZoneSearch
{
    private readonly TimedGraph graph;
    private readonly Findings findings;
    private readonly Circulation circulation;
    private readonly Dictionary<Location, List<PackedZone>> seen = [];
    private readonly Dictionary<Location, int>? distances;
    private readonly PriorityQueue<(TimedPath Path, PackedZone Zone), (int Rank, long Order)> waiting = new();

    public ZoneSearch(
        TimedGraph graph,
        Circulation circulation,
        Findings findings,
        Dictionary<Location, int>? distances = null
    )
    {
        this.graph = graph;
        this.circulation = circulation;
        this.findings = findings;
        this.distances = distances;
        foreach (var (branch, zone) in graph.StartZones().Index())
        {
            Reach(new TimedPath(null, null, branch, graph.Start), zone);
        }
    }

    public long Zones { get; private set; }

    /// <summary>
    /// Whether nothing is left that could give a shorter violation than the one in hand, or any if there is none.
    /// </summary>
    public bool IsFinished => !waiting.TryPeek(out var next, out _) || next.Path.Length + 1 >= findings.Shortest;

    public bool MetHorizon { get; private set; }

    /// <summary>
    /// For <c>terminates</c>: whether messages could circulate from a location that was reached, if timers and delays
    /// allowed.
    /// </summary>
    public bool MayCirculate { get; private set; }

    public void Advance(int zones)
    {
        for (; zones > 0 && !IsFinished; zones--)
        {
            var (path, packed) = waiting.Dequeue();
            var zone = graph.Packer.Unpack(packed);
            foreach (
                var (move, branch, next) in graph
                    .Possible(path.Location, zone)
                    .SelectMany(choice => graph.Follow(path.Location, zone, choice))
            )
            {
                Reach(new TimedPath(path, move, branch, move.Target), next);
            }
        }
    }

    private void Reach(TimedPath path, Zone zone)
    {
        if (graph.IsBeyondHorizon(zone))
        {
            MetHorizon = true;
            return;
        }

        if ((distances is null ? 0 : distances.GetValueOrDefault(path.Location, -1)) is var distance && distance < 0)
        {
            return;
        }

        var zones = seen.TryGetValue(path.Location, out var earlier) ? earlier : seen[path.Location] = [];
        if (!findings.Take(path) && !zones.Exists(known => graph.Packer.Includes(known, zone)))
        {
            MayCirculate = MayCirculate || circulation.IsPossibleFrom(path.Location);
            zones.RemoveAll(known => zone.Includes(graph.Packer.Unpack(known)));
            zones.Add(graph.Packer.Pack(zone));
            waiting.Enqueue((path, zones[^1]), (path.Length + (2 * distance), Zones++));
        }
    }
}
