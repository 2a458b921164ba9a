namespace Manet.Cli;

internal sealed class VerifyCommand() : CliCommand("verify", "Run a suite of claims, each with its expected verdict.")
{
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

    public override CommandOutput Run(Invocation invocation, Terminal terminal)
    {
        var defaults = new SuiteDefaults
        {
            Seed = invocation.WholeNumber(CommonFlags.Seed),
            Threads = invocation.Has(CommonFlags.Threads) ? invocation.ReadThreads() : null,
            Assemblies = invocation.Texts(CommonFlags.Assembly),
        };
        var suites = Suite.ReadAll(
            invocation.Has(SuiteFiles) ? invocation.Paths(SuiteFiles) : [Suite.BuiltIn],
            defaults
        );
        var options = new SuiteOptions
        {
            Only = invocation.Texts(Only),
            Slow = invocation.Has(Slow),
            TraceFolder = invocation.Path(TraceFolder) ?? DefaultTraceFolder,
            KeepsEveryTrace = invocation.Has(TraceFolder),
            ClaimTested = ComplainOfError,
        };
        var run = Suite.RunAll(suites, options, invocation.Context);
        WriteIfAsked(JUnit, run.ToJUnit);
        WriteIfAsked(Markdown, run.ToMarkdown);
        return new(() => Describe(invocation, run), run.ToJson) { ExitCode = ExitCodeOf(run) };

        void ComplainOfError(ClaimResult result)
        {
            if (result.Error is { } error)
            {
                terminal.Complain(error.Message);
            }
        }

        void WriteIfAsked(Flag flag, Func<string> text)
        {
            if (invocation.Path(flag) is { } path)
            {
                invocation.Context.Write(path, text());
            }
        }
    }

    private static string Describe(Invocation invocation, SuiteResult run)
    {
        if (invocation.Has(Only) && run.Results is [var lone])
        {
            string ending = lone.Surprise is null ? "This is the expected verdict." : $"FAILED: {lone.Surprise}";
            return $"{lone.Claim.Name}\n\n{lone.ToText()}\n\n{ending}";
        }

        if (run.Results.Count == 0)
        {
            return run.ToText();
        }

        var example = run.Results.FirstOrDefault(result => result.Surprise is not null)
            ?? run.Results.FirstOrDefault(result => result.Answer?.Trace is not null)
            ?? run.Results[0];
        string command = Quoting.ForShell([
            "manet",
            "verify",
            .. invocation.Texts(SuiteFiles),
            .. invocation.Texts(CommonFlags.Assembly).SelectMany(path => new[] { "--assembly", path }),
            "--only",
            $"{example.Claim.Number}",
        ]);
        return $"{run.ToText()}\nTo see a claim in full, with its command and any trace: {command}";
    }

    private static int ExitCodeOf(SuiteResult run)
    {
        var errors = run.Results.Select(result => result.Error);
        if (errors.FirstOrDefault(error => error is { Kind: not RunErrorKind.Stopped }) is { } first)
        {
            return ExitCode.Of(first);
        }

        return run switch
        {
            { Surprises: > 0 } => ExitCode.Violated,
            { Unfinished: > 0 } => ExitCode.Undecided,
            _ => ExitCode.Good,
        };
    }
}
