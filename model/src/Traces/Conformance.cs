namespace Manet.Model;

/// <summary>How a protocol's code was held to the rules that a proof is about.</summary>
public enum ConformanceMethod
{
    /// <summary>The code was run, and each step of those runs was audited. Other runs are not covered.</summary>
    Sampled,

    /// <summary>The engine owns the table and any timer that the proof rests on, so nothing is sampled.</summary>
    ByConstruction,

    /// <summary>The engine owns the table. That the handlers keep to their timers is sampled.</summary>
    TimersSampled,
}

/// <summary>What stands between a theorem about the route rules and a protocol's code.</summary>
public sealed record Conformance
{
    internal Conformance(ConformanceMethod method) => Method = method;

    /// <summary>How the code was held to the rules.</summary>
    public ConformanceMethod Method { get; }

    /// <summary>How many runs were audited.</summary>
    public int Runs { get; internal init; }

    /// <summary>How many steps they had.</summary>
    public long Steps { get; internal init; }

    /// <summary>The most nodes in a run.</summary>
    public int MostNodes { get; internal init; }

    /// <summary>The most entries in a table.</summary>
    public int MostEntries { get; internal init; }

    /// <summary>The most hops of a valid route.</summary>
    public int MostHops { get; internal init; }

    /// <summary>The longest run under real timers.</summary>
    public Duration LongestRun { get; internal init; }

    /// <summary>
    /// Whether the runs were seen to reach all of the user's code that touches a table. Manet's own code is not
    /// measured.
    /// </summary>
    public bool IsCoverageMeasured { get; internal init; }

    /// <summary>The line for a verdict, if the proof is not about the route rules.</summary>
    internal string? Wording { get; init; }

    /// <summary>One line for a verdict.</summary>
    public override string ToString() =>
        Wording
        ?? Method switch
        {
            ConformanceMethod.ByConstruction =>
                "the rules are proved, and the engine owns the table, so nothing is sampled",
            ConformanceMethod.TimersSampled => "the route rules are proved, and the engine owns the table; "
                + $"that the code keeps to its timers is sampled: {Counts}",
            _ => $"the route rules are proved; that the code keeps to them is sampled: {Counts}",
        };

    private string Counts =>
        $"{Steps:N0} audited steps in {Runs:N0} runs, "
        + $"with up to {MostNodes} nodes, {MostEntries} entries in a table, {MostHops} hops and "
        + $"{Math.Floor(LongestRun.TotalSeconds)} s. "
        + (
            IsCoverageMeasured
                ? "They reached all of your code that touches a table"
                : "Which code they reached was not measured"
        );
}
