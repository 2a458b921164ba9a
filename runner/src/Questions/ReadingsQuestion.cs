using Manet.Checker;
using Manet.Smt;

namespace Manet.Runner;

/// <summary>What is the verdict under each combination of a protocol's options?</summary>
public sealed record ReadingsQuestion(ProtocolPreset Preset) : Question
{
    internal const int UsualStates = 500_000;

    /// <summary>Each <c>option=value</c> that all combinations share.</summary>
    public IReadOnlyList<string> Settings { get; init; } = [];

    /// <summary>
    /// Each <c>option</c>, for all its values, or <c>option=a,b</c>. With none: those that change the route rules.
    /// </summary>
    public IReadOnlyList<string> Vary { get; init; } = [];

    /// <summary>What is checked. Default: loop freedom.</summary>
    public Property Property { get; init; } = Property.LoopFree;

    /// <summary>
    /// The network on which each combination is searched. If it is null, each is given to the prover.
    /// </summary>
    public Scenario? Scenario { get; init; }

    /// <summary>Each search stops as undecided after this many states.</summary>
    public long MaxStates { get; init; } = UsualStates;

    /// <summary>How many combinations are judged at once.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Where the traces are written; null for nowhere.</summary>
    public string? TraceFolder { get; init; }

    /// <summary>The presets that give the values to try for a number or a duration.</summary>
    internal IReadOnlyList<ProtocolPreset> Presets { get; init; } = Protocols.Presets.All;

    /// <inheritdoc/>
    public override ReadingsAnswer Ask(RunContext? context = null)
    {
        context ??= new();
        var family = new ProtocolFamily(Preset, Settings, Presets);
        var table = new ReadingTable(family, Axes(family));
        var parallel = new ParallelOptions
        {
            MaxDegreeOfParallelism = Threads,
            CancellationToken = context.CancellationToken,
        };
        var judgements = table.Fill(Judge(family.Create([]), context.CancellationToken), parallel, context.Progress);
        return new(Preset.Name, Property, table, judgements, SaveTraces(judgements, context));
    }

    private Dictionary<Trace, string> SaveTraces(IEnumerable<Judgement> judgements, RunContext context)
    {
        Dictionary<Trace, string> files = new(ReferenceEqualityComparer.Instance);
        if (TraceFolder is null)
        {
            return files;
        }

        foreach (var trace in judgements.Select(judgement => judgement.Trace).OfType<Trace>())
        {
            if (files.ContainsKey(trace))
            {
                continue;
            }

            string file = Path.Combine(TraceFolder, $"trace-{files.Count + 1}.json");
            if (!context.Write(file, trace.ToJson()))
            {
                break;
            }

            files[trace] = file;
        }

        return files;
    }

    private OptionAxis[] Axes(ProtocolFamily family)
    {
        OptionAxis[] axes =
        [
            .. Vary.Count > 0 ? Vary.Select(text => OptionAxis.Parse(text, family)) : OptionAxis.BearingOnRules(family),
        ];
        if (axes.CountBy(axis => axis.Option).FirstOrDefault(option => option.Value > 1).Key is { } repeated)
        {
            throw new InputException($"--vary names {repeated} twice");
        }

        return axes.Length > 0
            ? axes
            : throw new InputException(
                $"no option of {Preset.Name} changes its route rules; name the options with --vary"
            );
    }

    private ReadingTable.Judge Judge(Protocol protocol, CancellationToken cancellation)
    {
        var limits = new CheckOptions
        {
            MaxStates = MaxStates,
            Threads = 1,
            CancellationToken = cancellation,
        };
        if (Scenario is not null)
        {
            return (combination, _) =>
                ExhaustiveSearch.Check(combination, Scenario, Property.Find(combination, Property.Name), limits);
        }

        if (Property != Property.LoopFree || protocol.Reading is null)
        {
            throw new InputException(
                $"{Property.Name} of {protocol.Name} has no proof, so readings needs a network: "
                    + "give --links A-B,B-D, --topology FILE or a scenario file"
            );
        }

        var prover = new ReadingsProver(
            new()
            {
                Threads = 1,
                CancellationToken = cancellation,
                Search = (searched, scenario) => ExhaustiveSearch.Check(searched, scenario, Property, limits),
            }
        );
        return (combination, isHopeless) => prover.Prove(combination, searches: !isHopeless);
    }
}

internal sealed class ReadingsEngine()
    : Engine("readings", "Print a table of verdicts over all combinations of a protocol's options.")
{
    private static readonly Flag Vary = Flag.Repeated(
        "vary",
        "option[=a,b]",
        "An option to vary, over all its values or those listed. Repeatable. Default: "
            + "those that change the route rules."
    );
    private static readonly Flag MaxStates = Flag.Value(
        "max-states",
        "N",
        "Each search stops as undecided after this many states. Default: 500,000."
    );
    private static readonly Flag Out = Flag.Value("out", "DIR", "Where the traces that the searches find go.");

    public override IReadOnlyList<Flag> Operands => [CommonFlags.Protocol, NetworkFlags.Scenario];

    public override IReadOnlyList<Flag> Flags =>
        [
            Vary,
            CommonFlags.Set,
            CommonFlags.Property,
            .. NetworkFlags.All,
            MaxStates,
            CommonFlags.Threads,
            Out,
            CommonFlags.Assembly,
        ];

    public override Question Read(Invocation invocation)
    {
        var protocol = invocation.ReadProtocol();
        var property = invocation.ReadProperty(protocol);
        var presets = invocation.ReadPresets();
        var preset = ProtocolPreset.Find(presets, protocol.Name);
        var settings = invocation.Texts(CommonFlags.Set);

        // Read here as well, so that a complaint names its line in a suite.
        var family = new ProtocolFamily(preset, settings, presets);
        invocation.Read(Vary, text => OptionAxis.Parse(text, family));
        return new ReadingsQuestion(preset)
        {
            Settings = settings,
            Presets = presets,
            Vary = invocation.Texts(Vary),
            Property = property,
            Threads = invocation.ReadThreads(),
            MaxStates = invocation.Long(MaxStates, least: 1) ?? ReadingsQuestion.UsualStates,
            Scenario = NetworkFlags.All.Any(invocation.Has) ? invocation.ReadScenario() : null,
            TraceFolder = invocation.Path(Out),
        };
    }
}
