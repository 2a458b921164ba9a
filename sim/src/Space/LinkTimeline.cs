namespace Manet.Sim;

/// <summary>Turns movement into the instants at which links come and go.</summary>
internal static class LinkTimeline
{
    public static (Topology Start, ValueList<LinkChange> Changes) Of(Movement movement, double range, Duration end)
    {
        var start = movement.LinksAt(Duration.Zero, range);
        var changes = new List<LinkChange>();
        foreach (var one in movement.Names.Ids)
        {
            foreach (var another in movement.Names.Ids.Skip(one.Index + 1))
            {
                bool up = start.Reaches(one, another);
                foreach (var time in CandidateTimes(movement, one, another, range, end))
                {
                    bool isInRange = Offset(movement, one, another, time).DistanceTo(default) <= range;
                    if (isInRange != up)
                    {
                        up = !up;
                        changes.Add(new LinkChange(time, one, another, up));
                    }
                }
            }
        }

        return (start, [.. changes.OrderBy(change => change.At)]);
    }

    private static Point Offset(Movement movement, NodeId one, NodeId another, Duration time)
    {
        var (here, there) = (movement.PositionAt(one, time), movement.PositionAt(another, time));
        return new(there.X - here.X, there.Y - here.Y);
    }

    /// <summary>
    /// The times at which a link may have changed: each waypoint, and just after each crossing of the range between
    /// two.
    /// </summary>
    private static IEnumerable<Duration> CandidateTimes(
        Movement movement,
        NodeId one,
        NodeId another,
        double range,
        Duration end
    )
    {
        var turns = movement
            .PathOf(one)
            .Concat(movement.PathOf(another))
            .Select(waypoint => waypoint.At)
            .Where(time => time > Duration.Zero && time < end)
            .Append(Duration.Zero)
            .Append(end)
            .Distinct()
            .Order()
            .ToList();
        foreach (var (from, to) in turns.Zip(turns.Skip(1)))
        {
            yield return from;

            // The offset is first + share * (last - first); its length is the range at the roots of a quadratic in the
            // share.
            var length = to - from - new Duration(1);
            var (first, last) = (Offset(movement, one, another, from), Offset(movement, one, another, from + length));
            double square = first.SquaredDistanceTo(last);
            double nearest = -((first.X * (last.X - first.X)) + (first.Y * (last.Y - first.Y))) / square;
            double spread = Math.Sqrt(
                (nearest * nearest) - ((first.SquaredDistanceTo(default) - (range * range)) / square)
            );
            foreach (double share in (double[])[nearest - spread, nearest + spread])
            {
                if (share is >= 0 and < 1)
                {
                    yield return Duration.Min(to, from + new Duration((long)(share * length.Nanoseconds) + 1000));
                }
            }
        }
    }
}
