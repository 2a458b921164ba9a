using System.Text.Json;
using System.Text.Json.Nodes;

namespace Manet.Runner;

/// <summary>A number worked out from a run's JSON output: a sum of fields, perhaps divided by another sum.</summary>
internal sealed record Metric(string Name, string Label, IReadOnlyList<DataNode> Sum, IReadOnlyList<DataNode> Per)
{
    public static readonly string[] Keys = ["name", "label", "sum", "per"];

    public static Metric Read(DataNode item)
    {
        if (!item.IsMap)
        {
            return new(item.Text, item.Text, [item], []);
        }

        item.AllowOnly(Keys);
        var name = item.Required("name");
        return new(
            name.Text,
            (item["label"] ?? name).Text,
            StudyFile.OneOrMany(item["sum"] ?? name),
            StudyFile.OneOrMany(item["per"])
        );
    }

    /// <summary>Null if the run has no such field, or the divisor is zero.</summary>
    public double? Of(JsonObject result) =>
        Per.Count == 0 ? Total(Sum, result)
        : Total(Per, result) is { } divisor and not 0 ? Total(Sum, result) / divisor
        : null;

    /// <summary>Refuses a field that a sample of the engine's output does not have.</summary>
    public void Vet(JsonObject sample)
    {
        foreach (var field in Sum.Concat(Per).Where(field => Find(field.Text, sample) is null))
        {
            var known = sample
                .Where(entry => entry.Value?.GetValueKind() == JsonValueKind.Number)
                .Select(entry => entry.Key);
            throw field.Error(InputException.Unknown("figure", field.Text, known).Message);
        }
    }

    private static double? Total(IReadOnlyList<DataNode> fields, JsonObject result) =>
        fields.Aggregate((double?)0, (sum, field) => sum + Find(field.Text, result));

    /// <summary>A path such as <c>notes.local-repair</c>. Tables of counts leave out their zeros.</summary>
    private static double? Find(string path, JsonObject result)
    {
        string[] steps = path.Split('.');
        var node = result[steps[0]];
        foreach (string step in steps.Skip(1))
        {
            node =
                node is JsonObject table ? table[step] ?? 0
                : node?.ToJsonString() == "0" ? node
                : null;
        }

        return node?.GetValueKind() == JsonValueKind.Number
            ? JsonSerializer.Deserialize<double>(node.ToJsonString())
            : null;
    }
}
