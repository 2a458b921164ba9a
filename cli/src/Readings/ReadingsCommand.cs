using System.Text.Json.Nodes;
using Manet.Checker;
using Manet.Smt;

namespace Manet.Cli;

internal sealed class ReadingsCommand()
    : CliCommand("readings", "Print a table of verdicts over all combinations of a protocol's options.")
{
    private const int UsualStates = 500_000;

    private static readonly Flag Vary = Flag.Repeated(
        "vary",
        "option[=a,b]",
        "An option to vary, over all its values or those listed. Repeatable. Default: those that change the route rules."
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

    public override Report Run(Call call)
    {
        var protocol = call.ReadProtocol();
        var property = call.ReadProperty(protocol);
        var presets = call.ReadPresets();
        var family = new ProtocolFamily(
            ProtocolPreset.Find(presets, protocol.Name),
            call.Texts(CommonFlags.Set),
            presets
        );
        var axes = ReadAxes(call, family);
        var table = new ReadingTable(family, axes);
        var parallel = new ParallelOptions
        {
            MaxDegreeOfParallelism = call.ReadThreads(),
            CancellationToken = call.Cancellation,
        };
        var judgements = table.Fill(ReadJudge(call, protocol, property), parallel, call.Progress);
        var files = SaveTraces(call.Path(Out), judgements);
        string summary =
            $"{judgements.Count:N0} combinations: "
            + string.Join(
                ", ",
                judgements
                    .CountBy(judgement => judgement.Outcome)
                    .OrderBy(kind => kind.Key)
                    .Select(kind => $"{kind.Value:N0} {Spelling.Of(kind.Key)}")
            );
        return new(
            () => $"{protocol.Name}, {property.Name}, {summary}\n\n{Draw(axes, table.Condense(judgements))}",
            () => ToJson(property, table, judgements, files)
        )
        {
            Outcome = judgements.Any(judgement => judgement.Outcome == Outcome.Violated)
                ? Outcome.Violated
                : judgements.Max(judgement => judgement.Outcome),
            Summary = summary,
        };
    }

    private static OptionAxis[] ReadAxes(Call call, ProtocolFamily family)
    {
        OptionAxis[] axes = call.Has(Vary)
            ? call.Read(Vary, text => OptionAxis.Parse(text, family))
            : [.. OptionAxis.BearingOnRules(family)];
        if (axes.CountBy(axis => axis.Option).FirstOrDefault(option => option.Value > 1).Key is { } repeated)
        {
            throw new InputException($"--vary names {repeated} twice");
        }

        return axes.Length > 0
            ? axes
            : throw new InputException(
                $"no option of {family.Preset.Name} changes its route rules; name the options with --vary"
            );
    }

    /// <summary>With a network, each combination is searched on it. Without one, each is given to the prover.</summary>
    private static ReadingTable.Judge ReadJudge(Call call, Protocol protocol, Property property)
    {
        var limits = new CheckOptions
        {
            MaxStates = call.Long(MaxStates, least: 1) ?? UsualStates,
            Threads = 1,
            CancellationToken = call.Cancellation,
        };
        if (NetworkFlags.All.Any(call.Has))
        {
            var scenario = call.ReadScenario();
            return (combination, _) =>
                ExhaustiveSearch.Check(combination, scenario, Property.Find(combination, property.Name), limits);
        }

        if (property != Property.LoopFree || protocol.Reading is null)
        {
            throw new InputException(
                $"{property.Name} of {protocol.Name} has no proof, so readings needs a network: give --links A-B,B-D, --topology FILE or a scenario file"
            );
        }

        var proving = new ProveOptions
        {
            Threads = 1,
            CancellationToken = call.Cancellation,
            Answers = new(),
            Explains = false,
        };
        var searching = proving with
        {
            Search = (searched, scenario) => ExhaustiveSearch.Check(searched, scenario, property, limits),
        };
        return (combination, isHopeless) => Prover.Prove(combination, searching with { Searches = !isHopeless });
    }

    private static Dictionary<Trace, string> SaveTraces(string? directory, IEnumerable<Judgement> judgements)
    {
        Dictionary<Trace, string> files = new(ReferenceEqualityComparer.Instance);
        foreach (var trace in directory is null ? [] : judgements.Select(judgement => judgement.Trace).OfType<Trace>())
        {
            if (files.TryAdd(trace, Path.Combine(directory!, $"trace-{files.Count + 1}.json")))
            {
                Files.Write(files[trace], trace.ToJson());
            }
        }

        return files;
    }

    private static string Draw(OptionAxis[] axes, IEnumerable<Block> blocks) =>
        TextTable.Of([
            ["verdict", "count", .. axes.Select(axis => axis.Option)],
            .. blocks.SelectMany(block => Lines(axes, block)),
        ]);

    /// <summary>A block's values on one axis stand one under another.</summary>
    private static IEnumerable<string[]> Lines(OptionAxis[] axes, Block block)
    {
        string[][] columns =
        [
            [Spelling.Of(block.Outcome)],
            [$"{block.Count}"],
            .. axes.Zip(block.Choices, (axis, values) =>
                values.Count > 1 && values.Count == axis.Values.Count
                    ? ["any"]
                    : values.Select(value => axis.Values[value]).ToArray()
            ),
        ];
        return Enumerable
            .Range(0, columns.Max(column => column.Length))
            .Select(line => columns.Select(column => column.ElementAtOrDefault(line) ?? "").ToArray());
    }

    private static JsonObject ToJson(
        Property property,
        ReadingTable table,
        IReadOnlyList<Judgement> judgements,
        Dictionary<Trace, string> files
    )
    {
        var json = new JsonObject { ["property"] = property.Name, ["combinations"] = judgements.Count };
        foreach (var outcome in (Outcome[])[Outcome.Proved, Outcome.Holds, Outcome.Violated, Outcome.Undecided])
        {
            json[Spelling.Of(outcome)] = judgements.Count(judgement => judgement.Outcome == outcome);
        }

        json["readings"] = new JsonArray([
            .. judgements.Select(judgement => new JsonObject
            {
                ["settings"] = Report.Strings(table.SettingsOf(judgement.Choice)),
                ["verdict"] = Spelling.Of(judgement.Outcome),
                ["trace_file"] = judgement.Trace is null ? null : files.GetValueOrDefault(judgement.Trace),
            }),
        ]);
        return json;
    }
}
