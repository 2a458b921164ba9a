using Manet.Checker;

namespace Manet.Runner;

/// <summary>
/// Reads a study. Every flag of its engine may be given for the study, a protocol, a sweep or a point; the later wins.
/// </summary>
internal sealed class StudyFile
{
    public const int Version = 1;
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
        "protocols",
        "vary",
        "label",
        "log",
        "with",
        "points",
        "quick",
        "all-topologies",
    ];

    /// <summary>The study chooses seeds, threads and networks, and makes and keeps the runs.</summary>
    private static readonly string[] Withheld =
    [
        "seed",
        "threads",
        "out",
        "pcap",
        "html",
        "all-topologies",
        "campaign",
        .. CampaignFlags.ForSlurm.Select(flag => flag.Name),
    ];

    private readonly DataNode root;
    private readonly DataNode? quick;
    private readonly Engine engine;
    private readonly IReadOnlyList<Flag> flags;
    private readonly IReadOnlyList<DataNode> protocols;
    private readonly int seeds;

    // An engine that is told to stop at once still reads and checks all its flags.
    private readonly RunContext stopped;
    private int runs;

    private StudyFile(TextFile file, bool isQuick, int? seedsAsked, RunContext context)
    {
        stopped = new() { CancellationToken = new(canceled: true), Warn = context.Warn };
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
            ?? Engines[0];
        flags = FlagsOf(engine);
        protocols = Distinct(root.Required("protocols"), NameOfSeries, "protocol");
        seeds = !engine.Flags.Contains(CommonFlags.Seed)
            ? 1
            : seedsAsked ?? (quick?["seeds"] ?? root["seeds"])?.Integer(1, Study.MostSeeds) ?? 5;
    }

    public static IReadOnlyList<Engine> Engines => [Engine.Simulate, Engine.Check, Engine.Explore, Engine.Fuzz];

    public static IReadOnlyList<Flag> FlagsOf(Engine engine) =>
        [.. engine.Keys.Where(flag => !Withheld.Contains(flag.Name))];

    public static IReadOnlyList<DataNode> OneOrMany(DataNode? field) =>
        field is null ? []
        : field.IsList ? field.Items
        : [field];

    /// <exception cref="InputException">The file, or a flag of one of its runs, is wrong.</exception>
    public static Study Read(TextFile file, bool isQuick, int? seeds, RunContext context) =>
        new StudyFile(file, isQuick, seeds, context).Read(file.Name);

    private static string NameOfSeries(DataNode item) =>
        (item.IsMap ? item["name"] ?? item[DaemonFlags.Daemon.Key] ?? item.Required("protocol") : item).Text;

    private static IReadOnlyList<DataNode> Distinct(DataNode list, Func<DataNode, string> nameOf, string what)
    {
        var items = OneOrMany(list);
        if (items.Count == 0)
        {
            throw list.Error($"'{list.Key}' is empty");
        }

        HashSet<string> seen = [];
        return items.FirstOrDefault(item => !seen.Add(nameOf(item))) is { } twin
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
            ? Distinct(list, item => Quoting.Slug(item.Required("name").Text), "sweep")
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
        if (engine != Engine.Simulate)
        {
            return root["metrics"] is null ? [] : Given();
        }

        string[] usual = ["pdr", "mean_delay_ms", "control_packets"];
        var metrics = root["metrics"] is null
            ? [.. usual.Select(field => Metric.Read(DataNode.Scalar(root.File, root.Line, field)))]
            : Given();
        var trial = new Invocation(engine, new RunContext());
        trial.Give(CommonFlags.Protocol, [Protocols.Presets.All[0].Name]);
        trial.Give(NetworkFlags.Links, ["A-B"]);
        var sample = engine.Read(trial).Ask().ToJson();
        sample[DaemonSimulationAnswer.RoutedFromField] = 0;
        Array.ForEach(metrics, metric => metric.Vet(sample));
        return metrics;

        Metric[] Given() =>
            [
                .. Distinct(root.Required("metrics"), item => Quoting.Slug(Metric.Read(item).Name), "metric")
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
        string parameter = ParameterOf(item);
        var series = SeriesOf(item);
        SweepPoint[] points =
        [
            .. PointsOf(item, parameter).Select(point => ReadPoint(item, series, parameter, point.X, point.Flags)),
        ];
        var trials = points[0]
            .Invocations.Concat(
                item["all-topologies"] is null ? points.Skip(1).Select(point => point.Invocations[0]) : []
            );
        foreach (var invocation in trials)
        {
            Vet(invocation, item);
        }

        return new(
            item.Required("name").Text,
            parameter,
            item["label"]?.Text ?? parameter,
            item["log"] is { } log && FlagsInYaml.IsOn(log),
            [.. series.Select(NameOfSeries)],
            points
        );
    }

    /// <summary>The study's protocols, or those of them that the sweep names.</summary>
    private IReadOnlyList<DataNode> SeriesOf(DataNode sweep)
    {
        if (sweep["protocols"] is not { } names)
        {
            return protocols;
        }

        return
        [
            .. Distinct(names, item => item.Text, "protocol")
                .Select(item =>
                    item.Read(name =>
                        protocols.FirstOrDefault(series => NameOfSeries(series) == name)
                        ?? throw InputException.Unknown("protocol", name, protocols.Select(NameOfSeries))
                    )
                ),
        ];
    }

    private static string ParameterOf(DataNode sweep)
    {
        if (sweep["all-topologies"] is not null)
        {
            return "network";
        }

        return sweep["points"] is null ? "" : sweep.Required("vary").Text;
    }

    private IEnumerable<(string X, DataNode Flags)> PointsOf(DataNode sweep, string parameter)
    {
        if (sweep["all-topologies"] is { } nodes)
        {
            return Networks(nodes, sweep);
        }

        if (sweep["points"] is { } list)
        {
            return Distinct(list, ValueOf, "point")
                .Select(point => (ValueOf(point), point.IsMap ? point : Single(parameter, point)));
        }

        return sweep["vary"] is null
            ? [("", DataNode.Map(sweep.File, sweep.Line))]
            : throw sweep.Error("'points' is missing");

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

        var first = Layered(SeriesOf(sweep)[0], sweep, "", DataNode.Map(sweep.File, sweep.Line));
        if (!first.Has(NetworkFlags.Request) && !first.Has(NetworkFlags.Flow))
        {
            throw nodes.Error("'all-topologies' needs 'requests' or 'flow', which name its nodes");
        }

        var protocol = first.ReadProtocol();
        int most = nodes.Integer(2, AllTopologies.MostNodes);
        var template = SurveyFlags.ReadTemplate(first, protocol, first.ReadProperty(protocol));
        return nodes
            .Read(_ => AllTopologies.Scenarios(template, most))
            .Select(scenario => $"{scenario.Topology}")
            .Select(links => (links, Single("links", nodes, links)));
    }

    private SweepPoint ReadPoint(
        DataNode sweep,
        IReadOnlyList<DataNode> series,
        string parameter,
        string x,
        DataNode point
    )
    {
        int count = Math.Min(seeds, point["seeds"]?.Integer(1, Study.MostSeeds) ?? seeds);
        runs += count * series.Count;
        return runs > MostRuns
            ? throw sweep.Error($"a study may have at most {MostRuns} runs")
            : new(x, count, [.. series.Select(protocol => Layered(protocol, sweep, parameter, point))]);
    }

    private Invocation Layered(DataNode series, DataNode sweep, string parameter, DataNode point)
    {
        var invocation = new Invocation(engine, stopped);
        if (engine != Engine.Simulate)
        {
            invocation.Give(CommonFlags.Threads, ["1"]);
        }

        Overlay(invocation, root["with"]);
        Overlay(invocation, series.IsMap ? series : Single("protocol", series), "name");
        Overlay(invocation, sweep["with"]);
        bool isOption = FlagsInYaml.Find(flags, parameter) is null;
        Overlay(invocation, point, isOption ? ["seeds", parameter] : ["seeds"]);
        if (isOption && point[parameter] is { } value)
        {
            Overlay(invocation, Single(CommonFlags.Set.Name, value, $"{parameter}={value.Text}"));
        }

        Overlay(invocation, quick?["with"]);
        return invocation;
    }

    /// <summary>
    /// Settings add up; any other flag replaces an earlier value. Paths become absolute, since workers may start
    /// elsewhere.
    /// </summary>
    private void Overlay(Invocation invocation, DataNode? map, params string[] otherKeys)
    {
        if (map is null)
        {
            return;
        }

        var layer = new Invocation(engine, stopped);
        layer.GiveAll(map, flags, otherKeys);
        foreach (var flag in flags)
        {
            var source = map[flag.Key] ?? map[flag.Name];
            if (layer.Has(flag))
            {
                var values = layer.NamesFile(flag)
                    ? layer
                        .Paths(flag)
                        .Select(path => Invocation.IsBareName(flag, path) ? path : Path.GetFullPath(path))
                    : layer.Texts(flag);
                invocation.Give(
                    flag,
                    flag.ValueName.Contains('=') ? invocation.Texts(flag).Concat(values) : values,
                    source
                );
            }
            else if (source is not null)
            {
                invocation.Withdraw(flag);
            }
        }
    }

    private void Vet(Invocation invocation, DataNode sweep)
    {
        try
        {
            engine.Ask(invocation, stopped);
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
