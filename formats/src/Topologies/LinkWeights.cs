using System.Globalization;

namespace Manet.Formats;

/// <summary>How the formats spell a link's weight.</summary>
internal static class LinkWeights
{
    /// <summary>
    /// The attributes and columns that hold a cost. If a link has several, the first of these counts.
    /// </summary>
    public static readonly string[] CostNames = ["cost", "weight", "etx", "metric"];

    public static bool IsQualityName(string name) =>
        name.ToUpperInvariant() is "TQ" or "LQ" or "QUALITY" or "THROUGHPUT" or "RSSI" or "SNR";

    /// <summary>A number, with a decimal point or comma.</summary>
    public static double? Number(string? text) =>
        double.TryParse(text?.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            ? value
            : null;

    /// <summary>A weight, if there is one. One that is no number stops only a protocol that reads costs.</summary>
    public static double? Weight(this TopologyBuilder builder, string? text, int line)
    {
        double? weight = Number(text);
        if (weight is null && !string.IsNullOrEmpty(text))
        {
            builder.RefuseCosts(line, $"the weight {LinkCosts.NoCost(text)}");
        }

        return weight;
    }
}
