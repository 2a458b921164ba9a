using System.Text.Json;
using System.Text.Json.Nodes;

namespace Manet.Formats;

/// <summary>
/// The viewer: one page that needs no network. Users' text reaches it only as JSON with HTML's characters escaped.
/// </summary>
internal static class HtmlPage
{
    private static readonly string[] Scripts =
    [
        "run.js",
        "layout.js",
        "network.js",
        "chart.js",
        "tables.js",
        "controls.js",
    ];

    public static string Of(Animation animation) =>
        Part("page.html")
            .Replace("/*style*/", Part("page.css"))
            .Replace("/*script*/", string.Concat(Scripts.Select(Part)))
            .Replace("/*animation*/", ToJson(animation).ToJsonString(JsonSerializerOptions.Default));

    private static string Part(string name)
    {
        using var reader = new StreamReader(typeof(HtmlPage).Assembly.GetManifestResourceStream("viewer/" + name)!);
        return reader.ReadToEnd();
    }

    private static JsonArray List<T>(IEnumerable<T> items, Func<T, JsonNode?> convert) =>
        new([.. items.Select(convert)]);

    private static JsonObject ToJson(Animation animation) =>
        new()
        {
            ["setting"] = animation.Setting,
            ["ending"] = animation.Ending,
            ["names"] = List(animation.Names.All, name => name),
            ["destination"] = animation.Destination.Index,
            ["culprits"] = animation.Violation is { } violation ? List(violation.Nodes, node => node.Index) : null,
            ["cycleStart"] = animation.CycleStart,
            ["loops"] = List(animation.Loops, loop => new JsonArray(loop.Event, loop.Destination.Index)),
            ["links"] = List(animation.Links?.Links ?? [], link => new JsonArray(
                link.From.Index,
                link.To.Index,
                link.TwoWay
            )),
            ["costs"] = List(animation.Costs.All, link => new JsonArray(
                link.From.Index,
                link.To.Index,
                animation.CostLabel(link.From, link.To)
            )),
            ["range"] = animation.Space?.Range,
            ["paths"] = animation.Space is var (movement, _)
                ? List(animation.Names.Ids, node =>
                    List(movement.PathOf(node), point => new JsonArray(
                        point.At.TotalSeconds,
                        Math.Round(point.Position.X, 2),
                        Math.Round(point.Position.Y, 2)
                    ))
                )
                : null,
            ["start"] = List(animation.Start, ToJson),
            ["frames"] = List(animation.Frames, ToJson),
        };

    private static JsonObject ToJson(AnimationFrame frame)
    {
        (string Name, JsonNode? Value)[] fields =
        [
            ("node", frame.Node.Index),
            ("text", frame.Text),
            ("label", frame.Label),
            ("at", frame.At?.TotalSeconds),
            ("from", frame.Arrival?.From.Index),
            ("sentIn", frame.Arrival?.SentIn),
            ("lost", frame.Arrival is { IsLost: true } ? true : null),
            ("link", frame.Link is var (peer, isUp) ? new JsonArray(peer.Index, isUp) : null),
            (
                "rows",
                frame.Rows.Count == 0 ? null : List(frame.Rows, row => new JsonArray(row.Table, row.Key, row.After))
            ),
            (
                "hops",
                frame.Hops.Count == 0
                    ? null
                    : List(frame.Hops, hop => List([hop.Destination, .. hop.Next], node => node.Index))
            ),
        ];
        return new(
            fields.Where(field => field.Value is not null).Select(field => KeyValuePair.Create(field.Name, field.Value))
        );
    }
}
