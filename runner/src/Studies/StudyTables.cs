namespace Manet.Runner;

/// <summary>A study's results as rows of text. The first row of each table is its heading.</summary>
internal static class StudyTables
{
    private static readonly string[] PointColumns = ["sweep", "parameter", "x", "protocol"];

    /// <summary>One row for each run and metric.</summary>
    public static IEnumerable<string[]> Runs(StudyResults results) =>
        [
            [.. PointColumns, "seed", "metric", "value"],
            .. from run in results.Plan
            where results[run] is not null
            let metrics = results.Study.Metrics.Select(metric =>
                (metric.Name, Value: $"{results.ValueOf(run, metric)}")
            )
            from measured in results.Study.GivesVerdicts
                ? metrics.Prepend((Name: "verdict", Value: results.VerdictOf(run)))
                : metrics
            select new[]
            {
                run.Sweep.Name,
                run.Sweep.Parameter,
                run.Point.X,
                run.Series,
                $"{run.Seed}",
                measured.Name,
                measured.Value,
            },
        ];

    /// <summary>One row for each point of each plot.</summary>
    public static IEnumerable<string[]> Means(StudyResults results) =>
        [
            [.. PointColumns, "metric", "seeds", "mean", "low", "high"],
            .. from sweep in results.Study.Sweeps
            from point in sweep.Points
            from series in sweep.Series
            from metric in results.Study.Metrics
            let estimate = results.EstimateOf(sweep, point, series, metric)
            where estimate is not null
            select new[]
            {
                sweep.Name,
                sweep.Parameter,
                point.X,
                series,
                metric.Name,
                $"{estimate.Seeds}",
                Rounded(estimate.Mean),
                Rounded(estimate.Low),
                Rounded(estimate.High),
            },
        ];

    /// <summary>One metric over a sweep: a row for each point, a column for each protocol.</summary>
    public static IEnumerable<string[]> Plotted(StudyResults results, Sweep sweep, Metric metric) =>
        [
            [sweep.Parameter, .. sweep.Series, "seeds"],
            .. from point in sweep.Points
            let estimates = sweep.Series.Select(series => results.EstimateOf(sweep, point, series, metric)).ToList()
            select (string[])
                [
                    point.X,
                    .. estimates.Select(estimate => estimate?.ToString() ?? "-"),
                    $"{estimates.Min(estimate => estimate?.Seeds ?? 0)}",
                ],
        ];

    public static IEnumerable<string[]> Claims(IEnumerable<PaperClaimResult> claims) =>
        [
            ["finding", "claim", "section", "test", "measured, with its 95% interval"],
            .. claims.Select(claim =>
                new[] { claim.InWords, claim.Says, claim.Claim.Section, claim.Test, claim.Evidence }
            ),
        ];

    /// <summary>How often a campaign reached each verdict, with its shortest violation.</summary>
    public static IEnumerable<string[]> Verdicts(StudyResults results, RunStore store) =>
        [
            ["sweep", "protocol", "verdicts", "shortest trace"],
            .. from run in results.Plan
            group run by (run.Sweep.Name, run.Series) into runs
            let shortest = runs.Where(run => results[run]?["events"] is not null)
                .MinBy(run => (int)results[run]!["events"]!)
            select new[]
            {
                runs.Key.Name,
                runs.Key.Series,
                string.Join(
                    ", ",
                    runs.CountBy(results.VerdictOf)
                        .OrderBy(count => count.Key, StringComparer.Ordinal)
                        .Select(count => $"{count.Value} {count.Key}")
                ),
                shortest is null ? "" : Path.GetRelativePath(store.Folder, store.TracePath(shortest.Job)),
            },
        ];

    private static string Rounded(double value) => double.IsFinite(value) ? $"{value:G8}" : "";
}
