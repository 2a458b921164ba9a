namespace Manet.Checker.Timed;

/// <summary>An instant that an event adds: a timer's deadline, or the arrival of one copy of a message.</summary>
/// <param name="Least">The least time from the event until then.</param>
/// <param name="Most">The most.</param>
/// <param name="NotBefore">
/// An instant to which it is put off if that is later: the deadline that it extends, or the arrival of the copy ahead.
/// </param>
/// <param name="CarriedTimer">
/// If there is one, this is instead the deadline that the copy added just before gives its receiver: its arrival, plus
/// what is left of this timer now.
/// </param>
internal readonly record struct NewInstant(
    long Least,
    long Most,
    int NotBefore = TimePlan.None,
    int CarriedTimer = TimePlan.None
);

/// <summary>
/// What an event does to time, whatever the zone. A zone's instants are the present, the start of the run, and then all
/// that is due. The event's own time comes next, and then the instants that it adds.
/// </summary>
/// <param name="Added">The new instants.</param>
/// <param name="Kept">The instants that make up the next state's zone, in its order.</param>
internal sealed record TimePlan(NewInstant[] Added, int[] Kept)
{
    public const int None = -1;
    public const int Now = 0;
    public const int Start = 1;
    public const int FirstDue = 2;

    /// <summary>
    /// The zone before any node has started. The start has no lower bound, so a zone includes its own later
    /// repetitions.
    /// </summary>
    public static Zone Beginning()
    {
        var zone = new Zone(room: 1);
        zone.Add(Now, -Zone.Unbounded, 0);
        return zone;
    }

    /// <summary>The earliest time at which a zone is reached.</summary>
    public static Duration Earliest(Zone zone) => new(-zone[Start, Now]);

    /// <summary>
    /// Every zone that the event leads to, each with all its instants. There are several if it is open whether an
    /// instant is put off.
    /// </summary>
    /// <param name="zone">The zone before. Any instants beyond those that the plan knows come last.</param>
    /// <param name="known">How many instants the plan knows.</param>
    /// <param name="fired">The instant that is the event's time, or none if it may happen at any time.</param>
    /// <param name="due">The instants that time cannot pass.</param>
    public List<Zone> Apply(Zone zone, int known, int fired, int[] due)
    {
        int extra = zone.Count - known;
        var first = zone.Copy(room: 1 + Added.Length);
        int now = fired == None ? first.Add(Now, 0, Zone.Unbounded) : first.Add(fired, 0, 0);
        first.PutFirst(now, due);
        List<Zone> zones = [first];
        foreach (var (least, most, notBefore, carriedTimer) in Added)
        {
            for (int at = zones.Count - 1; at >= 0; at--)
            {
                if (carriedTimer != None)
                {
                    AddCarried(zones[at], now, IndexOf(carriedTimer, known, extra));
                }
                else if (notBefore == None)
                {
                    zones[at].Add(now, least, most);
                }
                else if (AddLaterOf(zones[at], now, least, most, IndexOf(notBefore, known, extra)) is { } split)
                {
                    zones.Add(split);
                }
            }
        }

        return zones;
    }

    /// <summary>Where one of the plan's instants is in a zone that has extra ones.</summary>
    public static int IndexOf(int instant, int known, int extra) => instant < known ? instant : instant + extra;

    /// <summary>
    /// The later of two instants is not a convex function, so the zone is split if either can be the later.
    /// </summary>
    private static Zone? AddLaterOf(Zone zone, int now, long least, long most, int other)
    {
        Zone? split = null;
        if (zone[other, now] > most)
        {
            var putOff = -zone[now, other] >= most ? zone : split = zone.Copy();
            putOff.Limit(now, other, -most);
            putOff.Add(other, 0, 0);
            if (split is null)
            {
                return null;
            }
        }

        zone.Limit(other, zone.Add(now, least, most), 0);
        return split;
    }

    /// <summary>
    /// This instant is <c>arrival + timer - now</c>, which a zone cannot say exactly. It gets the tightest bounds that
    /// follow from that, so no run is missed, and <see cref="Timetable"/> makes it exact before a trace is given.
    /// </summary>
    private static void AddCarried(Zone zone, int now, int timer)
    {
        int arrival = zone.Count - 1;
        int deadline = zone.Add(arrival, -zone[now, timer], zone[timer, now]);
        zone.Limit(deadline, timer, zone[arrival, now]);
        zone.Limit(timer, deadline, zone[now, arrival]);
    }
}
