namespace Manet.Runner;

/// <summary>How a claim that is made from a trace is tested.</summary>
public enum TraceClaimMethod
{
    /// <summary>The trace's events are run again.</summary>
    Replay,

    /// <summary>Its whole network is searched.</summary>
    Check,

    /// <summary>Its network's interleavings are sampled.</summary>
    Explore,
}

/// <summary>A trace file that is to be kept as a claim in a suite.</summary>
public sealed record TraceClaim(string TraceFile)
{
    /// <summary>The claim's name; null for the trace's finding.</summary>
    public string? Name { get; init; }

    /// <summary>How it is tested.</summary>
    public TraceClaimMethod Method { get; init; }

    /// <summary>The verdict that it should have.</summary>
    public Outcome Expected { get; init; } = Outcome.Violated;

    /// <summary>The paths of the assemblies that its protocol needs.</summary>
    public IReadOnlyList<string> Assemblies { get; init; } = [];

    /// <summary>
    /// Adds it to the suite at a path, which is made if need be. Gives the claim's name, and the path of the trace's
    /// copy from the suite's folder.
    /// </summary>
    /// <exception cref="InputException">A file is not valid, or the suite has a claim of that name.</exception>
    public (string Name, string TraceFile) AddTo(string path)
    {
        var trace = TraceJson.Read(InputFiles.Read(TraceFile));
        var suite = File.Exists(path)
            ? InputFiles.Read(path, YamlText.MostMegabytes)
            : new TextFile(path, $"version: {SuiteFile.Version}\nclaims:\n");
        string name = Name ?? $"{trace.ProtocolName}: {trace.Finding}";
        string folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
        string kept = Enumerable
            .Range(1, int.MaxValue)
            .Select(copy => $"traces/{Quoting.Slug(name)}{(copy == 1 ? "" : $"-{copy}")}.json")
            .First(candidate =>
                !File.Exists(Path.Combine(folder, candidate))
                || InputFiles.Read(Path.Combine(folder, candidate)).Text == trace.ToJson()
            );
        string text = WithClaim(suite, [.. Keys(trace, name, kept, folder)]);

        // Nothing is written unless the suite still reads.
        SuiteFile.Read(new TextFile(path, text), new() { Assemblies = Assemblies });
        Files.Write(Path.Combine(folder, kept), trace.ToJson());
        Files.Write(path, text);
        return (name, kept);
    }

    // A JSON string is a YAML string, whatever it holds.
    private IEnumerable<string> Keys(Trace trace, string name, string traceFile, string folder)
    {
        yield return $"name: {JsonText.Quote(name)}";
        yield return $"engine: {Spelling.Of(Method)}";
        if (trace.Daemons is null)
        {
            yield return $"protocol: {JsonText.Quote(trace.ProtocolName)}";
            yield return $"settings: [{string.Join(", ", trace.Settings.Select(JsonText.Quote))}]";
        }
        else if (Method != TraceClaimMethod.Replay)
        {
            throw new InputException("a trace of daemons can only be replayed");
        }

        if (Assemblies.Count > 0)
        {
            var paths = Assemblies.Select(path => JsonText.Quote(Path.GetRelativePath(folder, path)));
            yield return $"assembly: [{string.Join(", ", paths)}]";
        }

        if (Method != TraceClaimMethod.Replay)
        {
            yield return $"property: {JsonText.Quote(trace.PropertyName)}";
        }

        yield return $"{(Method == TraceClaimMethod.Replay ? "trace" : "scenario")}: {traceFile}";
        yield return $"expect: {Spelling.Of(Expected)}";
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
