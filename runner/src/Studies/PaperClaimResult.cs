namespace Manet.Runner;

/// <summary>
/// One quantity that a claim speaks of, and what was measured; null if the runs are missing or give no ratio.
/// </summary>
internal sealed record Comparison(string Quantity, Estimate? Measured, Reproduction Reproduction);

/// <summary>
/// A paper's claim beside the data. Protocols see the same movement and traffic for a seed, so they are compared seed
/// by seed.
/// </summary>
public sealed class PaperClaimResult
{
    private const int MostShown = 3;

    private readonly StudyResults results;
    private readonly PointOfSweep[] positions;
    private readonly PointOfSweep[] leftOut;

    internal PaperClaimResult(PaperClaim claim, StudyResults results)
    {
        Claim = claim;
        this.results = results;
        positions =
        [
            .. from sweep in results.Study.Sweeps
            where claim.Sweeps.Contains(sweep.Name)
            from point in sweep.Points
            where claim.At.Count == 0 || claim.At.Contains(point.X)
            select new PointOfSweep(sweep, point),
        ];

        // One dear point with a single seed would leave an average over points with no interval.
        PointOfSweep[] thin =
        [
            .. positions.Where(position =>
                claim.Of.Concat(claim.Over).Concat(claim.Minus).Any(series => BySeed(series, position).Count < 2)
            ),
        ];
        leftOut = claim.IsOfEachPoint || positions.Length - thin.Length < 2 ? [] : thin;
        positions = [.. positions.Except(leftOut)];
        Comparisons =
        [
            .. Quantities()
                .Select(quantity => new Comparison(quantity.Name, quantity.Measured, claim.Judge(quantity.Measured)))
                .OrderBy(comparison => comparison.Reproduction),
        ];
    }

    internal PaperClaim Claim { get; }

    /// <summary>The worst first.</summary>
    internal IReadOnlyList<Comparison> Comparisons { get; }

    /// <summary>The paper's statement, in words.</summary>
    public string Says => Claim.Says;

    /// <summary>What its worst comparison shows.</summary>
    public Reproduction Reproduction => Comparisons is [var worst, ..] ? worst.Reproduction : Reproduction.Inconclusive;

    /// <summary>What was measured, with its 95% intervals.</summary>
    public string Evidence
    {
        get
        {
            List<string> parts =
            [
                .. Comparisons
                    .Take(MostShown)
                    .Select(comparison => $"{comparison.Quantity}: {comparison.Measured?.ToString() ?? "no value"}"),
            ];
            if (Comparisons.Count > MostShown)
            {
                int reproduced = Comparisons.Count(comparison => comparison.Reproduction == Reproduction.Reproduced);
                parts.Add($"{reproduced} of {Comparisons.Count} comparisons reproduce");
            }

            if (leftOut.Length > 0)
            {
                parts.Add($"without {string.Join(", ", leftOut.Select(Label))} (under two seeds)");
            }

            return Comparisons.Count == 0 ? "not run" : string.Join("; ", parts);
        }
    }

    internal string InWords => Spelling.Of(Reproduction).Replace('-', ' ');

    internal string Test =>
        Claim switch
        {
            { Minus.Count: > 0 } => $"{Claim.Metric.Name} difference {Claim.Range}",
            { Over.Count: > 0 } or { IsGrowth: true } => $"{Claim.Metric.Name} ratio {Claim.Range}",
            _ => $"{Claim.Metric.Name} {Claim.Range}",
        };

    private static double[] Paired(
        Dictionary<int, double> one,
        Dictionary<int, double> another,
        Func<double, double, double> combine
    ) => [.. one.Keys.Intersect(another.Keys).Order().Select(seed => combine(one[seed], another[seed]))];

    private IEnumerable<(string Name, Estimate? Measured)> Quantities()
    {
        if (Claim.IsGrowth)
        {
            return from series in Claim.Of
                from sweep in positions.GroupBy(position => position.Sweep)
                where sweep.Count() > 1
                select (
                    $"{series} at {Label(sweep.Last())} / at {sweep.First().Point.X}",
                    Estimate.OfRatios(
                        Paired(BySeed(series, sweep.Last()), BySeed(series, sweep.First()), (last, first) =>
                            last / first
                        )
                    )
                );
        }

        return from series in Claim.Of
            from part in positions.Chunk(Claim.IsOfEachPoint ? 1 : Math.Max(positions.Length, 1))
            from quantity in Compare(series, part)
            select (quantity.Name + (Claim.IsOfEachPoint ? $" at {Label(part[0])}" : ""), quantity.Measured);
    }

    private IEnumerable<(string Name, Estimate? Measured)> Compare(string series, PointOfSweep[] part)
    {
        var own = BySeed(series, part);
        if (Claim.Over.Count > 0)
        {
            return Claim.Over.Select(rival =>
                ($"{series} / {rival}", Estimate.OfRatios(Against(rival, (one, another) => one / another)))
            );
        }

        if (Claim.Minus.Count > 0)
        {
            return Claim.Minus.Select(rival =>
                ($"{series} - {rival}", Estimate.Of(Against(rival, (one, another) => one - another)))
            );
        }

        return [(series, Estimate.Of(own.Values))];

        double[] Against(string rival, Func<double, double, double> combine) =>
            Paired(own, BySeed(rival, part), combine);
    }

    /// <summary>For each seed that all these points have, the mean over them.</summary>
    private Dictionary<int, double> BySeed(string series, params PointOfSweep[] part) =>
        part.SelectMany(position => results.Samples(position.Sweep, position.Point, series, Claim.Metric))
            .GroupBy(sample => sample.Key, sample => sample.Value)
            .Where(seed => seed.Count() == part.Length)
            .ToDictionary(seed => seed.Key, seed => seed.Average());

    private string Label(PointOfSweep position) =>
        $"{position.Sweep.Parameter} {position.Point.X}{(Claim.Sweeps.Count > 1 ? $" ({position.Sweep.Name})" : "")}";

    private sealed record PointOfSweep(Sweep Sweep, SweepPoint Point);
}
