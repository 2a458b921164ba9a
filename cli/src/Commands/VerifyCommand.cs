namespace Manet.Cli;

internal sealed class VerifyCommand() : CliCommand("verify", "Run a suite of claims, each with its expected verdict.")
{
    private const string BuiltInSuite = InputFiles.BuiltInFolder + "/adara.yaml";
    private const string DefaultTraceFolder = "manet-traces";

    private static readonly Flag SuiteFiles = Flag.Repeated(
        "suite",
        "SUITE",
        "YAML files of claims. With none: the built-in suite on ADARA."
    );
    private static readonly Flag Only = Flag.Repeated(
        "only",
        "N|TEXT",
        "Run only the claim with this number, or those with this text in their names. A lone claim is shown in full."
    );
    private static readonly Flag Slow = Flag.Switch("slow", "Also run the claims that are marked slow.");
    private static readonly Flag JUnit = Flag.Value("junit", "FILE", "Write the results as JUnit XML.");
    private static readonly Flag Markdown = Flag.Value("markdown", "FILE", "Write a summary in Markdown.");
    private static readonly Flag TraceFolder = Flag.Value(
        "out",
        "DIR",
        $"Keep every violation's trace here. Without it, unexpected ones go to {DefaultTraceFolder}."
    );

    public override IReadOnlyList<Flag> Operands => [SuiteFiles];

    public override IReadOnlyList<Flag> Flags =>
        [Only, Slow, JUnit, Markdown, TraceFolder, CommonFlags.Seed, CommonFlags.Threads, CommonFlags.Assembly];

    public override bool IsEngine => false;

    public override Report Run(Call call)
    {
        _ = (call.ReadSeed(), call.ReadThreads());
        List<Suite> suites = [];
        foreach (string path in call.Has(SuiteFiles) ? call.Paths(SuiteFiles) : [BuiltInSuite])
        {
            suites.Add(
                Suite.Read(
                    InputFiles.Read(path, YamlText.MostMegabytes),
                    call,
                    firstNumber: suites.Sum(suite => suite.Claims.Count) + 1
                )
            );
        }

        Claim[] all = [.. suites.SelectMany(suite => suite.Claims)];
        Claim[] chosen = call.Has(Only)
            ? [.. call.Texts(Only).SelectMany(text => Matching(all, text)).Distinct()]
            : [.. all.Where(claim => !claim.IsSlow || call.Has(Slow))];
        var results = TestAll(
            call,
            chosen.Length > 0 ? chosen : throw new InputException("every claim is marked slow; add --slow")
        );
        var run = new SuiteRun(
            [
                .. suites
                    .Select(suite =>
                        (
                            suite.Title,
                            Results: (IReadOnlyList<ClaimResult>)
                                [.. results.Where(result => suite.Claims.Contains(result.Claim))]
                        )
                    )
                    .Where(suite => suite.Results.Count > 0),
            ],
            Skipped: call.Has(Only) ? 0 : all.Length - chosen.Length,
            Unfinished: chosen.Length - results.Count
        );
        call.WriteIfAsked(JUnit, run.ToJUnit);
        call.WriteIfAsked(Markdown, run.ToMarkdown);
        return new(() => Describe(call, run), run.ToJson) { ExitCode = ExitCodeOf(run) };
    }

    private static Claim[] Matching(Claim[] all, string text) =>
        Array.FindAll(all, claim =>
            text.All(char.IsAsciiDigit)
                ? text == $"{claim.Number}"
                : claim.Name.Contains(text, StringComparison.OrdinalIgnoreCase)
        )
            is [_, ..] found
            ? found
            : throw InputException.Unknown("claim", text, all.Select(claim => claim.Name));

    private static List<ClaimResult> TestAll(Call call, Claim[] claims)
    {
        List<ClaimResult> results = [];
        try
        {
            foreach (var claim in claims.OrderBy(claim => claim.Number))
            {
                call.Progress($"{results.Count + 1} of {claims.Length}: {claim.Name}");
                var result = claim.Test();

                // An interrupted engine says undecided, which is no result of the claim.
                call.Cancellation.ThrowIfCancellationRequested();
                results.Add(KeepTrace(call, result));
                if (result.IsError)
                {
                    call.Terminal.Complain(result.Report.Text());
                }
            }
        }
        catch (Exception) when (call.Cancellation.IsCancellationRequested) { }

        return results;
    }

    private static ClaimResult KeepTrace(Call call, ClaimResult result)
    {
        if (result.Report.Trace is not { } trace || (result.Surprise is null && !call.Has(TraceFolder)))
        {
            return result;
        }

        string file = Path.Combine(
            call.Path(TraceFolder) ?? DefaultTraceFolder,
            $"{result.Claim.Number:00}-{Claim.Slug(result.Claim.Name)}.json"
        );
        return call.Write(file, trace.ToJson()) ? result with { TraceFile = file } : result;
    }

    private static string Describe(Call call, SuiteRun run)
    {
        if (call.Has(Only) && run.Results.ToList() is [var lone])
        {
            return $"{lone.Claim.Name}\n\n{lone.InFull}\n\n{(lone.Surprise is null ? "This is the expected verdict." : $"FAILED: {lone.Surprise}")}";
        }

        var example = run.Results.FirstOrDefault(result => result.Surprise is not null)
            ?? run.Results.FirstOrDefault(result => result.Report.Trace is not null)
            ?? run.Results.FirstOrDefault();
        string[] command =
        [
            "manet",
            "verify",
            .. call.Texts(SuiteFiles),
            .. call.Texts(CommonFlags.Assembly).SelectMany(path => new[] { "--assembly", path }),
            "--only",
            $"{example?.Claim.Number}",
        ];
        return run.ToText()
            + (
                example is null
                    ? ""
                    : $"\nTo see a claim in full, with its command and any trace: {CommandLine.Quote(command)}"
            );
    }

    private static int ExitCodeOf(SuiteRun run) =>
        run.Results.FirstOrDefault(result =>
            result is { IsError: true, Report.ExitCode: not ExitCode.Undecided }
        )?.Report.ExitCode
        ?? (
            run.Surprises > 0 ? ExitCode.Violated
            : run.Unfinished > 0 ? ExitCode.Undecided
            : ExitCode.Good
        );
}
