using System.Text.Json.Nodes;
using Manet.Sim;

namespace Manet.Cli;

/// <summary>A simulation's result, for people and for scripts.</summary>
internal sealed class SimulationReport(
    Protocol protocol,
    string radio,
    long seed,
    NodeNames names,
    SimulationResult result
)
{
    private const int MostLoopsInText = 3;
    private const int MostLoopsInJson = 100;

    public string ToText()
    {
        var energy = result.Energy;
        List<string[]> rows =
        [
            ["network", $"at the start, {result.Network}"],
            [
                "delivered",
                $"{result.Delivered} of {result.Sent} packets ({result.DeliveryRatio * 100:0.0}%), {result.ThroughputKbps:0.0} kb/s, {result.MeanHops:0.00} hops on average",
            ],
            ["dropped", $"{result.Dropped}{Listed(result.Drops, count => count)}"],
            ["still queued", $"{result.Queued}"],
        ];
        AddIf(
            result.Unaccounted > 0,
            "unaccounted",
            $"{result.Unaccounted}: the protocol neither forwarded, delivered, dropped nor buffered them"
        );
        AddIf(
            result.Delivered > 0,
            "delay",
            $"mean {result.MeanDelayMs:0.00} ms, median {result.MedianDelayMs:0.00} ms, 95th percentile {result.P95DelayMs:0.00} ms"
        );
        rows.Add([
            "control",
            $"{result.ControlPackets} packets{Listed(result.ControlByKind, volume => volume.Packets)}, {result.ControlBytes} bytes",
        ]);
        AddIf(
            result.Notes.ContainsKey(IdealRadio.StormNote),
            "storm",
            "routing messages multiplied until the radio's storm-limit discarded them; use the ns3 or ns2 radio for figures"
        );
        AddIf(result.StrayPacket is not null, "off route", result.StrayPacket!);
        rows.Add([
            "frames",
            $"{result.Frames}{Listed(result.FramesByKind, volume => volume.Packets)}, {result.MacRetries} retries, {result.Collisions} collisions",
        ]);
        AddIf(
            result.Delivered > 0,
            "load",
            $"{result.RoutingLoad:0.00} routing packets and {result.MacLoad:0.00} MAC frames for each delivered packet"
        );
        AddIf(
            energy.Total > 0,
            "energy",
            $"{energy.Total:0.0} J (sending {energy.Transmit:0.0}, receiving {energy.Receive:0.0}, idle {energy.Idle:0.0})"
        );
        rows.Add(["routes", $"{result.RouteChanges} changes{Listed(result.Notes, count => count)}"]);
        AddIf(
            result.StarvedRequests > 0,
            "starved",
            $"{result.StarvedRequests} requests timed out although a path existed"
        );
        rows.Add([
            "loops",
            result.Loops.Count == 0
                ? "0"
                : $"{result.Loops.Count}, lasting {result.LoopSeconds:0.###} s in all and {result.LongestLoopSeconds:0.###} s at most; {result.LostInLoops} packets entered one and were lost",
        ]);
        rows.AddRange(
            result
                .Loops.Take(MostLoopsInText)
                .Select(loop =>
                    new[]
                    {
                        "",
                        $"at {loop.Formed.TotalSeconds:0.000} s, for destination {names[loop.Destination]}: {names.Path(loop.Members.Add(loop.Members[0]))}",
                    }
                )
        );
        return $"{string.Join(' ', protocol.Settings.Prepend(protocol.Name))}: {result.Nodes} nodes, {result.Flows.Count} flows, {result.Duration.TotalSeconds} s, {radio} radio, seed {seed}\n\n"
            + TextTable.Of(rows, "  ");

        void AddIf(bool isShown, string label, string text) =>
            rows.AddRange(
                isShown
                    ?
                    [
                        [label, text],
                    ]
                    : []
            );
    }

    public JsonObject ToJson() =>
        new()
        {
            ["protocol"] = protocol.Name,
            ["settings"] = Report.Strings(protocol.Settings),
            ["radio"] = radio,
            ["seed"] = seed,
            ["nodes"] = result.Nodes,
            ["network"] = Report.ToJson(result.Network, result.Network.ToString()),
            ["verdict"] = Spelling.Of(result.Outcome),
            ["doubt"] = result.Doubt,
            ["duration"] = result.Duration.TotalSeconds,
            ["sent"] = result.Sent,
            ["delivered"] = result.Delivered,
            ["dropped"] = result.Dropped,
            ["queued"] = result.Queued,
            ["unaccounted"] = result.Unaccounted,
            ["duplicates"] = result.Duplicates,
            ["drops"] = Map(result.Drops, count => count),
            ["pdr"] = Rounded(result.DeliveryRatio),
            ["mean_delay_ms"] = Rounded(result.MeanDelayMs),
            ["median_delay_ms"] = Rounded(result.MedianDelayMs),
            ["p95_delay_ms"] = Rounded(result.P95DelayMs),
            ["mean_hops"] = Rounded(result.MeanHops),
            ["delivered_bytes"] = result.DeliveredBytes,
            ["throughput_kbps"] = Rounded(result.ThroughputKbps),
            ["control_packets"] = result.ControlPackets,
            ["control_bytes"] = result.ControlBytes,
            ["control_received"] = result.ControlReceived,
            ["control_by_kind"] = Map(result.ControlByKind, ToJson),
            ["routing_load"] = Rounded(result.RoutingLoad),
            ["data_transmissions"] = result.DataTransmissions,
            ["header_bytes"] = result.HeaderBytes,
            ["frames"] = result.Frames,
            ["frames_by_kind"] = Map(result.FramesByKind, ToJson),
            ["mac_load"] = Rounded(result.MacLoad),
            ["mac_retries"] = result.MacRetries,
            ["collisions"] = result.Collisions,
            ["energy_j"] = Rounded(result.Energy.Total),
            ["energy_transmit_j"] = Rounded(result.Energy.Transmit),
            ["energy_receive_j"] = Rounded(result.Energy.Receive),
            ["energy_idle_j"] = Rounded(result.Energy.Idle),
            ["notes"] = Map(result.Notes, count => count),
            ["route_changes"] = result.RouteChanges,
            ["loops"] = result.Loops.Count,
            ["loop_seconds"] = Rounded(result.LoopSeconds),
            ["longest_loop_seconds"] = Rounded(result.LongestLoopSeconds),
            ["lost_in_loops"] = result.LostInLoops,
            ["starved_requests"] = result.StarvedRequests,
            ["first_loops"] = new JsonArray([.. result.Loops.Take(MostLoopsInJson).Select(ToJson)]),
            ["flows"] = new JsonArray([.. result.Flows.Select(ToJson)]),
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

    private JsonNode ToJson(RoutingLoop loop) =>
        new JsonObject
        {
            ["destination"] = names[loop.Destination],
            ["members"] = Report.Strings(loop.Members.Select(member => names[member])),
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
