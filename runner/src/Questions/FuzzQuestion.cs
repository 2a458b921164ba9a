using Manet.Properties;

namespace Manet.Runner;

/// <summary>Does a property fail on some generated network? FsCheck answers.</summary>
public sealed record FuzzQuestion(Protocol Protocol) : Question
{
    /// <summary>What is checked. Default: loop freedom.</summary>
    public Property Property { get; init; } = Property.LoopFree;

    /// <summary>The engine's settings and limits.</summary>
    public FuzzOptions Options { get; init; } = new();

    /// <summary>Where a violation's trace is written; null for nowhere.</summary>
    public string? TraceFile { get; init; }

    /// <inheritdoc/>
    public override VerdictAnswer Ask(RunContext? context = null)
    {
        context = (context ?? new()).Over(Options.Progress, Options.CancellationToken);
        var options = Options with { Progress = context.Progress, CancellationToken = context.CancellationToken };
        var verdict = Fuzzer.Fuzz(Protocol, Property, options);
        return new(verdict, VerdictAnswer.Save(verdict, TraceFile, context));
    }
}

internal sealed class FuzzEngine()
    : Engine("fuzz", "Generate topologies, mobility and traffic with FsCheck, and shrink what fails.")
{
    private static readonly Flag Runs = Flag.Value(
        "runs",
        "N",
        "How many networks to generate. Default: 1,000, or 100 of daemons."
    );
    private static readonly Flag MaxNodes = Flag.Value(
        "max-nodes",
        "N",
        "The most nodes in a network. Default: 10, or 5 daemons."
    );
    private static readonly Flag MaxDelay = Flag.Value(
        "max-delay",
        "DURATION",
        "The longest that a message takes. Default: 2s."
    );
    private static readonly Flag Reboots = Flag.Value("reboots", "N", "The most restarts in one run. Default: 0.");
    private static readonly Flag Still = Flag.Switch("still", "Change no link and lose no message.");
    private static readonly Flag OneWayLinks = Flag.Value(
        "one-way-links",
        "N",
        "The most links of a network that carry messages one way only. Default: 0."
    );
    private static readonly Flag Overtaking = Flag.Switch("overtaking", "Let a node's messages overtake each other.");
    private static readonly Flag MaxSteps = Flag.Value(
        "max-steps",
        "N",
        "The most events in one run. A run that is cut makes the verdict undecided."
    );

    public override IReadOnlyList<Flag> Flags =>
        [
            CommonFlags.Set,
            CommonFlags.Property,
            .. DaemonFlags.All,
            Runs,
            MaxNodes,
            MaxDelay,
            Reboots,
            Still,
            OneWayLinks,
            Overtaking,
            MaxSteps,
            CommonFlags.Seed,
            CommonFlags.Threads,
            CommonFlags.Out,
            CommonFlags.Assembly,
        ];

    public override Question Read(Invocation invocation)
    {
        var protocol = invocation.AsksOfDaemons() ? null : invocation.ReadProtocol();
        var usual = protocol is null ? Daemons.DaemonFuzzer.DefaultOptions : new FuzzOptions();
        var options = usual with
        {
            Runs = invocation.WholeNumber(Runs, least: 1) ?? usual.Runs,
            MaxNodes = invocation.WholeNumber(MaxNodes) ?? usual.MaxNodes,
            MaxDelay = invocation.Duration(MaxDelay) ?? usual.MaxDelay,
            Reboots = invocation.WholeNumber(Reboots) ?? usual.Reboots,
            IsStill = invocation.Has(Still),
            OneWayLinks = invocation.WholeNumber(OneWayLinks) ?? usual.OneWayLinks,
            Overtaking = invocation.Has(Overtaking),
            MaxSteps = invocation.WholeNumber(MaxSteps, least: 1),
            Seed = invocation.ReadSeed(),
            Threads = invocation.ReadThreads(),
        };
        if (protocol is null)
        {
            return new DaemonFuzzQuestion(invocation.ReadDaemons())
            {
                Property = invocation.ReadDaemonProperty(),
                Options = options,
                TraceFile = invocation.Path(CommonFlags.Out),
            };
        }

        return new FuzzQuestion(protocol)
        {
            Property = invocation.ReadProperty(protocol),
            Options = options,
            TraceFile = invocation.Path(CommonFlags.Out),
        };
    }
}
