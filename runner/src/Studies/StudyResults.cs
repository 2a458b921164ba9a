using System.Text.Json.Nodes;

namespace Manet.Runner;

/// <summary>
/// The stored runs that belong to a study. Runs of other settings or builds have other keys, and are never read.
/// </summary>
internal sealed class StudyResults
{
    private readonly Dictionary<string, JsonObject> results = [];
    private readonly ILookup<(string Sweep, string X, string Series), PlannedRun> byPoint;

    public StudyResults(Study study, IReadOnlyList<PlannedRun> runs, RunStore store)
    {
        Study = study;
        Plan = runs;
        byPoint = runs.ToLookup(run => (run.Sweep.Name, run.Point.X, run.Series));

        // Seed by seed, so that a study that is stopped early has whole seeds.
        Jobs = [.. runs.OrderBy(run => run.Seed).Select(run => run.Job).DistinctBy(job => job.Key)];
        foreach (var job in Jobs)
        {
            if (store.Result(job) is { } result)
            {
                results[job.Key] = result;
            }
        }
    }

    public Study Study { get; }

    public IReadOnlyList<PlannedRun> Plan { get; }

    public IReadOnlyList<Job> Jobs { get; }

    public IReadOnlyList<Job> Missing => [.. Jobs.Where(job => !results.ContainsKey(job.Key))];

    public JsonObject? this[PlannedRun run] => results.GetValueOrDefault(run.Job.Key);

    /// <summary>A campaign's verdict, or <c>missing</c>.</summary>
    public string VerdictOf(PlannedRun run) => (string?)this[run]?["verdict"] ?? "missing";

    public double? ValueOf(PlannedRun run, Metric metric) => this[run] is { } result ? metric.Of(result) : null;

    /// <summary>A metric's value for each seed that has one.</summary>
    public SortedDictionary<int, double> Samples(Sweep sweep, SweepPoint point, string series, Metric metric) =>
        new(
            (
                from run in byPoint[(sweep.Name, point.X, series)]
                let value = ValueOf(run, metric)
                where value is not null
                select (run.Seed, value.Value)
            ).ToDictionary()
        );

    public Estimate? EstimateOf(Sweep sweep, SweepPoint point, string series, Metric metric) =>
        Estimate.Of(Samples(sweep, point, series, metric).Values);
}
