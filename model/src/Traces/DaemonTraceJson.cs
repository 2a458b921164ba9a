namespace Manet.Model;

/// <summary>The parts of the trace file that only a trace of real daemons has.</summary>
internal static class DaemonTraceJson
{
    public static string Write(DaemonSetting setting) =>
        $$"""

              "daemons": {
                "nodes": [{{string.Join(", ", setting.Daemons.Select(JsonText.Quote))}}],
                "versions": [{{string.Join(", ", setting.Versions.Select(JsonText.Quote))}}],
                "seed": {{setting.Seed}},
                "duration": "{{setting.Duration}}",
                "within": {{(setting.Within is { } within ? $"\"{within}\"" : "null")}},
                "digest": {{JsonText.Quote(setting.Digest)}}
              },
            """;

    public static string Write(EventKind kind, Disruption disruption) =>
        $"\"lasts\": \"{disruption.Lasts}\", "
        + kind switch
        {
            EventKind.Reboot => $"\"clean\": {(disruption.IsClean ? "true" : "false")}",
            EventKind.Lose => $"\"percent\": {disruption.Percent}",
            _ => $"\"delay\": \"{disruption.Delay}\"",
        };

    public static DaemonSetting ReadSetting(DataNode map, NodeNames names)
    {
        map.AllowOnly("nodes", "versions", "seed", "duration", "within", "digest");
        var nodes = map.Required("nodes");
        if (nodes.Items.Count != names.Count)
        {
            throw nodes.Error($"'nodes' names {nodes.Items.Count} daemons, but the scenario has {names.Count} nodes");
        }

        return new(
            [.. nodes.Items.Select(item => item.Text)],
            map["seed"]?.Integer(0, int.MaxValue) ?? 1,
            map.Required("duration").Read(TraceJson.ParseTime)
        )
        {
            Within = map["within"]?.Read(TraceJson.ParseTime),
            Versions = [.. map.ItemsOf("versions").Select(item => item.Text)],
            Digest = map["digest"]?.Text ?? "",
        };
    }

    public static NetworkEvent ReadEvent(DataNode item, NodeNames names)
    {
        var kind = item.Required("event").Read(text => Spelling.Parse<EventKind>("event", text));
        string[] keys = kind switch
        {
            EventKind.LinkUp or EventKind.LinkDown => ["peer"],
            EventKind.Reboot => ["lasts", "clean"],
            EventKind.Lose => ["peer", "lasts", "percent"],
            EventKind.Receive => ["peer", "lasts", "delay"],
            _ => throw item.Error("an event of daemons is link-up, link-down, reboot, lose or receive"),
        };
        item.AllowOnly(["event", "node", "at", .. keys]);
        var node = item.Required("node").Read(names.Find);
        var peer = kind == EventKind.Reboot ? NodeId.None : item.Required("peer").Read(names.Find);
        return new(kind, node, peer != node ? peer : throw item.Error("the node is its own peer"))
        {
            At = item.Required("at").Read(TraceJson.ParseTime),
            Disruption = keys.Contains("lasts") ? ReadDisruption(item, kind) : null,
        };
    }

    private static Disruption ReadDisruption(DataNode item, EventKind kind) =>
        new(item.Required("lasts").Read(TraceJson.ParseTime))
        {
            IsClean = item["clean"]?.Text switch
            {
                "true" => true,
                "false" or null => false,
                _ => throw item.Error("'clean' takes true or false"),
            },
            Percent = item["percent"]?.Integer(1, 100) ?? 100,
            Delay = kind == EventKind.Receive ? item.Required("delay").Read(TraceJson.ParseTime) : Duration.Zero,
        };
}
