using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Manet.Runner;

/// <summary>JSON as manet writes it.</summary>
public static class JsonOutput
{
    /// <summary>Indented, with the same line ends on every system.</summary>
    public static string Format(JsonNode json) =>
        json.ToJsonString(
            new JsonSerializerOptions
            {
                WriteIndented = true,
                NewLine = "\n",
                Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
            }
        );

    internal static JsonArray Strings(IEnumerable<string> texts) =>
        new([.. texts.Select(text => JsonValue.Create(text))]);

    /// <summary>The network that a result is about. One of many has only its description.</summary>
    internal static JsonObject Of(NetworkSummary? network, string description) =>
        network is null
            ? new() { ["description"] = description }
            : new()
            {
                ["description"] = description,
                ["nodes"] = network.Nodes,
                ["links"] = network.Links,
                ["one_way_links"] = network.OneWayLinks,
                ["components"] = network.Components,
            };
}
