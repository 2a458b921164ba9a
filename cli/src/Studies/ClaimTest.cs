namespace Manet.Cli;

/// <summary>
/// One quantity that a claim speaks of, and what was measured; null if the runs are missing or give no ratio.
/// </summary>
internal sealed record Comparison(string Quantity, Estimate? Measured, Finding Finding);

/// <summary>
/// A paper's claim beside the data. Protocols see the same movement and traffic for a seed, so they are compared seed
/// by seed.
/// </summary>
internal sealed class ClaimTest
{
    private const int MostShown = 3;

    private readonly StudyResults results;
    private readonly Place[] places;
    private readonly Place[] leftOut;

    public ClaimTest(PaperClaim claim, StudyResults results)
    {
        (Claim, this.results) = (claim, results);
        places =
        [
            .. from sweep in results.Study.Sweeps
            where claim.Sweeps.Contains(sweep.Name)
            from point in sweep.Points
            where claim.At.Count == 0 || claim.At.Contains(point.X)
            select new Place(sweep, point),
        ];

        // One dear point with a single seed would leave an average over points with no interval.
        Place[] thin =
        [
            .. places.Where(place =>
                claim.Of.Concat(claim.Over).Concat(claim.Minus).Any(series => BySeed(series, place).Count < 2)
            ),
        ];
        leftOut = claim.IsOfEachPoint || places.Length - thin.Length < 2 ? [] : thin;
        places = [.. places.Except(leftOut)];
        Comparisons =
        [
            .. Quantities()
                .Select(quantity => new Comparison(quantity.Name, quantity.Measured, claim.Judge(quantity.Measured)))
                .OrderBy(comparison => comparison.Finding),
        ];
    }

    public PaperClaim Claim { get; }

    /// <summary>The worst first.</summary>
    public IReadOnlyList<Comparison> Comparisons { get; }

    public string Finding =>
        Spelling.Of(Comparisons is [var worst, ..] ? worst.Finding : Cli.Finding.Inconclusive).Replace('-', ' ');

    public string Test =>
        $"{Claim.Metric.Name}{(Claim.Minus.Count > 0 ? " difference" : Claim.Over.Count > 0 || Claim.IsGrowth ? " ratio" : "")} {Claim.Range}";

    public string Evidence =>
        Comparisons.Count == 0
            ? "not run"
            : string.Join(
                "; ",
                Comparisons
                    .Take(MostShown)
                    .Select(comparison => $"{comparison.Quantity}: {comparison.Measured?.ToString() ?? "no value"}")
            )
                + (
                    Comparisons.Count > MostShown
                        ? $"; {Comparisons.Count(comparison => comparison.Finding == Cli.Finding.Reproduced)} of {Comparisons.Count} comparisons reproduce"
                        : ""
                )
                + (leftOut.Length > 0 ? $"; without {string.Join(", ", leftOut.Select(Label))} (under two seeds)" : "");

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
                from sweep in places.GroupBy(place => place.Sweep)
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
            from part in places.Chunk(Claim.IsOfEachPoint ? 1 : Math.Max(places.Length, 1))
            from quantity in Compare(series, part)
            select (quantity.Name + (Claim.IsOfEachPoint ? $" at {Label(part[0])}" : ""), quantity.Measured);
    }

    private IEnumerable<(string Name, Estimate? Measured)> Compare(string series, Place[] part)
    {
        var own = BySeed(series, part);
        return Claim.Over.Count > 0
                ? Claim.Over.Select(rival =>
                    (
                        $"{series} / {rival}",
                        Estimate.OfRatios(Paired(own, BySeed(rival, part), (one, another) => one / another))
                    )
                )
            : Claim.Minus.Count > 0
                ? Claim.Minus.Select(rival =>
                    (
                        $"{series} - {rival}",
                        Estimate.Of(Paired(own, BySeed(rival, part), (one, another) => one - another))
                    )
                )
            : [(series, Estimate.Of(own.Values))];
    }

    /// <summary>For each seed that all these points have, the mean over them.</summary>
    private Dictionary<int, double> BySeed(string series, params Place[] part) =>
        part.SelectMany(place => results.Samples(place.Sweep, place.Point, series, Claim.Metric))
            .GroupBy(sample => sample.Key, sample => sample.Value)
            .Where(seed => seed.Count() == part.Length)
            .ToDictionary(seed => seed.Key, seed => seed.Average());

    private string Label(Place place) =>
        $"{place.Sweep.Parameter} {place.Point.X}{(Claim.Sweeps.Count > 1 ? $" ({place.Sweep.Name})" : "")}";

    private sealed record Place(Sweep Sweep, SweepPoint Point);
}
