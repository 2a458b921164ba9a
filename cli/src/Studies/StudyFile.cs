using Manet.Checker;

namespace Manet.Cli;

/// <summary>
/// Reads a study. Every flag of its engine may be given for the study, a protocol, a sweep or a point; the later wins.
/// </summary>
internal sealed class StudyFile
{
    public const int Version = 1;
    public const int MostSeeds = 100_000;
    public const int MostRuns = 200_000;

    public static readonly string[] Keys =
    [
        "version",
        "title",
        "notes",
        "engine",
        "protocols",
        "seeds",
        "with",
        "quick",
        "metrics",
        "sweeps",
        "claims",
    ];
    public static readonly string[] SweepKeys =
    [
        "name",
        "vary",
        "label",
        "log",
        "with",
        "points",
        "quick",
        "all-topologies",
    ];

    /// <summary>The study chooses seeds and threads, and keeps the results.</summary>
    private static readonly string[] Withheld = ["seed", "threads", "out", "pcap", "html", "all-topologies"];

    private readonly DataNode root;
    private readonly DataNode? quick;
    private readonly CliCommand engine;
    private readonly IReadOnlyList<Flag> flags;
    private readonly IReadOnlyList<DataNode> protocols;
    private readonly int seeds;

    // An engine that is told to stop at once still reads and checks all its flags.
    private readonly Terminal stopped = new(TextWriter.Null, TextWriter.Null, new CancellationToken(canceled: true));
    private int runs;

    private StudyFile(TextFile file, bool isQuick, int? seedsAsked)
    {
        root = YamlText.Parse(file);
        root.RequireVersion(Version);
        root.AllowOnly(Keys);
        root["quick"]?.AllowOnly("seeds", "with");
        quick = isQuick
            ? root["quick"] ?? throw root.Error("--quick needs the key 'quick', which says what to make smaller")
            : null;
        engine = root["engine"]
            ?.Read(name =>
                Engines.FirstOrDefault(known => known.Name == name)
                ?? throw InputException.Unknown("engine", name, Engines.Select(known => known.Name))
            )
            ?? Engines.First();
        flags = FlagsOf(engine);
        protocols = Distinct(root.Required("protocols"), NameOfSeries, "protocol");
        seeds = !engine.Flags.Contains(CommonFlags.Seed)
            ? 1
            : seedsAsked ?? (quick?["seeds"] ?? root["seeds"])?.Integer(1, MostSeeds) ?? 5;
    }

    public static IEnumerable<CliCommand> Engines =>
        App
            .Commands.Where(command => command is SimulateCommand or CheckCommand or ExploreCommand or FuzzCommand)
            .OrderBy(command => command is not SimulateCommand);

    public static IReadOnlyList<Flag> FlagsOf(CliCommand engine) =>
        [.. Suite.KeysOf(engine).Where(flag => !Withheld.Contains(flag.Name))];

    public static IReadOnlyList<DataNode> OneOrMany(DataNode? field) =>
        field is null ? []
        : field.IsList ? field.Items
        : [field];

    /// <exception cref="InputException">The file, or a flag of one of its runs, is wrong.</exception>
    public static Study Read(TextFile file, bool isQuick, int? seeds) =>
        new StudyFile(file, isQuick, seeds).Read(file.Name);

    private static string NameOfSeries(DataNode item) =>
        (item.IsMap ? item["name"] ?? item.Required("protocol") : item).Text;

    private static IReadOnlyList<DataNode> Distinct(DataNode list, Func<DataNode, string> nameOf, string what)
    {
        var (items, seen) = (OneOrMany(list), new HashSet<string>());
        return items.Count == 0 ? throw list.Error($"'{list.Key}' is empty")
            : items.FirstOrDefault(item => !seen.Add(nameOf(item))) is { } twin
                ? throw twin.Error($"the {what} '{nameOf(twin)}' is given twice")
            : items;
    }

    private static DataNode Single(string key, DataNode source, string? text = null)
    {
        var map = DataNode.Map(source.File, source.Line);
        map.TryAdd(key, source.Line, DataNode.Scalar(source.File, source.Line, text ?? source.Text));
        return map;
    }

    private Study Read(string name)
    {
        var items = root["sweeps"] is { } list
            ? Distinct(list, item => Claim.Slug(item.Required("name").Text), "sweep")
            : [Single("name", root, "all")];
        var study = new Study(
            root["title"]?.Text ?? name,
            engine,
            [.. protocols.Select(NameOfSeries)],
            [.. items.Select(ReadSweep)]
        )
        {
            Notes =
            [
                .. OneOrMany(root["notes"]).Select(note => note.Text),
                .. quick is null
                    ? []
                    : new[] { "This is a quick run, with shorter and fewer simulations than the study calls for." },
            ],
            Metrics = ReadMetrics(),
        };
        return study with
        {
            Claims = [.. root.ItemsOf("claims").Select(item => PaperClaim.Read(item, study))],
            Sweeps = [.. study.Sweeps.Zip(items, Thinned)],
        };
    }

    private Metric[] ReadMetrics()
    {
        if (engine is not SimulateCommand)
        {
            return root["metrics"] is null ? [] : Given();
        }

        string[] usual = ["pdr", "mean_delay_ms", "control_packets"];
        var metrics = root["metrics"] is null
            ? [.. usual.Select(field => Metric.Read(DataNode.Scalar(root.File, root.Line, field)))]
            : Given();
        var trial = CommandLine.Parse(
            App.Commands,
            [engine.Name, Protocols.Presets.All[0].Name, "--links", "A-B"],
            new Terminal(TextWriter.Null, TextWriter.Null, default)
        )!;
        var sample = engine.Run(trial).Json();
        Array.ForEach(metrics, metric => metric.Vet(sample));
        return metrics;

        Metric[] Given() =>
            [
                .. Distinct(root.Required("metrics"), item => Claim.Slug(Metric.Read(item).Name), "metric")
                    .Select(Metric.Read),
            ];
    }

    private Sweep Thinned(Sweep sweep, DataNode item)
    {
        var known = sweep.Points.Select(point => point.X).ToList();
        var kept = OneOrMany(item["quick"])
            .Select(x =>
                x.Read(text => known.Contains(text) ? text : throw InputException.Unknown("point", text, known))
            )
            .ToList();
        return quick is null || item["quick"] is null
            ? sweep
            : sweep with
            {
                Points = [.. sweep.Points.Where(point => kept.Contains(point.X))],
            };
    }

    private Sweep ReadSweep(DataNode item)
    {
        item.AllowOnly(SweepKeys);
        string parameter =
            item["all-topologies"] is not null ? "network"
            : item["points"] is null ? ""
            : item.Required("vary").Text;
        var given =
            item["all-topologies"] is { } nodes ? Networks(nodes, item)
            : item["points"] is { } list
                ? Distinct(list, ValueOf, "point")
                    .Select(point => (ValueOf(point), point.IsMap ? point : Single(parameter, point)))
            : item["vary"] is null ? [("", DataNode.Map(item.File, item.Line))]
            : throw item.Error("'points' is missing");
        SweepPoint[] points = [.. given.Select(point => ReadPoint(item, parameter, point.Item1, point.Item2))];
        var trials = points[0]
            .Calls.Concat(item["all-topologies"] is null ? points.Skip(1).Select(point => point.Calls[0]) : []);
        foreach (var call in trials)
        {
            Vet(call, item);
        }

        return new(
            item.Required("name").Text,
            parameter,
            item["label"]?.Text ?? parameter,
            item["log"] is { } log && FlagsInYaml.IsOn(log),
            points
        );

        string ValueOf(DataNode point) => (point.IsMap ? point.Required(parameter) : point).Text;
    }

    private IEnumerable<(string, DataNode)> Networks(DataNode nodes, DataNode sweep)
    {
        if (!flags.Contains(NetworkFlags.Request) || (sweep["points"] ?? sweep["vary"]) is not null)
        {
            throw nodes.Error(
                "'all-topologies' stands in place of 'vary' and 'points', and needs the engine check or explore"
            );
        }

        var first = Layered(protocols[0], sweep, "", DataNode.Map(sweep.File, sweep.Line));
        if (!first.Has(NetworkFlags.Request) && !first.Has(NetworkFlags.Flow))
        {
            throw nodes.Error("'all-topologies' needs 'requests' or 'flow', which name its nodes");
        }

        var (protocol, most) = (first.ReadProtocol(), nodes.Integer(2, AllTopologies.MostNodes));
        var template = TopologySurvey.ReadTemplate(first, protocol, first.ReadProperty(protocol));
        return nodes
            .Read(_ => AllTopologies.Scenarios(template, most))
            .Select(scenario => $"{scenario.Topology}")
            .Select(links => (links, Single("links", nodes, links)));
    }

    private SweepPoint ReadPoint(DataNode sweep, string parameter, string x, DataNode point)
    {
        int count = Math.Min(seeds, point["seeds"]?.Integer(1, MostSeeds) ?? seeds);
        runs += count * protocols.Count;
        return runs > MostRuns
            ? throw sweep.Error($"a study may have at most {MostRuns} runs")
            : new(x, count, [.. protocols.Select(series => Layered(series, sweep, parameter, point))]);
    }

    private Call Layered(DataNode series, DataNode sweep, string parameter, DataNode point)
    {
        var call = new Call(engine, stopped);
        call.Give(CommonFlags.Threads, engine is SimulateCommand ? [] : ["1"]);
        Overlay(call, root["with"]);
        Overlay(call, series.IsMap ? series : Single("protocol", series), "name");
        Overlay(call, sweep["with"]);
        bool isOption = FlagsInYaml.Find(flags, parameter) is null;
        Overlay(call, point, isOption ? ["seeds", parameter] : ["seeds"]);
        if (isOption && point[parameter] is { } value)
        {
            Overlay(call, Single(CommonFlags.Set.Name, value, $"{parameter}={value.Text}"));
        }

        Overlay(call, quick?["with"]);
        return call;
    }

    /// <summary>
    /// Settings add up; any other flag replaces an earlier value. Paths become absolute, since workers may start
    /// elsewhere.
    /// </summary>
    private void Overlay(Call call, DataNode? map, params string[] otherKeys)
    {
        if (map is null)
        {
            return;
        }

        var layer = new Call(engine, stopped);
        layer.GiveAll(map, flags, otherKeys);
        foreach (var flag in flags)
        {
            var source = map[flag.Key] ?? map[flag.Name];
            if (layer.Has(flag))
            {
                var values = layer.NamesFile(flag) ? layer.Paths(flag).Select(Path.GetFullPath) : layer.Texts(flag);
                call.Give(flag, flag.ValueName.Contains('=') ? call.Texts(flag).Concat(values) : values, source);
            }
            else if (source is not null)
            {
                call.Withdraw(flag);
            }
        }
    }

    private void Vet(Call call, DataNode sweep)
    {
        try
        {
            engine.Run(call.Copy());
        }
        catch (InputException wrong) when (!wrong.Message.StartsWith(sweep.File + ":", StringComparison.Ordinal))
        {
            throw sweep.Error(wrong.Message);
        }
        catch (Exception failure) when (failure is not InputException)
        {
            // It was stopped, or has a fault that its run will report without holding up the others.
        }
    }
}
