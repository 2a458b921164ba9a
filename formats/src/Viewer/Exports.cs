using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Manet.Formats;

/// <summary>
/// A trace in other tools' formats. Nodes are n0, n1 and so on there, so a user's name is only ever a label.
/// </summary>
internal static class Exports
{
    private static readonly JsonSerializerOptions Indented = new()
    {
        WriteIndented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    /// <summary>A sequence diagram of the nodes that take part.</summary>
    public static string Mermaid(Animation animation)
    {
        int[] actors =
        [
            .. animation
                .Frames.SelectMany(frame => new[] { frame.Node, frame.Arrival?.From ?? frame.Node })
                .Select(node => node.Index)
                .DefaultIfEmpty()
                .Distinct()
                .Order(),
        ];
        List<string> lines =
        [
            "sequenceDiagram",
            "  autonumber",
            .. actors.Select(node => $"  participant n{node} as {Escape(animation.Names[new NodeId(node)])}"),
        ];
        foreach (var (index, frame) in animation.Frames.Index())
        {
            if (index == animation.CycleStart)
            {
                lines.Add("  loop for ever");
            }

            var from = frame.Arrival?.From ?? frame.Node;
            string arrow = frame.Arrival switch
            {
                null => "-->>",
                { IsLost: true } => "-x",
                _ => "->>",
            };
            lines.Add($"  n{from.Index}{arrow}n{frame.Node.Index}: {Escape(frame.Arrival?.Text ?? frame.Label)}");
        }

        lines.AddRange(animation.CycleStart is null ? [] : ["  end"]);
        return string.Join("\n", [.. lines, $"  Note over n{actors[0]},n{actors[^1]}: {Escape(animation.Ending)}", ""]);

        static string Escape(string text) =>
            string.Concat(
                text.Select(letter =>
                    letter > 127 || char.IsAsciiLetterOrDigit(letter) || " (),.-_".Contains(letter)
                        ? $"{letter}"
                        : $"#{(int)letter};"
                )
            );
    }

    /// <summary>
    /// The last state: links in grey, next hops for the destination as arrows, and the violation in red.
    /// </summary>
    public static string Graphviz(Animation animation)
    {
        var end = animation.Snapshots().Last();
        var culprits = animation.Violation?.Nodes ?? default;
        var nodes =
            from node in animation.Names.Ids
            let ring = node == animation.Destination ? ", peripheries=2" : ""
            let colour = culprits.Contains(node) ? ", color=red" : ""
            select $"  n{node} [label={Quote(animation.Names[node])}{ring}{colour}];";
        var links =
            from link in end.Links.Links
            let cost = animation.CostLabel(link.From, link.To)
            let label = cost is null ? "" : $", label={Quote(cost)}"
            select $"  n{link.From} -> n{link.To} [color=gray, dir={(link.TwoWay ? "none" : "forward")}{label}];";
        var hops =
            from node in animation.Names.Ids
            from next in end.NextHops[node][animation.Destination]
            let colour = culprits.Contains(node) && culprits.Contains(next) ? "red" : "blue"
            select $"  n{node} -> n{next} [color={colour}, penwidth=2, constraint=false];";
        return string.Join(
            "\n",
            [
                "digraph trace {",
                $"  label={Quote(animation.Ending)};",
                "  rankdir=LR;",
                .. nodes,
                .. links,
                .. hops,
                "}",
                "",
            ]
        );

        static string Quote(string text) =>
            $"\"{text.Replace("&", "&amp;").Replace("\\", "\\\\").Replace("\"", "\\\"")}\"";
    }

    /// <summary>The Informal Trace Format of Apalache and Quint: every state in full.</summary>
    public static string Itf(Animation animation)
    {
        var names = animation.Names;
        var trace = new JsonObject
        {
            ["#meta"] = new JsonObject
            {
                ["format"] = "ITF",
                ["source"] = animation.Setting,
                ["description"] = animation.Ending,
                ["varTypes"] = new JsonObject
                {
                    ["event"] = "Str",
                    ["links"] = "Set(<<Str, Str>>)",
                    ["next_hops"] = "Str -> (Str -> Str)",
                    ["tables"] = "Str -> Set({ table: Str, key: Str, value: Str })",
                },
            },
            ["vars"] = new JsonArray("event", "links", "next_hops", "tables"),
            ["states"] = new JsonArray([.. animation.Snapshots().Select(State)]),
        };
        if (animation.Start.Concat(animation.Frames).Any(frame => frame.Hops.Any(hop => hop.Next.Count > 1)))
        {
            AddVariable("all_next_hops", "Str -> (Str -> Set(Str))", snapshot =>
                ByNode(node =>
                    Tagged(
                        "#map",
                        snapshot
                            .NextHops[node]
                            .Select(hop => new JsonArray(
                                names[hop.Key],
                                Tagged("#set", hop.Value.Select(next => (JsonNode)names[next]))
                            ))
                    )
                )
            );
        }

        // The format has no fractions, so a cost is text.
        if (!animation.Costs.Stated.IsEmpty)
        {
            AddVariable("costs", "Str -> (Str -> Str)", _ =>
                ByNode(node =>
                    Tagged(
                        "#map",
                        animation
                            .Costs.Stated[node]
                            .Select(link => new JsonArray(names[link.Key], LinkCosts.Text(link.Value)))
                    )
                )
            );
        }

        if (animation.CycleStart is { } start)
        {
            trace["loop"] = start;
        }

        return trace.ToJsonString(Indented) + "\n";

        JsonObject State(Snapshot snapshot, int index) =>
            new()
            {
                ["#meta"] = new JsonObject { ["index"] = index },
                ["event"] = index == 0 ? "start" : animation.Frames[index - 1].Text,
                ["links"] = Tagged(
                    "#set",
                    names.Ids.SelectMany(node =>
                        snapshot.Links.Neighbours(node).Select(hearer => Tagged("#tup", [names[node], names[hearer]]))
                    )
                ),
                ["next_hops"] = ByNode(node =>
                    Tagged(
                        "#map",
                        snapshot.NextHops[node].Select(hop => new JsonArray(names[hop.Key], names[hop.Value[0]]))
                    )
                ),
                ["tables"] = ByNode(node =>
                    Tagged(
                        "#set",
                        snapshot
                            .Rows[node]
                            .Select(row => new JsonObject
                            {
                                ["table"] = row.Table,
                                ["key"] = row.Key,
                                ["value"] = row.Value,
                            })
                    )
                ),
            };

        void AddVariable(string name, string type, Func<Snapshot, JsonNode> value)
        {
            trace["#meta"]!["varTypes"]![name] = type;
            trace["vars"]!.AsArray().Add((JsonNode)name);
            foreach (var (state, snapshot) in trace["states"]!.AsArray().Zip(animation.Snapshots()))
            {
                state![name] = value(snapshot);
            }
        }

        JsonObject ByNode(Func<NodeId, JsonNode> value) =>
            Tagged("#map", names.Ids.Select(node => new JsonArray(names[node], value(node))));

        static JsonObject Tagged(string tag, IEnumerable<JsonNode> items) =>
            new() { [tag] = new JsonArray([.. items]) };
    }
}
