namespace Manet.Model;

/// <summary>The trace file. It has one event on each line, so that a kept trace reads well in a diff.</summary>
internal static class TraceJson
{
    private const string Format = "manet-trace";

    // Version 2 adds costs, daemons, and changes that are unlimited or confined. A trace with none of these is written
    // as version 1, which older releases open.
    private const int Version = 2;

    public static string Write(Trace trace)
    {
        var names = trace.Scenario.Names;
        string daemons = trace.Daemons is { } setting ? DaemonTraceJson.Write(setting) : "";
        return $$"""
            {
              "format": "{{Format}}",
              "version": {{(FitsVersion1(trace) ? 1 : Version)}},
              "protocol": {{JsonText.Quote(trace.ProtocolName)}},
              "settings": {{List(trace.Settings.Select(JsonText.Quote))}},
              "property": {{JsonText.Quote(trace.PropertyName)}},
              "finding": {{JsonText.Quote(trace.Finding)}},
              "found_by": {{JsonText.Quote(trace.FoundBy)}},{{daemons}}
              "scenario": {
                {{string.Join(",\n    ", Fields(trace.Scenario))}}
              },
              "delays": {{(trace.Delays is var (least, most) ? List([$"\"{least}\"", $"\"{most}\""]) : "null")}},
              "cycle_start": {{(trace.CycleStart is { } start ? $"{start}" : "null")}},
              "events": [{{string.Join(",", trace.Events.Select(happening => "\n    " + Write(happening, names)))}}
              ]
            }

            """;
    }

    /// <summary>Whether a file looks like a trace, sound or not.</summary>
    public static bool IsTrace(TextFile file) =>
        file.Text.AsSpan().TrimStart().StartsWith('{') && file.Text.Contains($"\"{Format}\"", StringComparison.Ordinal);

    public static Trace Read(TextFile file)
    {
        var root = JsonText.Parse(file);
        if (!root.IsMap || root["format"]?.Text != Format)
        {
            throw root.Error($"this is not a trace: it lacks \"format\": \"{Format}\". Write one with --out");
        }

        if (root.Required("version").Integer(1, int.MaxValue) > Version)
        {
            root.RequireVersion(Version);
        }

        root.AllowOnly(
            "format",
            "version",
            "protocol",
            "settings",
            "property",
            "finding",
            "found_by",
            "daemons",
            "scenario",
            "delays",
            "cycle_start",
            "events"
        );
        var scenario = ReadScenario(root.Required("scenario"));
        var daemons = root["daemons"] is { } setting ? DaemonTraceJson.ReadSetting(setting, scenario.Names) : null;
        Func<DataNode, NodeNames, NetworkEvent> readEvent = daemons is null ? ReadEvent : DaemonTraceJson.ReadEvent;
        ValueList<NetworkEvent> events =
        [
            .. root.Required("events").Items.Select(item => readEvent(item, scenario.Names)),
        ];
        return new(
            root.Required("protocol").Text,
            [.. root.ItemsOf("settings").Select(item => item.Text)],
            scenario,
            root.Required("property").Text,
            events
        )
        {
            CycleStart = root["cycle_start"]?.Integer(0, events.Count - 1),
            Delays = root["delays"] is { } delays ? ReadDelays(delays) : null,
            Daemons = daemons,
            FoundBy = root["found_by"]?.Text ?? "",
            Finding = root["finding"]?.Text ?? "",
        };
    }

    private static bool FitsVersion1(Trace trace) =>
        trace
            is {
                Daemons: null,
                Scenario:
                {
                    Topology.Costs.Stated.IsEmpty: true,
                    ChangingLinks.IsEmpty: true,
                    BreaksOnly: false,
                    Bounds.Changes: not Bounds.Unlimited,
                },
            };

    private static string List(IEnumerable<string> items) => $"[{string.Join(", ", items)}]";

    private static IEnumerable<string> Fields(Scenario scenario)
    {
        var topology = scenario.Topology;
        var costs =
            from sender in topology.Costs.Stated
            from link in sender.Value
            select List([Name(sender.Key), Name(link.Key), LinkCosts.Text(link.Value)]);
        var bounds =
            from budget in Enum.GetValues<Budget>()
            where scenario.Bounds[budget] > 0
            let text = scenario.Bounds.Text(budget)
            select $"\"{Spelling.Of(budget)}\": {(text == Bounds.UnlimitedText ? JsonText.Quote(text) : text)}";
        var changing = scenario.ChangingLinks.Select(link => Pair(link.One, link.Another));
        var withheld = scenario.WithheldAtStart.Select(node => List([Name(node.Key), $"{node.Value}"]));
        string?[] fields =
        [
            $"\"nodes\": {List(scenario.Names.Ids.Select(Name))}",
            $"\"links\": {Links(twoWay: true)}",
            $"\"one_way_links\": {Links(twoWay: false)}",
            costs.Any() ? $"\"costs\": {List(costs)}" : null,
            $"\"requests\": {Pairs(scenario.Requests)}",
            $"\"flows\": {Pairs(scenario.Flows)}",
            $"\"bounds\": {{{string.Join(", ", bounds)}}}",
            changing.Any() ? $"\"changing\": {List(changing)}" : null,
            scenario.BreaksOnly ? "\"breaks_only\": true" : null,
            $"\"order\": \"{Spelling.Of(scenario.Order)}\"",
            $"\"start\": \"{Spelling.Of(scenario.Start)}\"",
            withheld.Any() ? $"\"withheld_at_start\": {List(withheld)}" : null,
        ];
        return fields.OfType<string>();

        string Name(NodeId node) => JsonText.Quote(scenario.Names[node]);

        string Pair(NodeId one, NodeId another) => List([Name(one), Name(another)]);

        string Pairs(ValueList<Request> pairs) => List(pairs.Select(pair => Pair(pair.Source, pair.Destination)));

        string Links(bool twoWay) =>
            List(topology.Links.Where(link => link.TwoWay == twoWay).Select(link => Pair(link.From, link.To)));
    }

    private static string Write(NetworkEvent happening, NodeNames names)
    {
        string?[] fields =
        [
            $"\"event\": \"{Spelling.Of(happening.Kind)}\"",
            $"\"node\": {JsonText.Quote(names[happening.Node])}",
            happening.Peer.IsNone ? null : $"\"peer\": {JsonText.Quote(names[happening.Peer])}",
            happening.TimerName is { } timer ? $"\"timer\": {JsonText.Quote(timer)}" : null,
            happening.TimerTag == 0 ? null : $"\"tag\": {happening.TimerTag}",
            happening.Position == 0 ? null : $"\"overtakes\": {happening.Position}",
            happening.Withheld == 0 ? null : $"\"withheld\": {happening.Withheld}",
            happening.At is { } at ? $"\"at\": \"{at}\"" : null,
            happening.Disruption is { } disruption ? DaemonTraceJson.Write(happening.Kind, disruption) : null,
            happening.MessageText is { } message ? $"\"message\": {JsonText.Quote(message)}" : null,
        ];
        return $"{{{string.Join(", ", fields.OfType<string>())}}}";
    }

    private static Scenario ReadScenario(DataNode scenario)
    {
        scenario.AllowOnly(
            "nodes",
            "links",
            "one_way_links",
            "costs",
            "requests",
            "flows",
            "bounds",
            "changing",
            "breaks_only",
            "order",
            "start",
            "withheld_at_start"
        );
        var builder = new TopologyBuilder(scenario.File);
        foreach (var node in scenario.Required("nodes").Items)
        {
            builder.Declare(node.Text, node.Line);
        }

        var names = builder.Build().Names;
        foreach (var link in scenario.ItemsOf("links").Concat(scenario.ItemsOf("one_way_links")))
        {
            var (from, to) = ReadPair(link, names);
            builder.Link(
                names[from],
                names[to],
                link.Line,
                twoWay: link.Key.Equals("links", StringComparison.OrdinalIgnoreCase)
            );
        }

        return new(scenario.ItemsOf("costs").Aggregate(builder.Build(), WithCost))
        {
            Requests = [.. scenario.ItemsOf("requests").Select(pair => ReadPair(pair, names))],
            Flows = [.. scenario.ItemsOf("flows").Select(pair => ReadPair(pair, names))],
            Bounds = (scenario["bounds"]?.Fields ?? []).Aggregate(default(Bounds), WithBound),
            ChangingLinks =
            [
                .. scenario
                    .ItemsOf("changing")
                    .Select(pair => ReadPair(pair, names))
                    .Select(ends => (ends.Source, ends.Destination)),
            ],
            BreaksOnly = scenario["breaks_only"]?.Read(ParseTruth) ?? false,
            Order = scenario["order"]?.Read(text => Spelling.Parse<DeliveryOrder>("order", text)) ?? default,
            Start = scenario["start"]?.Read(text => Spelling.Parse<StartState>("start", text)) ?? default,
            WithheldAtStart = scenario
                .ItemsOf("withheld_at_start")
                .Aggregate(default(NodeMap<int>), (masks, item) =>
                    item.Items is [var node, var mask]
                        ? masks.Set(node.Read(names.Find), mask.Integer(int.MinValue, int.MaxValue))
                        : throw item.Error("each of 'withheld_at_start' is a list of a node and a number")
                ),
        };
    }

    private static Bounds WithBound(Bounds bounds, DataNode bound)
    {
        var budget = bound.Read(_ => Spelling.Parse<Budget>("bound", bound.Key));
        bool isUnlimited = budget == Budget.Changes && bound.Text == Bounds.UnlimitedText;
        return bounds.With(budget, isUnlimited ? Bounds.Unlimited : bound.Integer(0, int.MaxValue));
    }

    private static bool ParseTruth(string text) =>
        bool.TryParse(text, out bool truth) ? truth : throw new InputException($"'{text}' is neither true nor false");

    private static Topology WithCost(Topology topology, DataNode item) =>
        item.Items is [var from, var to, var cost] && from.Text != to.Text
            ? topology.WithCost(
                from.Read(topology.Names.Find),
                to.Read(topology.Names.Find),
                cost.Read(LinkCosts.Parse),
                twoWay: false
            )
            : throw item.Error("each of 'costs' is a list of two different nodes and a number");

    private static Request ReadPair(DataNode pair, NodeNames names) =>
        pair.Items is [var one, var another] && one.Text != another.Text
            ? new(one.Read(names.Find), another.Read(names.Find))
            : throw pair.Error($"each of '{pair.Key}' is a list of two different nodes");

    private static DelayRange ReadDelays(DataNode delays) =>
        delays.Items is [var least, var most] && least.Read(ParseTime) <= most.Read(ParseTime)
            ? new(least.Read(ParseTime), most.Read(ParseTime))
            : throw delays.Error("'delays' is a list of the least and the greatest delay, such as [\"1ms\", \"40ms\"]");

    public static Duration ParseTime(string text) =>
        Duration.TryParse(text, out var time) ? time : throw new InputException($"'{text}' is not a time such as 1.5s");

    private static NetworkEvent ReadEvent(DataNode item, NodeNames names)
    {
        item.AllowOnly("event", "node", "peer", "timer", "tag", "overtakes", "withheld", "at", "message");
        var kind = item.Required("event").Read(text => Spelling.Parse<EventKind>("event", text));
        var peer = kind is EventKind.Timer or EventKind.Reboot ? item["peer"] : item.Required("peer");
        return new(kind, item.Required("node").Read(names.Find), peer?.Read(names.Find) ?? NodeId.None)
        {
            TimerName = kind == EventKind.Timer ? item.Required("timer").Text : null,
            TimerTag = item["tag"]?.Integer(int.MinValue, int.MaxValue) ?? 0,
            Position = item["overtakes"]?.Integer(0, int.MaxValue) ?? 0,
            Withheld = item["withheld"]?.Integer(int.MinValue, int.MaxValue) ?? 0,
            At = item["at"]?.Read(ParseTime),
            MessageText = item["message"]?.Text,
        };
    }
}
