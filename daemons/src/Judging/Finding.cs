namespace Manet.Daemons;

/// <summary>One violation in a run.</summary>
/// <param name="At">When it began.</param>
/// <param name="Destination">The destination whose routes it is about.</param>
/// <param name="What">What is wrong, as a search would put it.</param>
/// <param name="Lasts">How long it was seen to last.</param>
/// <param name="Extent">That time, in words.</param>
internal sealed record Finding(Duration At, NodeId Destination, string What, Duration Lasts, string Extent)
{
    /// <summary>The packets that show it, in words.</summary>
    public ValueList<string> Evidence { get; init; }

    /// <param name="start">When it began.</param>
    /// <param name="end">When it ended; null if it had not when the run did.</param>
    /// <param name="runEnd">When the run ended.</param>
    public static string Span(Duration start, Duration? end, Duration runEnd) =>
        $"from {start.TotalSeconds:0.000} s for {((end ?? runEnd) - start).TotalSeconds:0.000} s"
        + (end is null ? ", until the run ended" : "");

    public override string ToString() => $"{What}, {Extent}";
}
