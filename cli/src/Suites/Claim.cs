namespace Manet.Cli;

/// <summary>One claim of a suite: a call of an engine, and what it should say.</summary>
/// <param name="Number">Its place among all claims of the run, from 1.</param>
/// <param name="Name">What it claims, in words.</param>
/// <param name="Call">The engine with its flags.</param>
/// <param name="Expected">The verdict that it should have.</param>
/// <param name="Source">Where the suite states it.</param>
internal sealed record Claim(int Number, string Name, Call Call, Outcome Expected, DataNode Source)
{
    public IReadOnlyList<PinnedFigure> Figures { get; init; } = [];

    public bool IsSlow { get; init; }

    public string Engine => Call.Command.Name;

    /// <summary>A claim's name as part of a file name.</summary>
    public static string Slug(string name)
    {
        string words = string.Join(
            "-",
            string.Concat(name.ToLowerInvariant().Select(letter => char.IsAsciiLetterOrDigit(letter) ? letter : ' '))
                .Split(' ', StringSplitOptions.RemoveEmptyEntries)
        );
        return words.Length == 0 ? "claim" : words[..Math.Min(words.Length, 60)].TrimEnd('-');
    }

    /// <summary>Runs the engine. A failure is kept as the result, so that the claims after it still run.</summary>
    public ClaimResult Test()
    {
        try
        {
            var report = Call.Command.Run(Call.Copy());
            string? surprise =
                report.Outcome != Expected
                    ? $"expected {Spelling.Of(Expected)}"
                    : Figures
                        .Select(figure => figure.Mismatch(report.Json()))
                        .FirstOrDefault(mismatch => mismatch is not null);
            return new(this, report, surprise);
        }
        catch (Exception failure) when (!Call.Cancellation.IsCancellationRequested)
        {
            var (code, message) = App.Explain(failure);
            string located = message.StartsWith(Source.File + ":", StringComparison.Ordinal)
                ? message
                : Source.Error(message).Message;
            return new(
                this,
                new Report(() => located, () => []) { ExitCode = code, Summary = located.Split('\n')[0] },
                $"expected {Spelling.Of(Expected)}"
            );
        }
    }
}

/// <summary>What an engine said of a claim.</summary>
/// <param name="Claim">The claim.</param>
/// <param name="Report">The engine's report. It has no outcome if the engine could not run.</param>
/// <param name="Surprise">How it differs from what was expected; null if it does not.</param>
internal sealed record ClaimResult(Claim Claim, Report Report, string? Surprise)
{
    /// <summary>Where its trace was saved.</summary>
    public string? TraceFile { get; init; }

    public bool IsError => Report.Outcome is null;

    public string Verdict => Report.Outcome is { } outcome ? Spelling.Of(outcome) : "error";

    public string Evidence => Report.Summary + (Report.Trace is { } trace ? $" ({trace.Length} events)" : "");

    /// <summary>The engine's whole output, with the commands that repeat it.</summary>
    public string InFull =>
        $"$ {Claim.Call.Spell()}\n{Report.Text().TrimEnd()}"
        + (Report.Trace is null ? "" : Report.HowToReplay(Claim.Call, TraceFile));
}
