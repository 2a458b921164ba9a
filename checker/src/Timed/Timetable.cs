namespace Manet.Checker.Timed;

/// <summary>
/// Gives each event of a path a time. It follows the path with a zone that also remembers when every event happened.
/// </summary>
internal sealed class Timetable
{
    private const long WantedGap = 100_000;

    // These hold positions among the remembered instants, which follow the location's own.
    private readonly List<int> times = [];
    private readonly List<(int Sent, int Arrival, int Timer, int Deadline)> carried = [];
    private Zone zone = TimePlan.Beginning();
    private int known = TimePlan.FirstDue;

    /// <summary>
    /// The events with their times; null if no times were found at which every carried lifetime is exact.
    /// </summary>
    public static NetworkEvent[]? Of(TimedGraph graph, TimedPath path, Duration horizon)
    {
        var table = new Timetable();
        var beginnings = path.Beginnings();
        foreach (var step in beginnings)
        {
            table.Take(
                step.Move?.Plan ?? graph.StartPlan,
                step.Move?.Choice.Instant ?? TimePlan.Now,
                step.Before?.Location.Due ?? [],
                step.Branch
            );
        }

        var chosen = table.Choose(horizon, slowCarriers: false) ?? table.Choose(horizon, slowCarriers: true);
        return chosen is null
            ? null
            : [.. beginnings.Skip(1).Select(step => step.Move!.Event with { At = chosen[step.Length] })];
    }

    private void Take(TimePlan plan, int fired, int[] due, int branch)
    {
        int extra = zone.Count - known;
        int now = zone.Count;
        List<int> remembered = [.. Enumerable.Range(known, extra)];
        times.Add(Remember(now));
        for (int at = 0; at < plan.Added.Length; at++)
        {
            if (plan.Added[at].CarriedTimer is var timer and not TimePlan.None)
            {
                carried.Add(
                    (
                        times[^1],
                        Remember(now + at),
                        Remember(TimePlan.IndexOf(timer, known, extra)),
                        Remember(now + at + 1)
                    )
                );
            }
        }

        zone = plan.Apply(zone, known, fired, due)[branch]
            .Keep([.. plan.Kept.Select(instant => TimePlan.IndexOf(instant, known, extra)), .. remembered]);
        known = plan.Kept.Length;

        int Remember(int instant)
        {
            remembered.Add(instant);
            return remembered.Count - 1;
        }
    }

    /// <summary>
    /// The earliest times, with events kept a little apart wherever they can be, so that the trace rests on no needless
    /// tie.
    /// </summary>
    private Duration[]? Choose(Duration horizon, bool slowCarriers)
    {
        var chosen = zone.Keep([.. Enumerable.Range(known, zone.Count - known)]);
        bool isPossible = chosen.Limit(times[^1], times[0], horizon.Nanoseconds);
        foreach (var (sent, arrival, timer, deadline) in carried)
        {
            // Once the time in transit is fixed, the carried deadline is a plain difference.
            long least = Math.Max(-chosen[sent, arrival], -chosen[timer, deadline]);
            long most = Math.Min(chosen[arrival, sent], chosen[deadline, timer]);
            long transit = slowCarriers ? most : least;
            isPossible = isPossible && Fix(arrival, sent, transit) && Fix(deadline, timer, transit);
        }

        foreach (var (earlier, later) in times.Zip(times.Skip(1)))
        {
            chosen.Limit(earlier, later, -WantedGap);
        }

        return isPossible ? [.. times.Select(time => new Duration(-chosen[times[0], time]))] : null;

        bool Fix(int later, int earlier, long difference) =>
            chosen.Limit(later, earlier, difference) && chosen.Limit(earlier, later, -difference);
    }
}
