using Manet.Coyote;

namespace Manet.Runner;

/// <summary>Does a property fail in some sampled interleaving of a network? Coyote answers.</summary>
public sealed record ExploreQuestion(Protocol Protocol, Scenario Scenario) : Question
{
    /// <summary>What is checked. Default: loop freedom.</summary>
    public Property Property { get; init; } = Property.LoopFree;

    /// <summary>The engine's settings and limits.</summary>
    public ExploreOptions Options { get; init; } = new();

    /// <summary>Where a violation's trace is written; null for nowhere.</summary>
    public string? TraceFile { get; init; }

    /// <inheritdoc/>
    public override VerdictAnswer Ask(RunContext? context = null)
    {
        context = (context ?? new()).Over(Options.Progress, Options.CancellationToken);
        var options = Options with { Progress = context.Progress, CancellationToken = context.CancellationToken };
        var verdict = Explorer.Explore(Protocol, Scenario, Property, options);
        return new(verdict, VerdictAnswer.Save(verdict, TraceFile, context));
    }
}

internal sealed class ExploreEngine() : Engine("explore", "Sample the interleavings of a network with Coyote.")
{
    private static readonly Flag Iterations = Flag.Value(
        "iterations",
        "N",
        "How many runs to sample. Default: 1,000, and fewer on a large network."
    );
    private static readonly Flag Strategy = Flag.Choice<ExploreStrategy>(
        "strategy",
        "How the next node is picked. Default: portfolio."
    );
    private static readonly Flag MaxSteps = Flag.Value(
        "max-steps",
        "N",
        "The most events in one run. A run that is cut makes the verdict undecided."
    );

    public override IReadOnlyList<Flag> Operands => [CommonFlags.Protocol, NetworkFlags.Scenario];

    public override IReadOnlyList<Flag> Flags =>
        [
            CommonFlags.Set,
            CommonFlags.Property,
            .. NetworkFlags.All,
            Iterations,
            Strategy,
            MaxSteps,
            CommonFlags.Seed,
            CommonFlags.Threads,
            CommonFlags.Out,
            CommonFlags.Assembly,
        ];

    public override Question Read(Invocation invocation)
    {
        var protocol = invocation.ReadProtocol();
        var options = new ExploreOptions
        {
            Iterations = invocation.WholeNumber(Iterations, least: 1),
            Strategy = invocation.Choice<ExploreStrategy>(Strategy) ?? default,
            MaxSteps = invocation.WholeNumber(MaxSteps, least: 1),
            Seed = invocation.ReadSeed(),
            Threads = invocation.ReadThreads(),
        };
        return new ExploreQuestion(protocol, invocation.ReadScenario())
        {
            Property = invocation.ReadProperty(protocol),
            Options = options,
            TraceFile = invocation.Path(CommonFlags.Out),
        };
    }
}
