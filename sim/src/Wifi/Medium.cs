using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Manet.Sim;

/// <summary>
/// The physical layer: what each frame does to the nodes that it reaches, and which of them decode it.
/// </summary>
internal abstract class Medium(WifiLink link)
{
    private const double SpeedOfLight = 299_792_458;

    // Nodes in one spot would receive infinite power.
    private const double LeastSquaredDistance = 0.01;

    // Null if all signals are equally strong.
    private readonly MovingReach? space =
        link.Radio.Propagation == Propagation.FixedRange ? null : link.Reach as MovingReach;
    private readonly double perSquaredCrossover = Math.Pow(Crossover(link.Radio), -2);

    protected ListenerBlock[] Listeners { get; } = link.Listeners;

    /// <summary>By <see cref="NodeGroup"/>, the nodes that can still decode the frame that holds them.</summary>
    protected ulong[] Intact { get; } = new ulong[(link.Stations.Length >> NodeGroup.Bits) + 1];

    /// <summary>Those of them at which later frames may have put errors into it.</summary>
    protected ulong[] Overlapped { get; } = new ulong[(link.Stations.Length >> NodeGroup.Bits) + 1];

    protected Timing Timing { get; } = link.Timing;

    protected Ledger Ledger { get; } = link.Simulation.Ledger;

    /// <summary>A frame goes on the air.</summary>
    public abstract void Begin(int sender, Audience audience, long now, long end);

    /// <summary>
    /// A frame ends, and lets go of the hearers in a group that it has held intact. Gives those that may decode it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ulong End(int sender, in NodeGroup group)
    {
        var blocks = Listeners;
        ref ulong intact = ref Intact[group.Index];
        ulong held = 0;
        foreach (int first in group.BlocksOf(group.Hearers & intact))
        {
            var isHeld = Vector256.Equals(blocks[first >> ListenerBlock.Bits].Holder, Vector256.Create((long)sender));
            held |= ListenerBlock.Members(isHeld, first);
        }

        held &= intact;
        intact &= ~held;
        return held;
    }

    /// <summary>Those in a group that must ask whether the frame that held them <see cref="Survives"/>.</summary>
    public ulong InDoubt(in NodeGroup group) => Overlapped[group.Index];

    /// <summary>Whether a frame that has just ended came through its overlaps.</summary>
    public virtual bool Survives(int hearer, long now) => true;

    /// <summary>Some nodes have decoded a frame for another, and keep to its duration field.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Reserve(in NodeGroup group, ulong members, long until)
    {
        var blocks = Listeners;
        var nav = Vector256.Create(until);
        var countFrom = Vector256.Create(until + Timing.Difs);
        foreach (int first in group.BlocksOf(members))
        {
            blocks[first >> ListenerBlock.Bits].Defer(ListenerBlock.Lanes(members, first), nav, countFrom);
        }
    }

    /// <summary>How many times stronger one sender's signal is at a node than another's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected double PowerRatio(int node, int one, int another, long now)
    {
        if (space is null)
        {
            return 1;
        }

        var here = space.Locate(node, now);
        return PathLoss(here.SquaredDistanceTo(space.Locate(another, now)))
            / PathLoss(here.SquaredDistanceTo(space.Locate(one, now)));
    }

    /// <summary>The distance from which a signal weakens with its fourth power.</summary>
    private static double Crossover(WifiRadio radio) =>
        radio.Propagation == Propagation.TwoRayGround
            ? 4 * Math.PI * radio.AntennaHeight * radio.AntennaHeight * radio.Frequency * 1e6 / SpeedOfLight
            : double.PositiveInfinity;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double PathLoss(double squaredDistance) =>
        double.MaxNative(
            double.MaxNative(squaredDistance, LeastSquaredDistance),
            squaredDistance * squaredDistance * perSquaredCrossover
        );
}
