using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Manet.Cli;

internal static class ExitCode
{
    public const int Good = 0;
    public const int Violated = 1;
    public const int BadInput = 2;
    public const int Undecided = 3;
    public const int InternalError = 4;

    public static int Of(Outcome outcome) =>
        outcome switch
        {
            Outcome.Violated => Violated,
            Outcome.Undecided => Undecided,
            _ => Good,
        };
}

/// <summary>What a command found. Only the form that is asked for is built.</summary>
/// <param name="Text">The result for people.</param>
/// <param name="Json">The result for <c>--json</c>. A claim can pin any of its numbers.</param>
internal sealed record Report(Func<string> Text, Func<JsonObject> Json)
{
    public int ExitCode { get; init; }

    /// <summary>What a claim's expected verdict is compared with.</summary>
    public Outcome? Outcome { get; init; }

    /// <summary>One line on the outcome, for the table of claims.</summary>
    public string Summary { get; init; } = "";

    public Trace? Trace { get; init; }

    /// <summary>
    /// An engine's verdict. A violation's trace is saved if the command was given <see cref="CommonFlags.Out"/>.
    /// </summary>
    public static Report Of(Call call, Verdict verdict)
    {
        string? file = call.Command.Flags.Contains(CommonFlags.Out) ? call.Path(CommonFlags.Out) : null;
        return Of(
            call,
            verdict,
            file is not null && verdict.Trace is { } trace && call.Write(file, trace.ToJson()) ? file : null
        );
    }

    /// <summary>
    /// A verdict whose trace, if it has one, is already in the file <paramref name="traceFile"/>, or in none.
    /// </summary>
    public static Report Of(Call call, Verdict verdict, string? traceFile) =>
        new(
            () => verdict.Explain() + (verdict.Trace is null || call.IsClaim ? "" : HowToReplay(call, traceFile)),
            () => ToJson(verdict, traceFile)
        )
        {
            ExitCode = Cli.ExitCode.Of(verdict.Outcome),
            Outcome = verdict.Outcome,
            Summary = verdict.Summary,
            Trace = verdict.Trace,
        };

    public static string Format(JsonNode json) =>
        json.ToJsonString(
            new JsonSerializerOptions
            {
                WriteIndented = true,
                NewLine = "\n",
                Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
            }
        );

    public static JsonArray Strings(IEnumerable<string> texts) =>
        new([.. texts.Select(text => JsonValue.Create(text))]);

    public static string ReplayCommand(Call call, string traceFile) =>
        CommandLine.Quote([
            "manet",
            "replay",
            traceFile,
            .. call.Paths(CommonFlags.Assembly).SelectMany(path => new[] { "--assembly", path }),
        ]);

    public void Print(TextWriter output, bool asJson) =>
        output.WriteLine(asJson ? Format(Json()) : Terminal.Printable(Text().TrimEnd()));

    /// <summary>
    /// The lines that end a violation: the command that replays it, after the one that saves it if it is in no file
    /// yet.
    /// </summary>
    public static string HowToReplay(Call call, string? traceFile) =>
        traceFile is not null ? $"\n\nreplay it with: {ReplayCommand(call, traceFile)}"
        : call.Command.Flags.Contains(CommonFlags.Out) && !call.Has(CommonFlags.Out)
            ? $"\n\nsave it with:   {call.Spell()} --out trace.json\nreplay it with: {ReplayCommand(call, "trace.json")}"
        : "";

    /// <summary>The network that a result is about. One of many has only its description.</summary>
    public static JsonObject ToJson(NetworkSummary? network, string description) =>
        network is null
            ? new() { ["description"] = description }
            : new()
            {
                ["description"] = description,
                ["nodes"] = network.Nodes,
                ["links"] = network.Links,
                ["one_way_links"] = network.OneWayLinks,
                ["components"] = network.Components,
            };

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
            (json["events"], json["nodes"], json["trace_file"]) = (
                trace.Length,
                trace.Scenario.Topology.Count,
                traceFile
            );
        }

        if (verdict.Conformance is { } conformance)
        {
            json["conformance"] = ToJson(conformance);
        }

        json["network"] = ToJson(verdict.Network, verdict.NetworkDescription);
        (json["witnesses"], json["details"]) = (Strings(verdict.Witnesses), Strings(verdict.Details));
        return json;
    }
}
