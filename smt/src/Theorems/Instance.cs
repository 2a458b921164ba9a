namespace Manet.Smt;

/// <summary>
/// One protocol's rules as an instance of <see cref="LoopFreedom"/>: an order on its ranks, and obligations about one
/// node at a time.
/// </summary>
/// <param name="timers">The protocol's waits. Null if its nodes never forget.</param>
internal abstract class Instance(TimerValues? timers)
{
    public TimerValues? Timers => timers;

    /// <summary>The ranking, in words.</summary>
    public abstract string Order { get; }

    /// <summary>What the theorem needs of each wait, and whether the protocol's meets it.</summary>
    public virtual IEnumerable<string> Inequalities => timers?.Lines ?? [];

    public string Scope =>
        "for any number of nodes, any topology and any forwarding or aggregation policy"
        + timers?.Timing switch
        {
            { HoldDown: not null, QuietTime: not null } => ", with deletion and reboots",
            { HoldDown: not null } => ", with deletion",
            { QuietTime: not null } => ", with reboots",
            _ => "",
        };

    public IEnumerable<string> Assumptions =>
        [
            .. timers?.Assumptions ?? ["no node reboots"],
            .. OwnAssumptions,
            "every node runs this protocol, and no message is forged or corrupted",
            .. timers is null ? [Untimed] : (string[])[],
        ];

    public IReadOnlyList<Obligation> Obligations =>
        [
            .. LocalObligations,
            .. LoopFreedom.Obligations(timers?.Timing),
            .. timers is null ? [] : (Obligation[])[timers.Obligation],
        ];

    protected abstract IEnumerable<Obligation> LocalObligations { get; }

    protected abstract IEnumerable<string> OwnAssumptions { get; }

    private static string Untimed =>
        "nothing about timers, links or who forwards what: "
        + "messages may be lost, repeated, reordered and delayed at will";
}
