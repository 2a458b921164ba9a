using System.Text.Json.Nodes;
using Manet.Sim;

namespace Manet.Runner;

/// <summary>A simulation's result, for people and for scripts.</summary>
public sealed class SimulationAnswer : Answer
{
    private const int MostLoopsInText = 3;
    private const int MostLoopsInJson = 100;

    private readonly Protocol protocol;
    private readonly string radio;
    private readonly long seed;
    private readonly NodeNames names;
    private readonly VerdictAnswer? judged;

    internal SimulationAnswer(
        Protocol protocol,
        string radio,
        long seed,
        NodeNames names,
        SimulationResult result,
        VerdictAnswer? judged
    )
        : base(judged?.Outcome ?? result.Outcome, judged?.Summary ?? result.Summary)
    {
        this.judged = judged;
        TraceFile = judged?.TraceFile;
        this.protocol = protocol;
        this.radio = radio;
        this.seed = seed;
        this.names = names;
        Result = result;
    }

    /// <summary>Every figure of the run.</summary>
    public SimulationResult Result { get; }

    /// <inheritdoc/>
    public override Verdict? Verdict => judged?.Verdict;

    /// <inheritdoc/>
    public override bool IsVerdict => HasProperty;

    internal bool HasProperty { get; init; }

    /// <summary>The page and the capture, if they were written.</summary>
    internal IReadOnlyList<string> Written { get; init; } = [];

    internal override string Appendix => string.Concat(Written.Select(path => $"\nwrote {path}"));

    internal override string Body =>
        $"{string.Join(' ', protocol.Settings.Prepend(protocol.Name))}: {Result.Nodes} nodes, "
        + $"{Result.Flows.Count} flows, {Result.Duration.TotalSeconds} s, {radio} radio, seed {seed}\n\n"
        + TextTable.Of(Rows(), "  ")
        + (HasProperty ? "\n" + (judged?.Body ?? $"{Spelling.Of(Outcome)}: loop-free: {Summary}") : "");

    /// <inheritdoc/>
    public override JsonObject ToJson()
    {
        var json = Figures();
        foreach (var (field, value) in judged?.ToJson() ?? [])
        {
            json[field] = value?.DeepClone();
        }

        return json;
    }

    private JsonObject Figures() =>
        new()
        {
            ["protocol"] = protocol.Name,
            ["settings"] = JsonOutput.Strings(protocol.Settings),
            ["radio"] = radio,
            ["seed"] = seed,
            ["nodes"] = Result.Nodes,
            ["network"] = JsonOutput.Of(Result.Network, Result.Network.ToString()),
            ["verdict"] = Spelling.Of(Result.Outcome),
            ["doubt"] = Result.Doubt,
            ["duration"] = Result.Duration.TotalSeconds,
            ["sent"] = Result.Sent,
            ["delivered"] = Result.Delivered,
            ["dropped"] = Result.Dropped,
            ["queued"] = Result.Queued,
            ["unaccounted"] = Result.Unaccounted,
            ["duplicates"] = Result.Duplicates,
            ["drops"] = Map(Result.Drops, count => count),
            ["pdr"] = Rounded(Result.DeliveryRatio),
            ["mean_delay_ms"] = Rounded(Result.MeanDelayMs),
            ["median_delay_ms"] = Rounded(Result.MedianDelayMs),
            ["p95_delay_ms"] = Rounded(Result.P95DelayMs),
            ["mean_hops"] = Rounded(Result.MeanHops),
            ["delivered_bytes"] = Result.DeliveredBytes,
            ["throughput_kbps"] = Rounded(Result.ThroughputKbps),
            ["control_packets"] = Result.ControlPackets,
            ["control_bytes"] = Result.ControlBytes,
            ["control_received"] = Result.ControlReceived,
            ["control_by_kind"] = Map(Result.ControlByKind, ToJson),
            ["routing_load"] = Rounded(Result.RoutingLoad),
            ["data_transmissions"] = Result.DataTransmissions,
            ["header_bytes"] = Result.HeaderBytes,
            ["frames"] = Result.Frames,
            ["frames_by_kind"] = Map(Result.FramesByKind, ToJson),
            ["mac_load"] = Rounded(Result.MacLoad),
            ["mac_retries"] = Result.MacRetries,
            ["collisions"] = Result.Collisions,
            ["energy_j"] = Rounded(Result.Energy.Total),
            ["energy_transmit_j"] = Rounded(Result.Energy.Transmit),
            ["energy_receive_j"] = Rounded(Result.Energy.Receive),
            ["energy_idle_j"] = Rounded(Result.Energy.Idle),
            ["notes"] = Map(Result.Notes, count => count),
            ["route_changes"] = Result.RouteChanges,
            ["loops"] = Result.Loops.Count,
            ["loop_seconds"] = Rounded(Result.LoopSeconds),
            ["longest_loop_seconds"] = Rounded(Result.LongestLoopSeconds),
            ["lost_in_loops"] = Result.LostInLoops,
            ["starved_requests"] = Result.StarvedRequests,
            ["first_loops"] = new JsonArray([.. Result.Loops.Take(MostLoopsInJson).Select(ToJson)]),
            ["flows"] = new JsonArray([.. Result.Flows.Select(ToJson)]),
        };

    private static double Rounded(double value) => Math.Round(value, 6);

    private static string Listed<T>(IReadOnlyDictionary<string, T> parts, Func<T, long> count) =>
        parts.Count == 0 ? "" : $" ({string.Join(", ", parts.Select(part => $"{part.Key} {count(part.Value)}"))})";

    private static JsonObject Map<T>(IReadOnlyDictionary<string, T> parts, Func<T, JsonNode> convert)
    {
        var map = new JsonObject();
        foreach (var (name, part) in parts)
        {
            map[name] = convert(part);
        }

        return map;
    }

    private static JsonNode ToJson(Volume volume) =>
        new JsonObject { ["packets"] = volume.Packets, ["bytes"] = volume.Bytes };

    private List<string[]> Rows()
    {
        var energy = Result.Energy;
        List<string[]> rows = [];
        Add("network", $"at the start, {Result.Network}");
        Add(
            "delivered",
            $"{Result.Delivered} of {Result.Sent} packets ({Result.DeliveryRatio * 100:0.0}%), "
                + $"{Result.ThroughputKbps:0.0} kb/s, {Result.MeanHops:0.00} hops on average"
        );
        Add("dropped", $"{Result.Dropped}{Listed(Result.Drops, count => count)}");
        Add("still queued", $"{Result.Queued}");
        Add(
            "unaccounted",
            $"{Result.Unaccounted}: the protocol neither forwarded, delivered, dropped nor buffered them",
            when: Result.Unaccounted > 0
        );
        Add(
            "delay",
            $"mean {Result.MeanDelayMs:0.00} ms, median {Result.MedianDelayMs:0.00} ms, "
                + $"95th percentile {Result.P95DelayMs:0.00} ms",
            when: Result.Delivered > 0
        );
        Add(
            "control",
            $"{Result.ControlPackets} packets{Listed(Result.ControlByKind, volume => volume.Packets)}, "
                + $"{Result.ControlBytes} bytes"
        );
        Add(
            "storm",
            "routing messages multiplied until the radio's storm-limit discarded them; "
                + "use the ns3 or ns2 radio for figures",
            when: Result.Notes.ContainsKey(IdealRadio.StormNote)
        );
        Add("off route", $"{Result.StrayPacket}", when: Result.StrayPacket is not null);
        Add(
            "frames",
            $"{Result.Frames}{Listed(Result.FramesByKind, volume => volume.Packets)}, "
                + $"{Result.MacRetries} retries, {Result.Collisions} collisions"
        );
        Add(
            "load",
            $"{Result.RoutingLoad:0.00} routing packets and {Result.MacLoad:0.00} MAC frames for each delivered packet",
            when: Result.Delivered > 0
        );
        Add(
            "energy",
            $"{energy.Total:0.0} J (sending {energy.Transmit:0.0}, receiving {energy.Receive:0.0}, "
                + $"idle {energy.Idle:0.0})",
            when: energy.Total > 0
        );
        Add("routes", $"{Result.RouteChanges} changes{Listed(Result.Notes, count => count)}");
        Add(
            "starved",
            $"{Result.StarvedRequests} requests timed out although a path existed",
            when: Result.StarvedRequests > 0
        );
        Add(
            "loops",
            Result.Loops.Count == 0
                ? "0"
                : $"{Result.Loops.Count}, lasting {Result.LoopSeconds:0.###} s in all and "
                    + $"{Result.LongestLoopSeconds:0.###} s at most; "
                    + $"{Result.LostInLoops} packets entered one and were lost"
        );
        foreach (var loop in Result.Loops.Take(MostLoopsInText))
        {
            string cycle = names.Path(loop.Members.Add(loop.Members[0]));
            Add("", $"at {loop.Formed.TotalSeconds:0.000} s, for destination {names[loop.Destination]}: {cycle}");
        }

        return rows;

        void Add(string label, string text, bool when = true)
        {
            if (when)
            {
                rows.Add([label, text]);
            }
        }
    }

    private JsonNode ToJson(RoutingLoop loop) =>
        new JsonObject
        {
            ["destination"] = names[loop.Destination],
            ["members"] = JsonOutput.Strings(loop.Members.Select(member => names[member])),
            ["formed"] = loop.Formed.TotalSeconds,
            ["ended"] = loop.Ended?.TotalSeconds,
        };

    private JsonNode ToJson(FlowResult flow) =>
        new JsonObject
        {
            ["source"] = names[flow.Flow.Source],
            ["destination"] = names[flow.Flow.Destination],
            ["sent"] = flow.Sent,
            ["delivered"] = flow.Delivered,
            ["mean_delay_ms"] = Rounded(flow.MeanDelayMs),
        };
}
