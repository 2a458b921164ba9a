namespace Manet.Tests;

/// <summary>What is required of each sampling engine's verdicts.</summary>
internal static class VerdictAssert
{
    /// <summary>It has the finding, with a short trace that gives the same finding once saved and read.</summary>
    public static void Replays(Verdict verdict, Protocol protocol, string finding, int mostEvents)
    {
        Assert.Contains(finding, verdict.Summary);
        Assert.InRange(verdict.Trace!.Length, 1, mostEvents);
        Assert.Equal(verdict.Summary, Trace.FromJson(verdict.Trace.ToJson()).RunOn(protocol).Summary);
    }

    public static void Same(Verdict one, Verdict another) => Assert.Equal(InFull(one), InFull(another));

    private static string InFull(Verdict verdict) =>
        $"{verdict} {verdict.Figures} {verdict.Witnesses} {verdict.Details} {verdict.Trace?.ToJson()}";
}
