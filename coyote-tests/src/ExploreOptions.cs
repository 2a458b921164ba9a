namespace Manet.Coyote;

/// <summary>How the node that steps next is picked.</summary>
public enum ExploreStrategy
{
    /// <summary>Each of the others in turn.</summary>
    Portfolio,

    /// <summary>Any node with work to do, with equal chance.</summary>
    Random,

    /// <summary>Mostly the node that stepped last.</summary>
    Probabilistic,

    /// <summary>The node of highest priority, with a few random changes of priority in each run.</summary>
    Prioritization,

    /// <summary>The node that has waited longest, with a few random delays in each run.</summary>
    DelayBounding,
}

/// <summary>The limits and the seed of an exploration.</summary>
public sealed record ExploreOptions
{
    /// <summary>How many runs to sample. By default 1,000, and fewer on a large network.</summary>
    public int? Iterations { get; init; }

    /// <summary>
    /// The most events in one run. A run that is cut makes the verdict undecided. By default it grows with the network
    /// and the bounds.
    /// </summary>
    public int? MaxSteps { get; init; }

    /// <summary>How the next node is picked.</summary>
    public ExploreStrategy Strategy { get; init; }

    /// <summary>The same seed gives the same verdict and trace.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>How many runs go on at once. It does not change the result.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Ends the exploration early, as undecided.</summary>
    public CancellationToken CancellationToken { get; init; }

    /// <summary>Is told how far the exploration has come.</summary>
    public Action<string>? Progress { get; init; }
}
