namespace Manet.Cli;

internal sealed class ClaimCommand() : CliCommand("claim", "Keep a trace as a claim in a suite.")
{
    private static readonly Flag SuiteFile = Flag.Value(
        "suite",
        "SUITE",
        "The suite to add to. It is made if it is not there."
    );
    private static readonly Flag ClaimName = Flag.Value(
        "name",
        "TEXT",
        "The claim's name. Default: the trace's finding."
    );
    private static readonly Flag Engine = Flag.Choice<Method>(
        "engine",
        "Run the trace's events again (the default), or search its whole network."
    );
    private static readonly Flag Expect = Flag.Choice<Outcome>(
        "expect",
        "The verdict that the claim should have. Default: violated."
    );

    private enum Method
    {
        Replay,
        Check,
        Explore,
    }

    public override IReadOnlyList<Flag> Operands => [ReplayCommand.TraceFile, SuiteFile];

    public override IReadOnlyList<Flag> Flags => [ClaimName, Engine, Expect, CommonFlags.Assembly];

    public override bool IsEngine => false;

    public override Report Run(Call call)
    {
        var trace = TraceJson.Read(call.File(ReplayCommand.TraceFile) ?? throw call.Missing(ReplayCommand.TraceFile));
        string path = call.Path(SuiteFile) ?? throw call.Missing(SuiteFile);
        var suite = File.Exists(path)
            ? InputFiles.Read(path, YamlText.MostMegabytes)
            : new TextFile(path, $"version: {Suite.Version}\nclaims:\n");
        string name = call.Text(ClaimName) ?? $"{trace.ProtocolName}: {trace.Finding}";
        string folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
        string kept = Enumerable
            .Range(1, int.MaxValue)
            .Select(copy => $"traces/{Claim.Slug(name)}{(copy == 1 ? "" : $"-{copy}")}.json")
            .First(candidate =>
                !File.Exists(Path.Combine(folder, candidate))
                || InputFiles.Read(Path.Combine(folder, candidate)).Text == trace.ToJson()
            );
        string text = WithClaim(suite, [.. Keys(call, trace, name, kept, folder)]);

        // Nothing is written unless the suite still reads.
        Suite.Read(new TextFile(path, text), call);
        Files.Write(Path.Combine(folder, kept), trace.ToJson());
        Files.Write(path, text);
        return new(
            () =>
                $"added '{name}' to {path}, with its trace in {kept}\nrun it with: {CommandLine.Quote(["manet", "verify", path])}",
            () =>
                new()
                {
                    ["name"] = name,
                    ["suite"] = path,
                    ["trace_file"] = kept,
                }
        );
    }

    // A JSON string is a YAML string, whatever it holds.
    private static IEnumerable<string> Keys(Call call, Trace trace, string name, string traceFile, string folder)
    {
        var method = call.Choice<Method>(Engine) ?? Method.Replay;
        yield return $"name: {JsonText.Quote(name)}";
        yield return $"engine: {Spelling.Of(method)}";
        yield return $"protocol: {JsonText.Quote(trace.ProtocolName)}";
        yield return $"settings: [{string.Join(", ", trace.Settings.Select(JsonText.Quote))}]";
        if (call.Has(CommonFlags.Assembly))
        {
            yield return $"assembly: [{string.Join(", ", call.Paths(CommonFlags.Assembly).Select(path => JsonText.Quote(Path.GetRelativePath(folder, path))))}]";
        }

        if (method != Method.Replay)
        {
            yield return $"property: {JsonText.Quote(trace.PropertyName)}";
        }

        yield return $"{(method == Method.Replay ? "trace" : "scenario")}: {traceFile}";
        yield return $"expect: {Spelling.Of(call.Choice<Outcome>(Expect) ?? Outcome.Violated)}";
    }

    /// <summary>Adds lines after the last claim, so that the user's comments and layout stay.</summary>
    private static string WithClaim(TextFile suite, string[] keys)
    {
        DataNode[] fields = [.. YamlText.Parse(suite).Fields];
        var claims = Array.Find(fields, field => field.Key.Equals("claims", StringComparison.OrdinalIgnoreCase))
            ?? throw suite.Error(1, "'claims' is missing");
        List<string> lines = [.. suite.Text.TrimEnd().Split('\n')];
        int end = fields.Where(field => field.Line > claims.Line).Min(field => (int?)field.Line - 1) ?? lines.Count;
        string? firstItem = lines[claims.Line..end].Find(line => line.TrimStart().StartsWith('-'));
        if (firstItem is null && !claims.IsNull)
        {
            throw claims.Error("a claim can be added only to a list with a dash before each item");
        }

        string indent = firstItem?[..firstItem.IndexOf('-')] ?? "  ";
        lines.InsertRange(end, keys.Select((key, index) => $"{indent}{(index == 0 ? "- " : "  ")}{key}"));
        return string.Join("\n", lines) + "\n";
    }
}
