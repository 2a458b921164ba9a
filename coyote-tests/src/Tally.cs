namespace Manet.Coyote;

/// <summary>What some runs have shown.</summary>
internal sealed class Tally
{
    /// <summary>The runs that came to rest, failed or were cut; not one that was cancelled.</summary>
    public int Runs { get; set; }

    public int CutRuns { get; set; }

    public long Events { get; set; }

    public HashSet<string> Witnesses { get; } = [];

    /// <summary>A violating run, in the scenario with its outcomes of chance at the start.</summary>
    public (Scenario Scenario, Counterexample Run)? Failure { get; set; }

    public void Add(Tally later)
    {
        Runs += later.Runs;
        CutRuns += later.CutRuns;
        Events += later.Events;
        Witnesses.UnionWith(later.Witnesses);
        Failure ??= later.Failure;
    }
}
