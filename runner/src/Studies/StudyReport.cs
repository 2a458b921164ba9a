using System.Text.Json.Nodes;

namespace Manet.Runner;

/// <summary>What a study found, in each form that is written. It depends on the stored runs alone.</summary>
public sealed class StudyReport
{
    private const int MostFailuresShown = 10;

    private readonly StudyResults results;
    private readonly RunStore store;
    private readonly Study study;
    private readonly (Job Job, string Cause)[] failures;

    internal StudyReport(StudyResults results, RunStore store)
    {
        this.results = results;
        this.store = store;
        study = results.Study;
        failures =
        [
            .. from job in results.Missing
            let cause = store.Failure(job)
            where cause is not null
            select (job, cause.Split('\n')[0]),
        ];
        Claims = [.. study.Claims.Select(claim => new PaperClaimResult(claim, results))];
    }

    /// <summary>Each of the paper's claims beside the data.</summary>
    public IReadOnlyList<PaperClaimResult> Claims { get; }

    /// <summary>Every run that the study calls for, those that are missing too.</summary>
    public IReadOnlyList<StudyRun> Runs => field ??= [.. results.Plan.Select(Stored)];

    /// <summary>
    /// Whether a run of a verification campaign is violated. A simulation's loops are among its figures.
    /// </summary>
    public bool HasViolation => HasVerdict(Outcome.Violated);

    /// <summary>Whether every run is done, and none of a verification campaign is undecided.</summary>
    public bool IsSettled => results.Missing.Count == 0 && !HasVerdict(Outcome.Undecided);

    private int Done => results.Jobs.Count - results.Missing.Count;

    private string Tally =>
        $"{Done} of {results.Jobs.Count} runs are done"
        + (failures.Length > 0 ? $"; {failures.Length} failed" : "")
        + (results.Missing.Count > 0 ? ". The same command makes the rest." : ".");

    private IEnumerable<string> Failures =>
        failures.Take(MostFailuresShown).Select(failure => $"failed: {failure.Job}: {failure.Cause}");

    internal void Write()
    {
        var plots = (
            from sweep in study.Sweeps
            where sweep.Points.Count > 0
            from metric in study.Metrics
            select new StudyPlot(results, sweep, metric)
        ).ToDictionary(plot => plot, plot => plot.ToSvg());
        Files.Write(Path.Combine(store.Folder, "results.csv"), CsvTable.Of(StudyTables.Runs(results)));
        Files.Write(Path.Combine(store.Folder, "means.csv"), CsvTable.Of(StudyTables.Means(results)));
        foreach (var (plot, svg) in plots)
        {
            Files.Write(Path.Combine(store.Folder, "plots", plot.FileName), svg);
        }

        string[] status = [$"manet {study.Product}. {Tally}", .. Failures];
        Files.Write(Path.Combine(store.Folder, "report.html"), StudyPage.Of(results, store, status, Claims, plots));
    }

    /// <summary>The verdicts, the claims and how many runs are done.</summary>
    public string ToText()
    {
        var findings = Claims.SelectMany(claim =>
            new string[][] { [claim.InWords, claim.Says], ["", $"  {claim.Test}: {claim.Evidence}"] }
        );
        string[] parts =
        [
            study.Title + "\n",
            study.GivesVerdicts ? TextTable.Of(StudyTables.Verdicts(results, store)) : "",
            TextTable.Of(findings),
            .. Failures,
            Tally,
        ];
        string others =
            store.Count > Done ? $"\n{store.Count - Done} stored runs of other settings or builds were left out." : "";
        string[] builds = others.Length == 0 ? [] : [.. store.Products.Where(product => product != study.Product)];
        others += builds.Length > 0 ? $" To report on another build's, add --build {string.Join(" or ", builds)}." : "";
        string page = Path.Combine(store.Folder, "report.html");
        return $"{string.Join("\n", parts.Where(part => part.Length > 0))}{others}\nreport: {page}";
    }

    /// <summary>The same for scripts.</summary>
    public JsonObject ToJson() =>
        new()
        {
            ["title"] = study.Title,
            ["folder"] = store.Folder,
            ["runs"] = results.Jobs.Count,
            ["done"] = Done,
            ["failures"] = new JsonArray([
                .. failures.Select(failure => new JsonObject
                {
                    ["command"] = $"{failure.Job}",
                    ["cause"] = failure.Cause,
                }),
            ]),
            ["verdicts"] = new JsonObject(
                results
                    .Plan.Where(_ => study.GivesVerdicts)
                    .CountBy(results.VerdictOf)
                    .Select(count => KeyValuePair.Create(count.Key, (JsonNode?)count.Value))
            ),
            ["claims"] = new JsonArray([
                .. Claims.Select(claim => new JsonObject
                {
                    ["says"] = claim.Says,
                    ["section"] = claim.Claim.Section,
                    ["finding"] = claim.InWords,
                    ["test"] = claim.Test,
                    ["measured"] = claim.Evidence,
                }),
            ]),
        };

    private bool HasVerdict(Outcome outcome) =>
        study.GivesVerdicts && results.Plan.Any(run => results.VerdictOf(run) == Spelling.Of(outcome));

    private StudyRun Stored(PlannedRun run)
    {
        var values =
            from metric in study.Metrics
            let value = results.ValueOf(run, metric)
            where value is not null
            select (metric.Name, value.Value);
        return new(run.Sweep.Name, run.Point.X, run.Series, run.Seed)
        {
            Outcome = Enum.TryParse(results.VerdictOf(run), ignoreCase: true, out Outcome outcome) ? outcome : null,
            Metrics = values.ToDictionary(),
            TraceFile = results[run]?["events"] is null ? null : store.TracePath(run.Job),
        };
    }
}
