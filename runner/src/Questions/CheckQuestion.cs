using Manet.Checker;

namespace Manet.Runner;

/// <summary>Does a property hold in every interleaving of a network, within its bounds?</summary>
public sealed record CheckQuestion(Protocol Protocol, Scenario Scenario) : Question
{
    /// <summary>What is checked. Default: loop freedom.</summary>
    public Property Property { get; init; } = Property.LoopFree;

    /// <summary>The engine's settings and limits.</summary>
    public CheckOptions Options { get; init; } = new();

    /// <summary>The delays and the horizon of a search under real timers; null for an untimed search.</summary>
    public TimedOptions? Timing { get; init; }

    /// <summary>Whether the answer lists the handlers, timers and message kinds that were reached.</summary>
    public bool MeasuresCoverage { get; init; }

    /// <summary>Where a violation's trace is written; null for nowhere.</summary>
    public string? TraceFile { get; init; }

    /// <inheritdoc/>
    public override VerdictAnswer Ask(RunContext? context = null)
    {
        context = (context ?? new()).Over(Options.Progress, Options.CancellationToken);
        var options = Options with
        {
            Progress = context.Progress,
            CancellationToken = context.CancellationToken,
            Coverage = MeasuresCoverage ? new(Protocol) : Options.Coverage,
        };
        var verdict = Timing is null
            ? ExhaustiveSearch.Check(Protocol, Scenario, Property, options)
            : CheckTimed(Timing, options);
        return new(verdict, VerdictAnswer.Save(verdict, TraceFile, context)) { Coverage = options.Coverage };
    }

    /// <summary>A timed search whose violation, if it finds one, has been replayed in the simulator.</summary>
    private Verdict CheckTimed(TimedOptions timing, CheckOptions options)
    {
        if (options.Coverage is not null)
        {
            throw new InputException("--coverage does not work with --timed");
        }

        var verdict = TimedSearch.Check(Protocol, Scenario, Property, timing, options);
        if (
            verdict.Trace is { } trace
            && Sim.Simulator.Replay(Protocol, trace) is { Outcome: not Outcome.Violated } replayed
        )
        {
            throw new InvalidOperationException(
                $"the timed search gave a trace that the simulator does not follow: {replayed.Summary}"
            );
        }

        return verdict;
    }
}

internal sealed class CheckEngine() : Engine("check", "Search every interleaving of a network, within bounds.")
{
    public static readonly Flag MaxStates = Flag.Value("max-states", "N", "Stop as undecided after this many states.");
    public static readonly Flag MaxTime = Flag.Value("max-time", "SECONDS", "Stop as undecided after this long.");
    private static readonly Flag MaxMemory = Flag.Value(
        "max-memory",
        "MB",
        "Stop as undecided at this size. Default: three quarters of the free memory."
    );
    private static readonly Flag NoReduce = Flag.Switch("no-reduce", "Count every state, and give a shortest trace.");
    private static readonly Flag ShowCoverage = Flag.Switch(
        "coverage",
        "List the handlers, timers and message kinds that the search never reached."
    );

    public override IReadOnlyList<Flag> Operands => [CommonFlags.Protocol, NetworkFlags.Scenario];

    public override IReadOnlyList<Flag> Flags =>
        [
            CommonFlags.Set,
            CommonFlags.Property,
            .. NetworkFlags.All,
            MaxStates,
            MaxTime,
            MaxMemory,
            NoReduce,
            SurveyFlags.MostNodes,
            SurveyFlags.AllNumberings,
            SurveyFlags.Campaign,
            .. CampaignFlags.ForSlurm,
            ShowCoverage,
            .. TimingFlags.Flags,
            CommonFlags.Threads,
            CommonFlags.Out,
            CommonFlags.Assembly,
        ];

    public override Question Read(Invocation invocation)
    {
        var protocol = invocation.ReadProtocol();
        var property = invocation.ReadProperty(protocol);
        var options = new CheckOptions
        {
            MaxStates = invocation.Long(MaxStates, least: 1),
            MaxTime = invocation.Duration(MaxTime) is { } time ? TimeSpan.FromSeconds(time.TotalSeconds) : null,
            MaxMemory = invocation.Long(MaxMemory, least: 1, most: int.MaxValue) << 20,
            Reduce = !invocation.Has(NoReduce),
            Threads = invocation.ReadThreads(),
        };
        if (
            !invocation.Has(SurveyFlags.MostNodes)
            && Array.Find([SurveyFlags.AllNumberings, SurveyFlags.Campaign], invocation.Has) is { } ofSurvey
        )
        {
            throw new InputException($"--{ofSurvey.Name} needs --all-topologies N");
        }

        if (invocation.ReadSlurm() is not null && !invocation.Has(SurveyFlags.Campaign))
        {
            throw new InputException("--slurm needs --campaign DIR");
        }

        if (invocation.Has(SurveyFlags.Campaign) && invocation.Has(ShowCoverage))
        {
            throw new InputException("--coverage does not work with --campaign");
        }

        var timing = invocation.ReadTiming();
        if (timing is not null && Array.Find([SurveyFlags.MostNodes, ShowCoverage], invocation.Has) is { } untimed)
        {
            throw new InputException($"--{untimed.Name} does not work with --timed");
        }

        if (invocation.Has(SurveyFlags.MostNodes))
        {
            return invocation.ReadSurvey(protocol, property) with
            {
                Options = options,
                Campaign = invocation.Path(SurveyFlags.Campaign) is { } folder ? new(invocation, folder) : null,
                MeasuresCoverage = invocation.Has(ShowCoverage),
                TraceFile = invocation.Path(CommonFlags.Out),
            };
        }

        return new CheckQuestion(protocol, invocation.ReadScenario())
        {
            Property = property,
            Options = options,
            Timing = timing,
            MeasuresCoverage = invocation.Has(ShowCoverage),
            TraceFile = invocation.Path(CommonFlags.Out),
        };
    }
}
