namespace Manet.Coyote;

/// <summary>What is to be explored, with the defaults worked out.</summary>
internal sealed record Exploration(Protocol Protocol, Scenario Scenario, Property Property, ExploreOptions Options)
{
    /// <summary>A run must end, so it makes at most this many of unlimited changes.</summary>
    public const int MostOfUnlimitedChanges = 32;

    private const int EventsByDefault = 60_000;
    private const int EventsInABatch = 10_000;
    private const int MostStepsAllowed = 10_000_000;

    /// <summary>The events of one flood: each node sends once, and each neighbour takes its copy.</summary>
    public int FloodEvents { get; } =
        Scenario.Topology.Count + Scenario.Topology.Hearers.Sum(sender => sender.Value.Count);

    public StartOutcomes Starts { get; } = new(Protocol, Scenario);

    public int Iterations => Options.Iterations ?? (int)Math.Clamp(EventsByDefault / ExpectedEvents, 24, 1000);

    public int MaxSteps => Options.MaxSteps ?? (int)Math.Clamp(20 * ExpectedEvents, 1000, MostStepsAllowed);

    /// <summary>
    /// Runs are handed out in batches of about equal work. A run learns from those before it in its batch.
    /// </summary>
    public int BatchSize => (int)Math.Clamp(EventsInABatch / ExpectedEvents, 1, 500);

    public int Batches => ((Iterations - 1) / BatchSize) + 1;

    private long ExpectedEvents =>
        FloodEvents * Math.Max(1, Scenario.Requests.Count + Enum.GetValues<Budget>().Sum(MostSpent));

    /// <summary>The strategy of a numbered run, which is never the portfolio.</summary>
    public ExploreStrategy StrategyOf(int run) =>
        Options.Strategy == ExploreStrategy.Portfolio ? ExploreStrategy.Random + (run % 4) : Options.Strategy;

    /// <exception cref="InputException">A limit is out of range.</exception>
    public void Validate()
    {
        InputException.ThrowIfOutside("iterations", Iterations, 1, int.MaxValue);
        InputException.ThrowIfOutside("max-steps", MaxSteps, 1, MostStepsAllowed);
        InputException.ThrowIfOutside("threads", Options.Threads, 1, int.MaxValue);
    }

    private long MostSpent(Budget budget) =>
        budget == Budget.Changes && Scenario.Bounds.Changes == Bounds.Unlimited
            ? MostOfUnlimitedChanges
            : Scenario.Bounds[budget];
}
