namespace Manet.Smt;

/// <summary>What the audited runs have seen so far.</summary>
internal sealed class Sample
{
    public HashSet<string> Witnesses { get; } = [];

    public int Runs { get; set; }

    public long Steps { get; set; }

    public int MostNodes { get; set; }

    public int MostEntries { get; set; }

    public int MostHops { get; set; }

    public Duration LongestRun { get; set; }

    public bool IsCoverageMeasured { get; set; }

    /// <summary>Whether some run left the window of sequence numbers.</summary>
    public bool LeftWindow { get; set; }

    /// <summary>The last round that was begun, from 0.</summary>
    public int Round { get; set; }

    public ConformanceMethod Method { get; init; }

    /// <summary>Where nothing is sampled, the runs only showed that the protocol does something.</summary>
    public Conformance Conformance => Method == ConformanceMethod.ByConstruction ? new(Method) : Counts;

    private Conformance Counts =>
        new(Method)
        {
            Runs = Runs,
            Steps = Steps,
            MostNodes = MostNodes,
            MostEntries = MostEntries,
            MostHops = MostHops,
            LongestRun = LongestRun,
            IsCoverageMeasured = IsCoverageMeasured,
        };
}
