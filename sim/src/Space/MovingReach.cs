using System.Runtime.CompilerServices;

namespace Manet.Sim;

/// <summary>
/// Who is within range of a moving node, exactly. A grid finds the nodes that are nearly in range, and each answer is
/// kept for as long as those, at their present velocities, could not change it.
/// </summary>
internal sealed class MovingReach(Movement movement, double range, double senseRange) : Reach
{
    private const double Forever = 1e18;

    // Rounding must not hide a crossing, so an answer is given up a little early, and squared distances that differ by
    // less than a square millimetre may be in either order.
    private const double Rounding = 1e-6;
    private const double Caution = 0.99;

    // Nodes this far beyond the range are candidates, so the grid stays right until two nodes have closed in by as
    // much.
    private readonly double slack = senseRange / 6;
    private readonly Leg[] legs = new Leg[movement.Names.Count];
    private readonly CachedAudience[] known = new CachedAudience[movement.Names.Count];
    private readonly Grid grid = new(movement.Names.Count);
    private readonly int[] decoding = new int[movement.Names.Count];
    private readonly int[] sensing = new int[movement.Names.Count];
    private long gridUntil;

    public override Audience Around(int node, long now) =>
        now < known[node].Until ? known[node].Audience! : FindAudience(node, now);

    public override double SquaredDistance(int one, int another, long now) =>
        Locate(one, now).SquaredDistanceTo(Locate(another, now));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Point Locate(int node, long now)
    {
        ref var leg = ref legs[node];
        if (now >= leg.Until)
        {
            leg = movement.LegAt(node, now);
        }

        return leg.At(now);
    }

    private long TimeToClose(double metres) =>
        movement.TopSpeed > 0 ? 1 + (long)Math.Min(metres / (2 * movement.TopSpeed) * 1e9, Forever) : (long)Forever;

    private Audience FindAudience(int node, long now)
    {
        if (now >= gridUntil)
        {
            Regrid(now);
        }

        ref var last = ref known[node];
        if (last.CandidatesUntil != gridUntil)
        {
            last.Candidates = FindCandidates(node);
            last.CandidatesUntil = gridUntil;
        }

        var here = Locate(node, now);
        long until = Math.Min(gridUntil, legs[node].Until);
        double urgency = 1 / Forever;
        int decoders = 0;
        int sensers = 0;
        foreach (int other in last.Candidates)
        {
            // Each candidate is written to both lists and counted in one at most: a branch could not be predicted.
            var there = Locate(other, now);
            double distance = here.DistanceTo(there);
            int decodes = distance <= range ? 1 : 0;
            decoding[decoders] = sensing[sensers] = other;
            decoders += decodes;
            sensers += (distance <= senseRange ? 1 : 0) - decodes;
            until = Math.Min(until, legs[other].Until);
            urgency = double.MaxNative(
                urgency,
                Urgency(here, there, legs[node].Velocity, legs[other].Velocity, until - now)
            );
        }

        sensing.AsSpan(0, sensers).CopyTo(decoding.AsSpan(decoders));
        var nodes = decoding.AsSpan(0, decoders + sensers);
        if (last.Audience?.Decoding != decoders || !nodes.SequenceEqual(last.Audience.Nodes))
        {
            last.Audience = new Audience(nodes.ToArray(), decoders);
        }

        last.Until = Math.Min(until, now + 1 + (long)(Caution / urgency));
        return last.Audience;
    }

    /// <summary>
    /// One over a time before which two nodes cross neither range; not positive if they never do. Within a horizon,
    /// their squared distance grows at no less than its present rate, and at no more than its mean rate to there.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Urgency(Point here, Point there, Point velocity, Point theirs, double horizon)
    {
        double squared = here.SquaredDistanceTo(there);
        double least =
            2 * (((there.X - here.X) * (theirs.X - velocity.X)) + ((there.Y - here.Y) * (theirs.Y - velocity.Y)));
        double most = least + (velocity.SquaredDistanceTo(theirs) * horizon);
        return double.MaxNative(
            Urgency((range * range) - squared, least, most),
            Urgency((senseRange * senseRange) - squared, least, most)
        );
    }

    /// <summary>A gap so small that its sign may be rounding's can close either way.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Urgency(double gap, double least, double most) =>
        Math.Abs(gap) < Rounding ? (least == 0 && most == 0 ? 0 : 1) : double.MaxNative(least / gap, most / gap);

    private int[] FindCandidates(int node)
    {
        var here = grid.Positions[node];
        double reach = senseRange + slack;
        int count = 0;
        for (int row = -1; row <= 1; row++)
        {
            foreach (int other in grid.RowNear(node, row))
            {
                decoding[count] = other;
                count += other != node & here.SquaredDistanceTo(grid.Positions[other]) <= reach * reach ? 1 : 0;
            }
        }

        int[] candidates = decoding[..count];
        Array.Sort(candidates);
        return candidates;
    }

    private void Regrid(long now)
    {
        for (int node = 0; node < legs.Length; node++)
        {
            grid.Positions[node] = Locate(node, now);
        }

        grid.Sort(senseRange + slack);
        int jump = movement.Jumps.BinarySearch(now + 1);
        jump = jump < 0 ? ~jump : jump;
        gridUntil = Math.Min(
            now + TimeToClose(slack),
            jump < movement.Jumps.Count ? movement.Jumps[jump] : long.MaxValue
        );
    }

    private record struct CachedAudience(Audience? Audience, long Until, int[] Candidates, long CandidatesUntil);
}
