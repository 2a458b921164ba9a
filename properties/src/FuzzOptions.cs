namespace Manet.Properties;

/// <summary>How many networks are generated, and what may happen in them.</summary>
public sealed record FuzzOptions
{
    private const int MostNodesAllowed = 200;

    /// <summary>How many runs to sample.</summary>
    public int Runs { get; init; } = 1000;

    /// <summary>The most nodes in a network. The first runs are small, and later ones grow to this.</summary>
    public int MaxNodes { get; init; } = 10;

    /// <summary>The longest that a message takes, besides its jitter. Most runs have a far faster radio.</summary>
    public Duration MaxDelay { get; init; } = Duration.Seconds(2);

    /// <summary>The most restarts in one run.</summary>
    public int Reboots { get; init; }

    /// <summary>
    /// Whether no link changes and no message is lost, so that only timers and reboots disturb a run.
    /// </summary>
    public bool IsStill { get; init; }

    /// <summary>The most links of a network that carry messages one way only.</summary>
    public int OneWayLinks { get; init; }

    /// <summary>Whether a node's messages may overtake each other.</summary>
    public bool Overtaking { get; init; }

    /// <summary>
    /// The most events in one run. A run that is cut makes the verdict undecided. By default it grows with the network.
    /// </summary>
    public int? MaxSteps { get; init; }

    /// <summary>The same seed gives the same verdict and trace.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>How many runs go on at once. It does not change the result.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Ends the sampling early, as undecided.</summary>
    public CancellationToken CancellationToken { get; init; }

    /// <summary>Is told how far the sampling has come.</summary>
    public Action<string>? Progress { get; init; }

    internal void Validate()
    {
        InputException.ThrowIfOutside("runs", Runs, 1, int.MaxValue);
        InputException.ThrowIfOutside("max-nodes", MaxNodes, 2, MostNodesAllowed);
        InputException.ThrowIfOutside("reboots", Reboots, 0, 100);
        InputException.ThrowIfOutside("one-way-links", OneWayLinks, 0, 100);
        InputException.ThrowIfOutside("max-steps", MaxSteps ?? 1, 1, 10_000_000);
        InputException.ThrowIfOutside("threads", Threads, 1, int.MaxValue);
        if (MaxDelay < FuzzCase.LeastDelay || MaxDelay > Duration.Seconds(60))
        {
            throw new InputException($"max-delay must be from {FuzzCase.LeastDelay} to 60s, not {MaxDelay}");
        }
    }
}
