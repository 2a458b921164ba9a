using System.Buffers;
using System.IO.Compression;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Manet.Formats;

/// <summary>
/// The viewer: one page that needs no network. Users' text reaches it only as JSON with HTML's characters escaped.
/// </summary>
internal static class HtmlPage
{
    // A longer animation is compressed. A shorter one stays readable, and can be searched.
    private const int MostPlainBytes = 1 << 20;

    private static readonly string[] Scripts =
    [
        "run.js",
        "layout.js",
        "network.js",
        "chart.js",
        "tables.js",
        "controls.js",
    ];

    public static string Of(Animation animation)
    {
        var json = ToJson(animation);
        string script = string.Concat(Scripts.Select(Part));
        bool isPlain = json.Length <= MostPlainBytes;
        return Part("page.html")
            .Replace("/*style*/", Part("page.css"))
            .Replace(
                "/*script*/",
                isPlain ? script : Part("unpack.js").Replace("/*viewer*/", $"\"{JsonEncodedText.Encode(script)}\"")
            )
            .Replace("/*animation*/", isPlain ? Encoding.UTF8.GetString(json) : $"\"{Compressed(json)}\"");
    }

    private static string Compressed(ReadOnlySpan<byte> json)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, new ZLibCompressionOptions { CompressionLevel = 4 }, leaveOpen: true))
        {
            gzip.Write(json);
        }

        return Convert.ToBase64String(packed.ToArray());
    }

    private static ReadOnlySpan<byte> ToJson(Animation animation)
    {
        var bytes = new ArrayBufferWriter<byte>(4096 + (400 * animation.Frames.Count));
        using (var json = new Utf8JsonWriter(bytes))
        {
            json.WriteStartObject();
            foreach (var (name, value) in SettingOf(animation))
            {
                json.WritePropertyName(name);
                if (value is null)
                {
                    json.WriteNullValue();
                }
                else
                {
                    value.WriteTo(json);
                }
            }

            Write(json, "start", animation.Start);
            Write(json, "frames", animation.Frames);
            json.WriteEndObject();
        }

        return bytes.WrittenSpan;
    }

    private static string Part(string name)
    {
        using var reader = new StreamReader(typeof(HtmlPage).Assembly.GetManifestResourceStream("viewer/" + name)!);
        return reader.ReadToEnd();
    }

    private static JsonArray List<T>(IEnumerable<T> items, Func<T, JsonNode?> convert) =>
        new([.. items.Select(convert)]);

    private static JsonObject SettingOf(Animation animation) =>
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
        };

    private static void Write(Utf8JsonWriter json, string name, IReadOnlyList<AnimationFrame> frames)
    {
        json.WriteStartArray(name);
        foreach (var frame in frames)
        {
            Write(json, frame);
        }

        json.WriteEndArray();
    }

    private static void Write(Utf8JsonWriter json, AnimationFrame frame)
    {
        json.WriteStartObject();
        json.WriteNumber("node"u8, frame.Node.Index);
        json.WriteString("text"u8, frame.Text);
        json.WriteString("label"u8, frame.Label);
        if (frame.At is { } at)
        {
            json.WriteNumber("at"u8, at.TotalSeconds);
        }

        if (frame.Arrival is { } arrival)
        {
            json.WriteNumber("from"u8, arrival.From.Index);
            json.WriteNumber("sentIn"u8, arrival.SentIn);
            if (arrival.IsLost)
            {
                json.WriteBoolean("lost"u8, true);
            }
        }

        if (frame.Link is var (peer, isUp))
        {
            json.WritePropertyName("link"u8);
            new JsonArray(peer.Index, isUp).WriteTo(json);
        }

        WriteLists(json, "rows"u8, frame.Rows, static (json, row) =>
        {
            json.WriteStringValue(row.Table);
            json.WriteStringValue(row.Key);
            json.WriteStringValue(row.After);
        });
        WriteLists(json, "hops"u8, frame.Hops, static (json, hop) =>
        {
            json.WriteNumberValue(hop.Destination.Index);
            foreach (var next in hop.Next)
            {
                json.WriteNumberValue(next.Index);
            }
        });
        json.WriteEndObject();
    }

    /// <summary>Writes a list for each item, or nothing if there are none.</summary>
    private static void WriteLists<T>(
        Utf8JsonWriter json,
        ReadOnlySpan<byte> name,
        IReadOnlyList<T> items,
        Action<Utf8JsonWriter, T> write
    )
    {
        if (items.Count == 0)
        {
            return;
        }

        json.WriteStartArray(name);
        foreach (var item in items)
        {
            json.WriteStartArray();
            write(json, item);
            json.WriteEndArray();
        }

        json.WriteEndArray();
    }
}
