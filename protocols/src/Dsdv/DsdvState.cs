namespace Manet.Protocols.Dsdv;

/// <summary>How long a destination's best route takes to follow the first one with the same number.</summary>
/// <param name="Average">The weighted average over earlier numbers.</param>
/// <param name="FirstAt">The tick at which the present number arrived.</param>
/// <param name="BestAt">The tick at which its best route so far arrived.</param>
internal readonly record struct SettlingTime(Duration Average, int FirstAt, int BestAt);

/// <summary>A DSDV node's state.</summary>
/// <param name="Routes">The forwarding table, with the node's own sequence number.</param>
internal sealed record DsdvState(RouteTable Routes)
{
    /// <summary>
    /// The entries that the next incremental dump carries: those that have changed since the last full dump.
    /// </summary>
    public NodeSet Changed { get; init; }

    /// <summary>
    /// The routes that have grown longer and are not advertised yet, each with the hops that it had before. Any other
    /// has zero.
    /// </summary>
    public NodeArray<int> Unsettled { get; init; }

    public NodeArray<SettlingTime> SettlingTimes { get; init; }

    /// <summary>A step sees no clock, so the node counts the ticks of a timer to measure settling times.</summary>
    public int Ticks { get; init; }

    /// <summary>Whether a triggered update is about to be sent.</summary>
    public bool IsTriggered { get; init; }

    public SendBuffer Buffer { get; init; }

    public IEnumerable<StateRow> Describe(NodeNames names) =>
        [
            .. Routes.Describe(names),
            .. Changed.Select(destination => new StateRow(
                "to advertise",
                names[destination],
                Unsettled[destination] > 0 ? "once settled" : "yes"
            )),
            .. Buffer.Describe(names),
        ];
}
