namespace Manet.Daemons;

/// <summary>Something that should be true of a network of daemons.</summary>
public sealed class DaemonProperty
{
    private static readonly Duration UsualTail = Duration.Seconds(60);

    private DaemonProperty(Property property, Func<DaemonProtocol, DaemonCase, Judge> judge)
    {
        Property = property;
        Judge = judge;
    }

    /// <summary>The next hops in the kernels' tables form no cycle.</summary>
    public static DaemonProperty LoopFree { get; } = new(Property.LoopFree, (daemons, _) => new LoopJudge(daemons));

    /// <summary>The name that <c>--property</c> takes.</summary>
    public string Name => Property.Name;

    internal Property Property { get; }

    internal Func<DaemonProtocol, DaemonCase, Judge> Judge { get; }

    internal Duration? Within { get; private init; }

    /// <summary>How long a run must go on after its last disturbance.</summary>
    internal Duration Tail => Within is { } within ? within + Duration.Seconds(20) : UsualTail;

    /// <summary>
    /// From this long after the last disturbance, the kernels' tables lead from every node to every other that it is
    /// connected to.
    /// </summary>
    public static DaemonProperty Recovery(Duration within) =>
        new(Named("recovery", RecoveryJudge.Witness, RecoveryJudge.Premise), (daemons, run) =>
            new RecoveryJudge(daemons, run.CalmFrom, within)
        )
        {
            Within = within,
        };

    /// <summary>
    /// Each route that a Babel daemon installs, and each update that it sends, is one that the rules allow after what
    /// it has heard and sent.
    /// </summary>
    /// <param name="babel">
    /// A model of Babel. The rules of its table, which <c>prove</c> proves, are the ones applied.
    /// </param>
    /// <exception cref="InputException">It has no such table.</exception>
    public static DaemonProperty KeepsRules(Protocol babel)
    {
        var newSource = SourceEntry.Under(
            (babel.OwnedTable as OwnedRuleTable)?.Rules
                ?? throw new InputException($"protocol '{babel.Name}' has no table of rules")
        );
        return new(Named("keeps-rules", RuleJudge.Witness, RuleJudge.Premise), (daemons, run) =>
            new RuleJudge(daemons.Plan, run.Topology.Names, newSource)
        );
    }

    // A verdict takes its name and its premise from this. It is the judge that looks at the network.
    private static Property Named(string name, string witness, string premise)
    {
        return new(name, name, Moment.Always, Reads.None, Refuse<Violation?>)
        {
            Premise = new(witness, premise, Refuse<bool>),
        };

        T Refuse<T>(NetworkView network) => throw new InvalidOperationException($"Only daemons are judged for {name}.");
    }
}
