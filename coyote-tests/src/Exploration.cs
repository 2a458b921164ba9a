namespace Manet.Coyote;

/// <summary>What is to be explored, with the defaults worked out.</summary>
internal sealed record Exploration(Protocol Protocol, Scenario Scenario, Property Property, ExploreOptions Options)
{
    private const int EventsByDefault = 60_000;
    private const int MostStepsAllowed = 10_000_000;

    /// <summary>The events of one flood: each node sends once, and each neighbour takes its copy.</summary>
    public int FloodEvents { get; } =
        Scenario.Topology.Count + Scenario.Topology.Hearers.Sum(sender => sender.Value.Count);

    public StartOutcomes Starts { get; } = new(Protocol, Scenario);

    public int Iterations => Options.Iterations ?? (int)Math.Clamp(EventsByDefault / ExpectedEvents, 24, 1000);

    public int MaxSteps => Options.MaxSteps ?? (int)Math.Clamp(20 * ExpectedEvents, 1000, MostStepsAllowed);

    /// <summary>
    /// Runs are handed out in batches, because Coyote's strategies learn a run's length from the runs before it.
    /// </summary>
    public int BatchSize => Math.Clamp(Iterations / 8, 1, 25);

    public int Batches => ((Iterations - 1) / BatchSize) + 1;

    private long ExpectedEvents =>
        FloodEvents
        * Math.Max(1, Scenario.Requests.Count + Enum.GetValues<Budget>().Sum(budget => (long)Scenario.Bounds[budget]));

    /// <exception cref="InputException">A limit is out of range.</exception>
    public void Validate()
    {
        InputException.ThrowIfOutside("iterations", Iterations, 1, int.MaxValue);
        InputException.ThrowIfOutside("max-steps", MaxSteps, 1, MostStepsAllowed);
        InputException.ThrowIfOutside("threads", Options.Threads, 1, int.MaxValue);
    }
}
