namespace Manet.Checker.Timed;

/// <summary>
/// Shortens a violation that a walk found. It leaves events out, and skips those that time or the network then forbids.
/// </summary>
internal sealed class PathShrinker(TimedGraph graph, Findings findings)
{
    // Work is counted in events and not in seconds, so that the result is the same on every machine.
    private int eventsLeft = 30_000;

    public void Shrink()
    {
        for (int before = int.MaxValue; findings.Shortest < before; )
        {
            before = findings.Shortest;
            for (int at = before - 1; at >= 0 && eventsLeft > 0; at = Math.Min(at, findings.Shortest) - 1)
            {
                Follow(findings.Violation!.Events.Where((_, index) => index != at));
            }
        }
    }

    private void Follow(IEnumerable<NetworkEvent> script)
    {
        var path = new TimedPath(null, null, 0, graph.Start);
        var zone = graph.StartZones().First();
        foreach (var wanted in script)
        {
            eventsLeft--;
            var full = wanted with { At = null, Withheld = 0 };
            var (move, branch, next) = graph
                .Possible(path.Location, zone)
                .Where(choice => choice.Event == full)
                .SelectMany(choice => graph.Follow(path.Location, zone, choice))
                .FirstOrDefault(step => step.Move.Withheld == wanted.Withheld);
            if (move is not null)
            {
                path = new TimedPath(path, move, branch, move.Target);
                zone = next;
                if (graph.IsBeyondHorizon(zone) || findings.Take(path))
                {
                    return;
                }
            }
        }
    }
}
