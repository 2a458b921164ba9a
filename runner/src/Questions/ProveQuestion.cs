using Manet.Smt;

namespace Manet.Runner;

/// <summary>Is the protocol loop-free, or does it answer each request, on every network? Z3 answers.</summary>
public sealed record ProveQuestion(Protocol Protocol) : Question
{
    /// <summary>What is checked. Default: loop freedom.</summary>
    public Property Property { get; init; } = Property.LoopFree;

    /// <summary>The engine's settings and limits.</summary>
    public ProveOptions Options { get; init; } = new();

    /// <inheritdoc/>
    public override VerdictAnswer Ask(RunContext? context = null)
    {
        context = (context ?? new()).Over(Options.Progress, Options.CancellationToken);
        var options = Options with { Progress = context.Progress, CancellationToken = context.CancellationToken };
        var verdict = Property switch
        {
            _ when Property == Property.LoopFree => Prover.Prove(Protocol, options),
            _ when Property == Property.Discovery => Prover.ProveDiscovery(Protocol, options),
            _ => Verdict.Undecided(
                Property,
                "only loop-free, and discovery on demand, have proofs. Use check, explore or fuzz"
            ),
        };
        string? file = options.ExportDirectory is { } directory ? Path.Combine(directory, "trace.json") : null;
        return new(verdict, VerdictAnswer.Save(verdict, file, context));
    }
}

internal sealed class ProveEngine()
    : Engine("prove", "Prove loop freedom or discovery for networks of any size with Z3.")
{
    private static readonly Flag MaxDelay = Flag.Value(
        "max-delay",
        "TIME",
        "With a hold-down or quiet time: the most that a message takes, besides its jitter. Default: 40ms."
    );
    private static readonly Flag MaxOutage = Flag.Value(
        "max-outage",
        "TIME",
        "With a hold-down or quiet time: the longest that a node sends packets by a route while none arrives. "
            + "Default: 5s."
    );
    private static readonly Flag Out = Flag.Value(
        "out",
        "DIR",
        "Where each obligation goes as a .smt2 file, and a violation as trace.json."
    );

    public override IReadOnlyList<Flag> Flags =>
        [
            CommonFlags.Set,
            CommonFlags.Property,
            MaxDelay,
            MaxOutage,
            CommonFlags.Seed,
            CommonFlags.Threads,
            Out,
            CommonFlags.Assembly,
        ];

    public override Question Read(Invocation invocation)
    {
        var protocol = invocation.ReadProtocol();
        var property = invocation.ReadProperty(protocol);
        var defaults = new ProveOptions();
        var options = new ProveOptions
        {
            MaxDelay = invocation.Duration(MaxDelay) ?? defaults.MaxDelay,
            MaxOutage = invocation.Duration(MaxOutage) ?? defaults.MaxOutage,
            ExportDirectory = invocation.Path(Out),
            Seed = invocation.ReadSeed(),
            Threads = invocation.ReadThreads(),
        };
        return new ProveQuestion(protocol) { Property = property, Options = options };
    }
}
