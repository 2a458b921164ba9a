using System.Text;
using static System.Net.WebUtility;

namespace Manet.Runner;

/// <summary>A study's report as one HTML page that needs no other file.</summary>
internal static class StudyPage
{
    private const string Method =
        "Each point is a mean over seeds, and its bar is a 95% interval by Student's t. For a seed, "
        + "every protocol gets the same movement and traffic. "
        + "A claim is reproduced if the interval of each of its comparisons, made seed by seed, "
        + "lies in the stated range, and not reproduced if one lies wholly outside.";

    private const string Style =
        "body{font:15px/1.45 system-ui,sans-serif;max-width:1120px;margin:2em auto;padding:0 1em;color:#222}"
        + "table{border-collapse:collapse;margin:.5em 0}"
        + "td,th{border-bottom:1px solid #ddd;padding:.3em .6em;text-align:left;vertical-align:top}"
        + "figure{display:inline-block;vertical-align:top;margin:.5em;width:520px;max-width:100%}"
        + "img{max-width:100%}details{overflow-x:auto;font-size:13px}"
        + ".reproduced{color:#007a55}.not-reproduced{color:#b34700}.inconclusive{color:#666}"
        + ".reproduced,.not-reproduced,.inconclusive{font-weight:600;white-space:nowrap}";

    public static string Of(
        StudyResults results,
        RunStore store,
        IEnumerable<string> status,
        IReadOnlyList<PaperClaimResult> claims,
        Dictionary<StudyPlot, string> plots
    )
    {
        var study = results.Study;
        var page = new StringBuilder();
        Add("<!DOCTYPE html>\n<html lang=\"en\"><meta charset=\"utf-8\">");
        Add("<meta name=\"viewport\" content=\"width=device-width\">");
        Add($"<title>{HtmlEncode(study.Title)}</title><style>{Style}</style>\n<h1>{HtmlEncode(study.Title)}</h1>\n");
        foreach (string text in status.Concat(study.Notes))
        {
            Add($"<p>{HtmlEncode(text)}</p>\n");
        }

        Add(
            study.GivesVerdicts
                ? "<h2>Verdicts</h2>\n" + Table(StudyTables.Verdicts(results, store))
                : $"<p>{HtmlEncode(Method)}</p>\n"
        );
        Add(claims.Count > 0 ? "<h2>Claims</h2>\n" + Table(StudyTables.Claims(claims), isOfClaims: true) : "");
        foreach (var sweep in plots.GroupBy(plot => plot.Key.Sweep))
        {
            string first = results.Plan.First(run => run.Sweep == sweep.Key).Job.ToString();
            Add($"<h2>{HtmlEncode(sweep.Key.Name)}</h2>\n<p>Its first run: <code>{HtmlEncode(first)}</code></p>\n");
            foreach (var (plot, svg) in sweep)
            {
                // As images, the plots cannot clash over their ids.
                string image = Convert.ToBase64String(Encoding.UTF8.GetBytes(svg));
                string numbers = Table(StudyTables.Plotted(results, plot.Sweep, plot.Metric));
                Add($"<figure><img alt=\"{HtmlEncode(plot.Metric.Label)}\" src=\"data:image/svg+xml;base64,{image}\">");
                Add($"<details><summary>The numbers</summary>{numbers}</details></figure>\n");
            }
        }

        return page.Append("</html>\n").ToString();

        void Add(string html) => page.Append(html);
    }

    private static string Table(IEnumerable<string[]> rows, bool isOfClaims = false)
    {
        var lines = rows.Select((row, index) => string.Concat(index == 0 ? row.Select(Heading) : row.Select(Cell)));
        return $"<table>{string.Concat(lines.Select(cells => $"<tr>{cells}</tr>\n"))}</table>\n";

        static string Heading(string text) => $"<th>{HtmlEncode(text)}</th>";

        string Cell(string text, int column) =>
            $"<td{(isOfClaims && column == 0 ? $" class=\"{text.Replace(' ', '-')}\"" : "")}>{HtmlEncode(text)}</td>";
    }
}
