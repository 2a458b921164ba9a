using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Manet.Runner;

/// <summary>
/// What a claim says of one number of its engine's JSON output: <c>9</c>, or a comparison such as <c>&gt;= 0.9</c>.
/// </summary>
internal sealed record PinnedFigure(DataNode Source, string Comparison, double Value)
{
    private static readonly string[] Comparisons = ["<=", ">=", "<", ">", "=", ""];

    public static PinnedFigure Read(DataNode field)
    {
        string text = field.Text.Trim();
        string comparison = Comparisons.First(sign => text.StartsWith(sign, StringComparison.Ordinal));
        return
            double.TryParse(
                text[comparison.Length..].Replace("_", ""),
                NumberStyles.Float,
                CultureInfo.InvariantCulture,
                out double value
            ) && double.IsFinite(value)
            ? new(field, comparison, value)
            : throw field.Error($"'{field.Key}' takes a number, or a comparison in quotes such as \">= 0.9\"");
    }

    /// <summary>How the output differs; null if it does not.</summary>
    public string? Mismatch(JsonObject output)
    {
        string name = Source.Key.ToLowerInvariant();
        if (
            !output.TryGetPropertyValue(name, out var figure)
            || figure?.GetValueKind() is not (JsonValueKind.Number or null)
        )
        {
            throw Source.Error(
                InputException
                    .Unknown(
                        "figure",
                        name,
                        output
                            .Where(field => field.Value?.GetValueKind() == JsonValueKind.Number)
                            .Select(field => field.Key)
                    )
                    .Message
            );
        }

        double actual = figure is null ? double.NaN : double.Parse(figure.ToJsonString(), CultureInfo.InvariantCulture);
        bool matches = Comparison switch
        {
            "<=" => actual <= Value,
            ">=" => actual >= Value,
            "<" => actual < Value,
            ">" => actual > Value,
            _ => actual == Value,
        };
        return matches ? null : $"expected {name} {Source.Text}, not {figure?.ToJsonString() ?? "none"}";
    }
}
