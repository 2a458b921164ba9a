using System.Text;
using System.Text.Json.Nodes;
using System.Xml.Linq;

namespace Manet.Cli;

/// <summary>The results of one or more suites, in each form that <c>verify</c> writes.</summary>
/// <param name="Suites">Each suite's title, with the results of those of its claims that ran.</param>
/// <param name="Skipped">How many slow claims were left out.</param>
/// <param name="Unfinished">How many claims were to run and did not, because the user interrupted.</param>
internal sealed record SuiteRun(
    IReadOnlyList<(string Title, IReadOnlyList<ClaimResult> Results)> Suites,
    int Skipped,
    int Unfinished
)
{
    public IEnumerable<ClaimResult> Results => Suites.SelectMany(suite => suite.Results);

    public int Surprises => Results.Count(result => result.Surprise is not null);

    public string Tally =>
        $"{Results.Count() - Surprises} of {Results.Count() + Unfinished} claims have their expected verdict"
        + (Surprises == 0 ? "" : $"; {Surprises} FAILED")
        + (Unfinished == 0 ? "" : $"; interrupted before {Unfinished}")
        + (Skipped == 0 ? "." : $". Left out: {Skipped} more that --slow runs.");

    public string ToText()
    {
        var text = new StringBuilder();
        foreach (var (title, results) in Suites)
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
            .Select(result => result.Report.Outcome)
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
                result.Claim.Engine,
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
                yield return ["", "", "", "", $"  replay it with: {Report.ReplayCommand(result.Claim.Call, file)}"];
            }
        }
    }

    public JsonObject ToJson() =>
        new()
        {
            ["claims"] = new JsonArray([
                .. Suites.SelectMany(suite =>
                    suite.Results.Select(result => new JsonObject
                    {
                        ["name"] = result.Claim.Name,
                        ["engine"] = result.Claim.Engine,
                        ["expected"] = Spelling.Of(result.Claim.Expected),
                        ["verdict"] = result.Verdict,
                        ["as_expected"] = result.Surprise is null,
                        ["surprise"] = result.Surprise,
                        ["summary"] = result.Report.Summary,
                        ["suite"] = suite.Title,
                        ["command"] = result.Claim.Call.Spell(),
                        ["trace_file"] = result.TraceFile,
                        ["result"] = result.Report.Json(),
                    })
                ),
            ]),
            ["failed"] = Surprises,
            ["skipped"] = Skipped + Unfinished,
        };

    public string ToJUnit()
    {
        var suites = Suites.Select(suite => new XElement(
            "testsuite",
            Attribute("name", suite.Title),
            Counts(suite.Results),
            suite.Results.Select(result => new XElement(
                "testcase",
                Attribute("name", result.Claim.Name),
                Attribute("classname", $"manet.{result.Claim.Engine}"),
                Attribute("file", result.Claim.Source.File),
                new XAttribute("line", result.Claim.Source.Line),
                result.Surprise is null
                    ? new XElement("system-out", Legal($"{result.Verdict}: {result.Evidence}"))
                    : new XElement(
                        result.IsError ? "error" : "failure",
                        Attribute("message", $"{result.Verdict}, but {result.Surprise}: {result.Evidence}"),
                        Legal(result.InFull)
                    )
            ))
        ));
        return $"<?xml version=\"1.0\" encoding=\"utf-8\"?>\n{new XElement("testsuites", Counts([.. Results]), suites)}\n";

        static string Legal(string text) => Terminal.Printable(text).Replace('\uFFFE', '?').Replace('\uFFFF', '?');

        static XAttribute Attribute(string name, string text) => new(name, Legal(text));

        static XAttribute[] Counts(IReadOnlyList<ClaimResult> results) =>
            [
                new("tests", results.Count),
                new("failures", results.Count(result => result.Surprise is not null && !result.IsError)),
                new("errors", results.Count(result => result.IsError)),
            ];
    }

    public string ToMarkdown()
    {
        List<string> lines = [];
        foreach (var (title, results) in Suites)
        {
            lines.AddRange([
                $"## {Escape(title)}",
                "",
                "| | claim | engine | verdict | found |",
                "| --- | --- | --- | --- | --- |",
            ]);
            lines.AddRange(
                results.Select(result =>
                    $"| {(result.Surprise is null ? "ok" : $"**FAILED**: {Escape(result.Surprise)}")} | {Escape(result.Claim.Name)} | {result.Claim.Engine} | {result.Verdict} | {Escape(result.Evidence)} |"
                )
            );
            foreach (var failed in results.Where(result => result.Surprise is not null))
            {
                // An indented block has no fence that its own text could close.
                lines.AddRange([
                    "",
                    $"### {Escape(failed.Claim.Name)}",
                    "",
                    .. Terminal.Printable(failed.InFull).Split('\n').Select(line => ("    " + line).TrimEnd()),
                ]);
            }

            lines.Add("");
        }

        return string.Join("\n", [.. lines, Tally, ""]);

        static string Escape(string text) =>
            string.Concat(
                Terminal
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
