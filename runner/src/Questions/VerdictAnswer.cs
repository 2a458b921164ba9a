using System.Text.Json.Nodes;
using Manet.Checker;

namespace Manet.Runner;

/// <summary>The answer of an engine that gives one verdict.</summary>
public sealed class VerdictAnswer : Answer
{
    internal VerdictAnswer(Verdict verdict, string? traceFile)
        : base(verdict.Outcome, verdict.Summary)
    {
        Verdict = verdict;
        TraceFile = traceFile;
    }

    /// <inheritdoc/>
    public override Verdict Verdict { get; }

    /// <summary>What the search reached, if that was asked for.</summary>
    public Coverage? Coverage { get; internal init; }

    /// <summary>For a survey, the verdict on each network.</summary>
    public Survey? Survey { get; internal init; }

    /// <summary>The pictures that were written.</summary>
    internal IReadOnlyList<string> Pictures { get; init; } = [];

    internal override string Body => Verdict.Explain();

    internal override string Appendix =>
        string.Concat(Pictures.Select(path => $"\nwrote {path}"))
        + Coverage switch
        {
            null => "",
            { IsKnown: false } => "\n\ncoverage is unknown, since no search came to its end",
            _ => $"\n\nreached:       {List(Coverage.Reached)}\nnever reached: {List(Coverage.Missed)}",
        };

    /// <inheritdoc/>
    public override JsonObject ToJson()
    {
        var json = ToJson(Verdict, TraceFile);
        if (Survey is not null)
        {
            var failures = Survey.Results.Where(result => result.Verdict.Outcome == Outcome.Violated);
            json["share"] = Math.Round(Survey.Share, 6);
            json["failures"] = JsonOutput.Strings(failures.Select(result => $"{result.Scenario.Topology}"));
        }

        if (Coverage is { IsKnown: true })
        {
            json["reached"] = JsonOutput.Strings(Coverage.Reached);
            json["never_reached"] = JsonOutput.Strings(Coverage.Missed);
        }

        return json;
    }

    /// <summary>Writes a violation's trace if a file is named. Gives the file if it was written.</summary>
    internal static string? Save(Verdict verdict, string? file, RunContext context) =>
        file is not null && verdict.Trace is { } trace && context.Write(file, trace.ToJson()) ? file : null;

    private static string List(IEnumerable<string> names) => string.Join(", ", names.DefaultIfEmpty("nothing"));

    private static JsonObject ToJson(Conformance conformance) =>
        new()
        {
            ["method"] = Spelling.Of(conformance.Method),
            ["runs"] = conformance.Runs,
            ["steps"] = conformance.Steps,
            ["most_nodes"] = conformance.MostNodes,
            ["most_entries"] = conformance.MostEntries,
            ["most_hops"] = conformance.MostHops,
            ["longest_run_s"] = conformance.LongestRun.TotalSeconds,
            ["coverage_measured"] = conformance.IsCoverageMeasured,
        };

    private static JsonObject ToJson(Verdict verdict, string? traceFile)
    {
        var json = new JsonObject
        {
            ["verdict"] = Spelling.Of(verdict.Outcome),
            ["property"] = verdict.PropertyName,
            ["summary"] = verdict.Summary,
        };
        foreach (var (figure, value) in verdict.Figures)
        {
            json[figure] = value;
        }

        if (verdict.Trace is { } trace)
        {
            json["events"] = trace.Length;
            json["nodes"] = trace.Scenario.Topology.Count;
            json["trace_file"] = traceFile;
        }

        if (verdict.Conformance is { } conformance)
        {
            json["conformance"] = ToJson(conformance);
        }

        json["network"] = JsonOutput.Of(verdict.Network, verdict.NetworkDescription);
        json["witnesses"] = JsonOutput.Strings(verdict.Witnesses);
        json["details"] = JsonOutput.Strings(verdict.Details);
        return json;
    }
}
