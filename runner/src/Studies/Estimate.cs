using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Manet.Runner;

/// <summary>A mean over seeds with its 95% interval, by Student's t. One seed gives an interval with no ends.</summary>
internal sealed record Estimate(double Mean, double Low, double High, int Seeds)
{
    public bool HasInterval => Seeds > 1;

    /// <summary>Null if there are no samples.</summary>
    public static Estimate? Of(IReadOnlyCollection<double> samples)
    {
        if (samples.Count == 0)
        {
            return null;
        }

        var (mean, deviation) = samples.MeanStandardDeviation();
        double margin =
            samples.Count == 1
                ? double.PositiveInfinity
                : StudentT.InvCDF(0, 1, samples.Count - 1, 0.975) * deviation / Math.Sqrt(samples.Count);
        return new(mean, mean - margin, mean + margin, samples.Count);
    }

    /// <summary>
    /// The geometric mean of ratios, so that A over B and B over A agree. Null unless all are positive and finite.
    /// </summary>
    public static Estimate? OfRatios(IReadOnlyCollection<double> ratios) =>
        ratios.All(ratio => ratio > 0 && double.IsFinite(ratio))
        && Of([.. ratios.Select(ratio => Math.Log(ratio))]) is { } logs
            ? new(Math.Exp(logs.Mean), Math.Exp(logs.Low), Math.Exp(logs.High), logs.Seeds)
            : null;

    /// <summary>Three significant digits, and no exponent.</summary>
    public static string Show(double value) =>
        Math.Abs(value) >= 100
            ? $"{value:#,0}"
            : $"{double.Parse($"{value:G3}", System.Globalization.CultureInfo.InvariantCulture):0.########}";

    public override string ToString() =>
        HasInterval ? $"{Show(Mean)} ({Show(Low)} to {Show(High)})" : $"{Show(Mean)} (one seed)";
}
