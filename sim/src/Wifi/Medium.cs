namespace Manet.Sim;

/// <summary>
/// The physical layer: what each frame does to the nodes that it reaches, and which of them decode it.
/// </summary>
internal abstract class Medium(WifiLink link)
{
    private const double SpeedOfLight = 299_792_458;

    // Nodes in one spot would receive infinite power.
    private const double LeastSquaredDistance = 0.01;
    private readonly Reach reach = link.Reach;
    private readonly Propagation propagation = link.Radio.Propagation;
    private readonly double squaredCrossover = Math.Pow(
        4 * Math.PI * link.Radio.AntennaHeight * link.Radio.AntennaHeight * link.Radio.Frequency * 1e6 / SpeedOfLight,
        2
    );

    protected Listener[] Listeners { get; } = link.Listeners;

    protected Timing Timing { get; } = link.Timing;

    protected Contention Contention { get; } = link.Contention;

    protected Ledger Ledger { get; } = link.Simulation.Ledger;

    /// <summary>A frame goes on the air.</summary>
    public abstract void Begin(int sender, Audience audience, long now, long end);

    /// <summary>
    /// Whether a frame that has just ended, having held a receiver to the end, came through its overlaps.
    /// </summary>
    public virtual bool Survives(int hearer, long now) => true;

    /// <summary>How many times stronger one sender's signal is at a node than another's.</summary>
    protected double PowerRatio(int node, int one, int another, long now) =>
        propagation == Propagation.FixedRange
            ? 1
            : PathLoss(reach.SquaredDistance(node, another, now)) / PathLoss(reach.SquaredDistance(node, one, now));

    private double PathLoss(double squaredDistance) =>
        propagation == Propagation.TwoRayGround && squaredDistance > squaredCrossover
            ? squaredDistance * squaredDistance / squaredCrossover
            : Math.Max(squaredDistance, LeastSquaredDistance);
}
