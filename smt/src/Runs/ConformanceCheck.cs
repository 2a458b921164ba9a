namespace Manet.Smt;

/// <summary>
/// A theorem is about the rules; this ties it to the protocol's code. It runs the protocol, with each step audited, in
/// random walks on small networks and under real timers on large ones, so that one which breaks an assumption is not
/// called proved. Where the engine owns all that the proof rests on, a few small runs only show that routes are found,
/// and can still show that numbers leave the window.
/// </summary>
internal sealed class ConformanceCheck(Protocol protocol, int seed, CancellationToken cancellation = default)
{
    private const int WalksInARound = 24;
    private const int MostRounds = 3;

    public Sample Sample { get; } =
        new()
        {
            Method = protocol switch
            {
                { OwnedTable: null } => ConformanceMethod.Sampled,
                { Timing: null } => ConformanceMethod.ByConstruction,
                _ => ConformanceMethod.TimersSampled,
            },
        };

    /// <summary>Why the theorem does not cover the protocol, or null if nothing was seen.</summary>
    public string? Run()
    {
        try
        {
            if (Sample.Method == ConformanceMethod.ByConstruction)
            {
                return RunSmall();
            }

            using var coverage = CodeCoverage.Of(protocol);
            Sample.IsCoverageMeasured = coverage.IsMeasured;
            return RunRounds(coverage);
        }
        catch (InputException refusal)
        {
            return refusal.Message;
        }
        catch (OperationCanceledException)
        {
            return "the proof was cancelled";
        }
    }

    /// <summary>
    /// A rule table needs only a route. A route table's numbers need time, and races, to drift apart.
    /// </summary>
    private string? RunSmall()
    {
        var random = new Random(seed);
        var workload = Workload.Small(random);
        var simulation = new AuditedSimulation(protocol, Sample);
        return protocol.OwnedTable is OwnedRuleTable
            ? simulation.Run(workload with { MostWork = workload.MostWork / 8 }, cancellation)
            : Walks(protocol, WalksInARound, random, reboots: false).FirstOrDefault(fault => fault is not null)
                ?? simulation.Run(workload, cancellation);
    }

    private IEnumerable<string?> Walks(Protocol audited, int count, Random random, bool reboots) =>
        Enumerable
            .Range(0, count)
            .Select(walk => new RandomWalk(audited, Sample, random, cancellation).Run(walk, reboots));

    /// <summary>Goes on to larger rounds while some of the user's code is unreached.</summary>
    private string? RunRounds(CodeCoverage coverage)
    {
        IReadOnlyList<string> unreached = [];
        for (int round = 0; round == 0 || (round < MostRounds && unreached.Count > 0); round++)
        {
            Sample.Round = round;
            if (RunRound(coverage.Protocol, round) is { } fault)
            {
                return fault;
            }

            if (Witness.DoubtAmong(Sample.Witnesses.Order(StringComparer.Ordinal)) is { } doubt)
            {
                return $"the rules are loop-free, but {doubt}";
            }

            unreached = coverage.Unreached();
        }

        if (coverage.Obstacle is { } obstacle)
        {
            return "the rules are loop-free, "
                + $"but it cannot be measured which of the protocol's code the audit reached: {obstacle}";
        }

        return unreached.Count == 0
            ? null
            : $"the rules are loop-free, but {Sample.Runs} audited runs "
                + $"never reached code that touches a table: {string.Join("; ", unreached)}";
    }

    private string? RunRound(Protocol audited, int round)
    {
        var random = new Random(unchecked(seed + (round * 7919)));

        // Where the theorem has no reboots, later rounds have some all the same, to reach the code that follows one.
        bool reboots = protocol.Timing?.QuietTime is not null || (round > 0 && protocol.Timing is null);
        var walks = Walks(audited, WalksInARound << round, random, reboots);
        var simulations = Workload
            .All(protocol, random, round, reboots)
            .Select(workload => new AuditedSimulation(audited, Sample).Run(workload, cancellation));
        return walks.Concat(simulations).FirstOrDefault(fault => fault is not null);
    }
}
