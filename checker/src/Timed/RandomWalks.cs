namespace Manet.Checker.Timed;

/// <summary>
/// Follows random paths of exact zones out to the horizon. A breadth-first search drowns in hellos long before a route
/// can expire; a walk gets there at once. The draws are the same in every search.
/// </summary>
internal sealed class RandomWalks(TimedGraph graph, Findings findings)
{
    private const int LongestWalk = 600;
    private ulong state = 1;

    /// <summary>
    /// What goes first for a stretch of a walk. An even choice would hardly ever make a message as slow or as fast as
    /// it can be.
    /// </summary>
    private enum Haste
    {
        None,
        Messages,
        Timers,
    }

    /// <summary>Walks until about so many events have been taken.</summary>
    public void Advance(int events)
    {
        while (events > 0)
        {
            events -= 1 + Walk();
        }
    }

    private static bool IsFree(TimedChoice choice) =>
        choice.Instant == TimePlan.None || choice.Event.Kind == EventKind.Lose;

    private int Walk()
    {
        var (start, zone) = Pick([.. graph.StartZones().Index()]);
        var path = new TimedPath(null, null, start, graph.Start);

        // Each walk has its own mean gap between the free events of each kind.
        int[] gaps = [.. Enum.GetValues<EventKind>().Select(_ => 2 << Below(7))];
        int afterLastFree = 0;
        var haste = Haste.None;
        for (List<TimedChoice> earlier = []; path.Length + 1 < Math.Min(LongestWalk, findings.Shortest); )
        {
            List<TimedChoice> possible = [.. graph.Possible(path.Location, zone)];
            var forced = possible.FindAll(choice => !IsFree(choice));
            afterLastFree += forced.Count == possible.Count ? 1 : 0;
            if (possible.Count == 0 || afterLastFree > LongestWalk / 4)
            {
                break;
            }

            haste = Below(16) == 0 ? (Haste)Below(3) : haste;
            var hasty = forced.FindAll(choice => haste == (choice.IsOwed ? Haste.Messages : Haste.Timers));
            forced = hasty.Count > 0 ? hasty : forced;

            // A request that has just become possible follows the loss of a route, which is when stale routes do harm.
            var fresh = possible.FindAll(choice =>
                choice.Event.Kind == EventKind.Request
                && path.Length > 0
                && !earlier.Exists(known => known.Event == choice.Event)
            );
            var kind = (EventKind)Below(gaps.Length);
            var wanted = forced.Count > 0 ? forced : possible;
            if (fresh.Count > 0 && Below(2) == 0)
            {
                wanted = fresh;
            }
            else if (Below(gaps[(int)kind]) < gaps.Length / 2)
            {
                var free = possible.FindAll(choice => IsFree(choice) && choice.Event.Kind == kind);
                wanted = free.Count > 0 ? free : wanted;
            }

            var (move, branch, next) = Pick([.. graph.Follow(path.Location, zone, Pick(wanted))]);
            path = new TimedPath(path, move, branch, move.Target);
            zone = next;
            earlier = possible;
            if (graph.IsBeyondHorizon(zone) || findings.Take(path))
            {
                break;
            }
        }

        return path.Length;
    }

    private T Pick<T>(List<T> items) => items[Below(items.Count)];

    /// <summary>Knuth's 64-bit linear congruential generator, of which only the high bits are used.</summary>
    private int Below(int limit) =>
        (int)Math.BigMul(state = unchecked((state * 6364136223846793005) + 1442695040888963407), (ulong)limit, out _);
}
