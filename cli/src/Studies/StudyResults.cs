using System.Text.Json.Nodes;

namespace Manet.Cli;

/// <summary>
/// The stored runs that belong to a study. Runs of other settings or builds have other keys, and are never read.
/// </summary>
internal sealed class StudyResults
{
    private readonly Dictionary<string, JsonObject> results = [];
    private readonly ILookup<(string Sweep, string X, string Series), Cell> places;

    public StudyResults(Study study, IReadOnlyList<Cell> cells, RunStore store)
    {
        (Study, Cells) = (study, cells);
        places = cells.ToLookup(cell => (cell.Sweep.Name, cell.Point.X, cell.Series));

        // Seed by seed, so that a study that is stopped early has whole seeds.
        Jobs = [.. cells.OrderBy(cell => cell.Seed).Select(cell => cell.Job).DistinctBy(job => job.Key)];
        foreach (var job in Jobs)
        {
            if (store.Result(job) is { } result)
            {
                results[job.Key] = result;
            }
        }
    }

    public Study Study { get; }

    public IReadOnlyList<Cell> Cells { get; }

    public IReadOnlyList<Job> Jobs { get; }

    public IReadOnlyList<Job> Missing => [.. Jobs.Where(job => !results.ContainsKey(job.Key))];

    public JsonObject? this[Cell cell] => results.GetValueOrDefault(cell.Job.Key);

    /// <summary>A campaign's verdict, or <c>missing</c>.</summary>
    public string VerdictOf(Cell cell) => (string?)this[cell]?["verdict"] ?? "missing";

    public double? ValueOf(Cell cell, Metric metric) => this[cell] is { } result ? metric.Of(result) : null;

    /// <summary>A metric's value for each seed that has one.</summary>
    public SortedDictionary<int, double> Samples(Sweep sweep, SweepPoint point, string series, Metric metric) =>
        new(
            (
                from cell in places[(sweep.Name, point.X, series)]
                let value = ValueOf(cell, metric)
                where value is not null
                select (cell.Seed, value.Value)
            ).ToDictionary()
        );

    public Estimate? EstimateOf(Sweep sweep, SweepPoint point, string series, Metric metric) =>
        Estimate.Of(Samples(sweep, point, series, metric).Values);
}
