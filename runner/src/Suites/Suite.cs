using System.Collections.Concurrent;

namespace Manet.Runner;

/// <summary>A YAML file of claims, each a question with its expected verdict.</summary>
public sealed class Suite
{
    internal Suite(string title, IReadOnlyList<Claim> claims)
    {
        Title = title;
        Claims = claims;
    }

    /// <summary>The path of the built-in suite on ADARA.</summary>
    public static string BuiltIn => InputFiles.BuiltInFolder + "/adara.yaml";

    /// <summary>Its title, or else its path.</summary>
    public string Title { get; }

    /// <summary>Its claims, in the file's order.</summary>
    public IReadOnlyList<Claim> Claims { get; }

    /// <summary>Reads a suite, and finds misspelt names before any engine starts.</summary>
    /// <exception cref="InputException">The file is not valid.</exception>
    public static Suite Read(string path, SuiteDefaults? defaults = null) => ReadAll([path], defaults)[0];

    /// <summary>Reads several, whose claims are numbered in one sequence.</summary>
    /// <exception cref="InputException">A file is not valid.</exception>
    public static IReadOnlyList<Suite> ReadAll(IEnumerable<string> paths, SuiteDefaults? defaults = null)
    {
        List<Suite> suites = [];
        foreach (string path in paths)
        {
            int firstNumber = suites.Sum(suite => suite.Claims.Count) + 1;
            suites.Add(SuiteFile.Read(InputFiles.Read(path, YamlText.MostMegabytes), defaults ?? new(), firstNumber));
        }

        return suites;
    }

    /// <summary>
    /// Tests the claims of several suites, one after another. If it is stopped, it gives those that are done.
    /// </summary>
    /// <exception cref="InputException">The options choose no claim.</exception>
    public static SuiteResult RunAll(
        IReadOnlyList<Suite> suites,
        SuiteOptions? options = null,
        RunContext? context = null
    )
    {
        options ??= new();
        Claim[] all = [.. suites.SelectMany(suite => suite.Claims)];
        Claim[] chosen =
            options.Only.Count > 0
                ? [.. all.Intersect(options.Only.SelectMany(text => Matching(all, text)))]
                : [.. all.Where(claim => !claim.IsSlow || options.Slow)];
        if (chosen.Length == 0)
        {
            throw new InputException("every claim is marked slow; add --slow");
        }

        var results = TestAll(chosen, options, context ?? new());
        var bySuite =
            from suite in suites
            let own = results.FindAll(result => suite.Claims.Contains(result.Claim))
            where own.Count > 0
            select (suite.Title, (IReadOnlyList<ClaimResult>)own);
        return new(
            [.. bySuite],
            skipped: options.Only.Count > 0 ? 0 : all.Length - chosen.Length,
            unfinished: chosen.Length - results.Count
        );
    }

    /// <summary>Tests its claims, as <see cref="RunAll"/> does.</summary>
    public SuiteResult Run(SuiteOptions? options = null, RunContext? context = null) =>
        RunAll([this], options, context);

    private static Claim[] Matching(Claim[] all, string text)
    {
        bool isNumber = text.All(char.IsAsciiDigit);
        var found = Array.FindAll(all, claim =>
            isNumber ? text == $"{claim.Number}" : claim.Name.Contains(text, StringComparison.OrdinalIgnoreCase)
        );
        return found.Length > 0 ? found : throw InputException.Unknown("claim", text, all.Select(claim => claim.Name));
    }

    private static List<ClaimResult> TestAll(Claim[] claims, SuiteOptions options, RunContext context)
    {
        List<ClaimResult> results = [];
        ConcurrentDictionary<string, bool> warned = [];
        try
        {
            foreach (var claim in claims)
            {
                context.Progress?.Invoke($"{results.Count + 1} of {claims.Length}: {claim.Name}");
                var result = claim.Test(context with { Warn = warning => WarnOnce(claim, warning) });

                // An interrupted engine says undecided, which is no result of the claim.
                context.CancellationToken.ThrowIfCancellationRequested();
                results.Add(KeepTrace(result, options, context));
                options.ClaimTested?.Invoke(results[^1]);
            }
        }
        catch (Exception) when (context.CancellationToken.IsCancellationRequested) { }

        return results;

        // Claims share files, so a warning names only the first claim that raises it.
        void WarnOnce(Claim claim, string warning)
        {
            if (warned.TryAdd(warning, true))
            {
                context.Warn($"claim {claim.Number}: {warning}");
            }
        }
    }

    private static ClaimResult KeepTrace(ClaimResult result, SuiteOptions options, RunContext context)
    {
        bool isWanted = result.Surprise is not null || options.KeepsEveryTrace;
        if (!isWanted || options.TraceFolder is null || result.Answer?.Trace is not { } trace)
        {
            return result;
        }

        string file = Path.Combine(
            options.TraceFolder,
            $"{result.Claim.Number:00}-{Quoting.Slug(result.Claim.Name)}.json"
        );
        return context.Write(file, trace.ToJson()) ? result with { TraceFile = file } : result;
    }
}
