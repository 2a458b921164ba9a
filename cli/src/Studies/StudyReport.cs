using System.Text;
using System.Text.Json.Nodes;
using static System.Net.WebUtility;

namespace Manet.Cli;

/// <summary>What a study found, in each form that is written. It depends on the stored runs alone.</summary>
internal sealed class StudyReport(StudyResults results, RunStore store)
{
    private const int MostFailuresShown = 10;

    private const string Method =
        "Each point is a mean over seeds, and its bar is a 95% interval by Student's t. For a seed, every protocol gets the same movement and traffic. "
        + "A claim is reproduced if the interval of each of its comparisons, made seed by seed, lies in the stated range, and not reproduced if one lies wholly outside.";

    private const string Style =
        "body{font:15px/1.45 system-ui,sans-serif;max-width:1120px;margin:2em auto;padding:0 1em;color:#222}"
        + "table{border-collapse:collapse;margin:.5em 0}td,th{border-bottom:1px solid #ddd;padding:.3em .6em;text-align:left;vertical-align:top}"
        + "figure{display:inline-block;vertical-align:top;margin:.5em;width:520px;max-width:100%}img{max-width:100%}details{overflow-x:auto;font-size:13px}"
        + ".reproduced{color:#007a55}.not-reproduced{color:#b34700}.inconclusive{color:#666}.reproduced,.not-reproduced,.inconclusive{font-weight:600;white-space:nowrap}";

    private readonly Study study = results.Study;
    private readonly ClaimTest[] claims = [.. results.Study.Claims.Select(claim => new ClaimTest(claim, results))];
    private readonly (Job Job, string Cause)[] failures =
    [
        .. from job in results.Missing
        let cause = store.Failure(job)
        where cause is not null
        select (job, cause.Split('\n')[0]),
    ];

    public int ExitCode =>
        Says("violated") ? Cli.ExitCode.Violated
        : results.Missing.Count > 0 || Says("undecided") ? Cli.ExitCode.Undecided
        : Cli.ExitCode.Good;

    private int Done => results.Jobs.Count - results.Missing.Count;

    private string Tally =>
        $"{Done} of {results.Jobs.Count} runs are done"
        + (failures.Length > 0 ? $"; {failures.Length} failed" : "")
        + (results.Missing.Count > 0 ? ". The same command makes the rest." : ".");

    private IEnumerable<string> Failures =>
        failures.Take(MostFailuresShown).Select(failure => $"failed: {failure.Job}: {failure.Cause}");

    public void Write()
    {
        var plots = (
            from sweep in study.Sweeps
            where sweep.Points.Count > 0
            from metric in study.Metrics
            select new StudyPlot(results, sweep, metric)
        ).ToDictionary(plot => plot, plot => plot.ToSvg());
        Files.Write(Path.Combine(store.Folder, "results.csv"), StudyTables.ToCsv(StudyTables.Runs(results)));
        Files.Write(Path.Combine(store.Folder, "means.csv"), StudyTables.ToCsv(StudyTables.Means(results)));
        foreach (var (plot, svg) in plots)
        {
            Files.Write(Path.Combine(store.Folder, "plots", plot.FileName), svg);
        }

        Files.Write(Path.Combine(store.Folder, "report.html"), ToHtml(plots));
    }

    public string ToText()
    {
        var findings = claims.SelectMany(test =>
            new string[][] { [test.Finding, test.Claim.Says], ["", $"  {test.Test}: {test.Evidence}"] }
        );
        string[] parts =
        [
            study.Title + "\n",
            study.IsCampaign ? TextTable.Of(StudyTables.Verdicts(results, store)) : "",
            TextTable.Of(findings),
            .. Failures,
            Tally,
        ];
        string others =
            store.Count > Done ? $"\n{store.Count - Done} stored runs of other settings or builds were left out." : "";
        string[] builds = others.Length == 0 ? [] : [.. store.Products.Where(product => product != study.Product)];
        others += builds.Length > 0 ? $" To report on another build's, add --build {string.Join(" or ", builds)}." : "";
        return $"{string.Join("\n", parts.Where(part => part.Length > 0))}{others}\nreport: {Path.Combine(store.Folder, "report.html")}";
    }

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
                    .Cells.Where(_ => study.IsCampaign)
                    .CountBy(results.VerdictOf)
                    .Select(count => KeyValuePair.Create(count.Key, (JsonNode?)count.Value))
            ),
            ["claims"] = new JsonArray([
                .. claims.Select(test => new JsonObject
                {
                    ["says"] = test.Claim.Says,
                    ["section"] = test.Claim.Section,
                    ["finding"] = test.Finding,
                    ["test"] = test.Test,
                    ["measured"] = test.Evidence,
                }),
            ]),
        };

    private static string Table(IEnumerable<string[]> rows, bool isOfFindings = false) =>
        "<table>"
        + string.Concat(
            rows.Select(
                (row, index) =>
                    "<tr>"
                    + string.Concat(
                        row.Select(
                            (cell, column) =>
                                index == 0
                                    ? $"<th>{HtmlEncode(cell)}</th>"
                                    : $"<td{(isOfFindings && column == 0 ? $" class=\"{cell.Replace(' ', '-')}\"" : "")}>{HtmlEncode(cell)}</td>"
                        )
                    )
                    + "</tr>\n"
            )
        )
        + "</table>\n";

    private bool Says(string verdict) => results.Cells.Any(cell => results.VerdictOf(cell) == verdict);

    private string ToHtml(Dictionary<StudyPlot, string> plots)
    {
        var page = new StringBuilder(
            "<!DOCTYPE html>\n<html lang=\"en\"><meta charset=\"utf-8\"><meta name=\"viewport\" content=\"width=device-width\">"
        );
        Add($"<title>{HtmlEncode(study.Title)}</title><style>{Style}</style>\n<h1>{HtmlEncode(study.Title)}</h1>\n");
        page.AppendJoin(
            "",
            (
                (string[])
                    [
                        $"manet {study.Product}. {Tally}",
                        .. Failures,
                        .. study.Notes,
                        .. study.IsCampaign ? [] : new[] { Method },
                    ]
            ).Select(text => $"<p>{HtmlEncode(text)}</p>\n")
        );
        Add(study.IsCampaign ? "<h2>Verdicts</h2>\n" + Table(StudyTables.Verdicts(results, store)) : "");
        Add(claims.Length > 0 ? "<h2>Claims</h2>\n" + Table(StudyTables.Claims(claims), isOfFindings: true) : "");
        foreach (var sweep in plots.GroupBy(plot => plot.Key.Sweep))
        {
            Add(
                $"<h2>{HtmlEncode(sweep.Key.Name)}</h2>\n<p>Its first run: <code>{HtmlEncode($"{results.Cells.First(cell => cell.Sweep == sweep.Key).Job}")}</code></p>\n"
            );
            foreach (var (plot, svg) in sweep)
            {
                // As images, the plots cannot clash over their ids.
                Add(
                    $"<figure><img alt=\"{HtmlEncode(plot.Metric.Label)}\" src=\"data:image/svg+xml;base64,{Convert.ToBase64String(Encoding.UTF8.GetBytes(svg))}\">"
                );
                Add(
                    $"<details><summary>The numbers</summary>{Table(StudyTables.Plotted(results, plot.Sweep, plot.Metric))}</details></figure>\n"
                );
            }
        }

        return page.Append("</html>\n").ToString();

        void Add(string html) => page.Append(html);
    }
}
