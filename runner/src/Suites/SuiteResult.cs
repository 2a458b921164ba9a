using System.Text;
using System.Text.Json.Nodes;
using System.Xml.Linq;

namespace Manet.Runner;

/// <summary>The results of one or more suites, in each form that <c>verify</c> writes.</summary>
public sealed class SuiteResult
{
    private readonly IReadOnlyList<(string Title, IReadOnlyList<ClaimResult> Results)> suites;

    internal SuiteResult(
        IReadOnlyList<(string Title, IReadOnlyList<ClaimResult> Results)> suites,
        int skipped,
        int unfinished
    )
    {
        this.suites = suites;
        Results = [.. suites.SelectMany(suite => suite.Results)];
        Skipped = skipped;
        Unfinished = unfinished;
    }

    /// <summary>The result of each claim that ran.</summary>
    public IReadOnlyList<ClaimResult> Results { get; }

    /// <summary>How many slow claims were left out.</summary>
    public int Skipped { get; }

    /// <summary>How many claims were to run and did not, because the work was stopped.</summary>
    public int Unfinished { get; }

    /// <summary>How many claims lack their expected verdict or figures, or could not run.</summary>
    public int Surprises => Results.Count(result => result.Surprise is not null);

    /// <summary>Whether every chosen claim ran and came out as expected.</summary>
    public bool IsAsExpected => Surprises == 0 && Unfinished == 0;

    private string Tally =>
        $"{Results.Count - Surprises} of {Results.Count + Unfinished} claims have their expected verdict"
        + (Surprises == 0 ? "" : $"; {Surprises} FAILED")
        + (Unfinished == 0 ? "" : $"; interrupted before {Unfinished}")
        + (Skipped == 0 ? "." : $". Left out: {Skipped} more that --slow runs.");

    /// <summary>A table of the claims.</summary>
    public string ToText()
    {
        var text = new StringBuilder();
        foreach (var (title, results) in suites)
        {
            text.Append(title)
                .Append("\n\n")
                .Append(
                    TextTable.Of(
                        results.SelectMany(Rows).Prepend(["", "", "verdict", "engine", "claim, and what was found"])
                    )
                )
                .Append('\n');
        }

        var meanings = Results
            .Select(result => result.Answer?.Outcome)
            .OfType<Outcome>()
            .Distinct()
            .Order()
            .Select(outcome => new[] { Spelling.Of(outcome), Meaning(outcome) });
        return text.Append(TextTable.Of(meanings)).Append('\n').Append(Tally).ToString();

        static IEnumerable<string[]> Rows(ClaimResult result)
        {
            yield return
            [
                $"{result.Claim.Number, 2}",
                result.Surprise is null ? "ok" : "FAILED",
                result.Verdict,
                result.Claim.Engine.Name,
                result.Claim.Name,
            ];
            yield return
            [
                "",
                "",
                "",
                "",
                $"  {(result.Surprise is null ? "" : result.Surprise + ": ")}{result.Evidence}",
            ];
            if (result is { Surprise: not null, TraceFile: { } file })
            {
                yield return ["", "", "", "", $"  replay it with: {result.Claim.Invocation.ReplayCommand(file)}"];
            }
        }
    }

    /// <summary>Each claim with its engine's JSON.</summary>
    public JsonObject ToJson() =>
        new()
        {
            ["claims"] = new JsonArray([
                .. suites.SelectMany(suite =>
                    suite.Results.Select(result => new JsonObject
                    {
                        ["name"] = result.Claim.Name,
                        ["engine"] = result.Claim.Engine.Name,
                        ["expected"] = Spelling.Of(result.Claim.Expected),
                        ["verdict"] = result.Verdict,
                        ["as_expected"] = result.Surprise is null,
                        ["surprise"] = result.Surprise,
                        ["summary"] = result.Summary,
                        ["suite"] = suite.Title,
                        ["command"] = result.Claim.Command,
                        ["trace_file"] = result.TraceFile,
                        ["result"] = result.Answer?.ToJson() ?? [],
                    })
                ),
            ]),
            ["failed"] = Surprises,
            ["skipped"] = Skipped + Unfinished,
        };

    /// <summary>JUnit XML, with a test for each claim.</summary>
    public string ToJUnit()
    {
        var elements = suites.Select(suite => new XElement(
            "testsuite",
            Attribute("name", suite.Title),
            Counts(suite.Results),
            suite.Results.Select(result => new XElement(
                "testcase",
                Attribute("name", result.Claim.Name),
                Attribute("classname", $"manet.{result.Claim.Engine.Name}"),
                Attribute("file", result.Claim.Source.File),
                new XAttribute("line", result.Claim.Source.Line),
                result.Surprise is null
                    ? new XElement("system-out", Quoting.ForXml($"{result.Verdict}: {result.Evidence}"))
                    : new XElement(
                        result.IsError ? "error" : "failure",
                        Attribute("message", $"{result.Verdict}, but {result.Surprise}: {result.Evidence}"),
                        Quoting.ForXml(result.ToText())
                    )
            ))
        ));
        var root = new XElement("testsuites", Counts(Results), elements);
        return $"<?xml version=\"1.0\" encoding=\"utf-8\"?>\n{root}\n";

        static XAttribute Attribute(string name, string text) => new(name, Quoting.ForXml(text));

        static XAttribute[] Counts(IReadOnlyList<ClaimResult> results) =>
            [
                new("tests", results.Count),
                new("failures", results.Count(result => result.Surprise is not null && !result.IsError)),
                new("errors", results.Count(result => result.IsError)),
            ];
    }

    /// <summary>A table in Markdown, with each failed claim in full.</summary>
    public string ToMarkdown()
    {
        List<string> lines = [];
        foreach (var (title, results) in suites)
        {
            lines.AddRange([
                $"## {Escape(title)}",
                "",
                "| | claim | engine | verdict | found |",
                "| --- | --- | --- | --- | --- |",
            ]);
            lines.AddRange(results.Select(Row));
            foreach (var failed in results.Where(result => result.Surprise is not null))
            {
                // An indented block has no fence that its own text could close.
                lines.AddRange([
                    "",
                    $"### {Escape(failed.Claim.Name)}",
                    "",
                    .. Quoting.Printable(failed.ToText()).Split('\n').Select(line => ("    " + line).TrimEnd()),
                ]);
            }

            lines.Add("");
        }

        return string.Join("\n", [.. lines, Tally, ""]);

        static string Row(ClaimResult result)
        {
            string status = result.Surprise is null ? "ok" : $"**FAILED**: {Escape(result.Surprise)}";
            string[] cells =
            [
                status,
                Escape(result.Claim.Name),
                result.Claim.Engine.Name,
                result.Verdict,
                Escape(result.Evidence),
            ];
            return $"| {string.Join(" | ", cells)} |";
        }

        static string Escape(string text) =>
            string.Concat(
                Quoting
                    .Printable(text)
                    .Select(letter =>
                        letter switch
                        {
                            '<' => "&lt;",
                            '&' => "&amp;",
                            '\n' => " ",
                            '\\' or '`' or '*' or '_' or '[' or ']' or '|' or '~' or '$' or '#' => $"\\{letter}",
                            _ => $"{letter}",
                        }
                    )
            );
    }

    private static string Meaning(Outcome outcome) =>
        outcome switch
        {
            Outcome.Proved => "true of every network of any size, under the proof's assumptions",
            Outcome.Holds => "true in every state that this network can reach within the stated bounds",
            Outcome.Passed => "sampled or simulated runs found nothing wrong",
            Outcome.Violated => "false, and a run shows it",
            _ => "not settled, for the stated reason",
        };
}
