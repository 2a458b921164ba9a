using System.Text.Json.Nodes;

namespace Manet.Runner;

/// <summary>What an engine said to a <see cref="Question"/>.</summary>
public abstract class Answer
{
    private protected Answer(Outcome outcome, string summary)
    {
        Outcome = outcome;
        Summary = summary;
    }

    /// <summary>What a claim's expected verdict is compared with.</summary>
    public Outcome Outcome { get; }

    /// <summary>One line on the outcome.</summary>
    public string Summary { get; }

    /// <summary>The verdict; null for a table of readings, and for a simulation that gives only figures.</summary>
    public virtual Verdict? Verdict => null;

    /// <summary>
    /// Whether the outcome is what was asked for. A simulation with no property is asked for its figures.
    /// </summary>
    public virtual bool IsVerdict => Verdict is not null;

    /// <summary>The violating run, if the verdict has one.</summary>
    public Trace? Trace => Verdict?.Trace;

    /// <summary>The file that holds the trace, if one does.</summary>
    public string? TraceFile { get; private protected init; }

    internal abstract string Body { get; }

    /// <summary>The text that follows any advice on how to replay.</summary>
    internal virtual string Appendix => "";

    /// <summary>The answer for people.</summary>
    public string ToText() => Body + Appendix;

    /// <summary>The answer for scripts. A claim can pin any of its numbers.</summary>
    public abstract JsonObject ToJson();
}
