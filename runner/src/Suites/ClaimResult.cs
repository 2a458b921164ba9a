namespace Manet.Runner;

/// <summary>What came of a claim: an answer, or an error.</summary>
public sealed record ClaimResult
{
    internal ClaimResult(Claim claim, string? surprise)
    {
        Claim = claim;
        Surprise = surprise;
    }

    /// <summary>The claim.</summary>
    public Claim Claim { get; }

    /// <summary>How the result differs from what was expected; null if it does not.</summary>
    public string? Surprise { get; }

    /// <summary>The engine's answer; null if it could not run.</summary>
    public Answer? Answer { get; internal init; }

    /// <summary>Why the engine could not run; null if it could.</summary>
    public RunError? Error { get; internal init; }

    /// <summary>Where its trace was saved.</summary>
    public string? TraceFile { get; internal init; }

    internal bool IsError => Answer is null;

    internal string Verdict => Answer is null ? "error" : Spelling.Of(Answer.Outcome);

    internal string Summary => Answer?.Summary ?? Error!.Message.Split('\n')[0];

    internal string Evidence => Summary + (Answer?.Trace is { } trace ? $" ({trace.Length} events)" : "");

    /// <summary>The engine's whole output, with the commands that repeat it.</summary>
    public string ToText() =>
        $"$ {Claim.Command}\n{(Answer?.ToText() ?? Error!.Message).TrimEnd()}"
        + (Answer?.Trace is null ? "" : Claim.Invocation.HowToReplay(TraceFile));
}
