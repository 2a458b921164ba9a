using System.Runtime.CompilerServices;

namespace Manet.Sim;

/// <summary>
/// Who is within range of a moving node, exactly. A grid finds the nodes that are nearly in range, and each answer is
/// kept for as long as the fastest nodes could not change it.
/// </summary>
internal sealed class MovingReach(Movement movement, double range, double senseRange) : Reach
{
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
    private Point Locate(int node, long now)
    {
        ref var leg = ref legs[node];
        if (now >= leg.Until)
        {
            leg = movement.LegAt(node, now);
        }

        return leg.At(now);
    }

    private long TimeToClose(double metres) =>
        movement.TopSpeed > 0 ? 1 + (long)Math.Min(metres / (2 * movement.TopSpeed) * 1e9, 1e18) : (long)1e18;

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

        // Each candidate is written to both lists and counted in one at most, since a branch here could not be
        // predicted.
        var here = Locate(node, now);
        double margin = slack;
        int decoders = 0;
        int sensers = 0;
        foreach (int other in last.Candidates)
        {
            double distance = here.DistanceTo(Locate(other, now));
            margin = double.MinNative(
                margin,
                double.MinNative(Math.Abs(distance - range), Math.Abs(distance - senseRange))
            );
            int decodes = distance <= range ? 1 : 0;
            decoding[decoders] = sensing[sensers] = other;
            decoders += decodes;
            sensers += (distance <= senseRange ? 1 : 0) - decodes;
        }

        sensing.AsSpan(0, sensers).CopyTo(decoding.AsSpan(decoders));
        var nodes = decoding.AsSpan(0, decoders + sensers);
        if (last.Audience?.Decoding != decoders || !nodes.SequenceEqual(last.Audience.Nodes))
        {
            last.Audience = new Audience(nodes.ToArray(), decoders);
        }

        last.Until = Math.Min(gridUntil, now + TimeToClose(margin));
        return last.Audience;
    }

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
