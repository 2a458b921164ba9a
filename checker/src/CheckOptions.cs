namespace Manet.Checker;

/// <summary>The limits and means of an exhaustive search. Reaching any limit gives undecided.</summary>
public sealed record CheckOptions
{
    /// <summary>The most states that one search may store. Null for no limit.</summary>
    public long? MaxStates { get; init; }

    /// <summary>The longest time to search. Null for no limit.</summary>
    public TimeSpan? MaxTime { get; init; }

    /// <summary>
    /// The most bytes that the search may hold. Null for three quarters of the memory that is free at its start.
    /// </summary>
    public long? MaxMemory { get; init; }

    /// <summary>How many threads search. The verdict and the trace do not depend on it.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>
    /// Whether to skip states that cannot change the verdict. Without this every state is counted, and every trace is
    /// shortest.
    /// </summary>
    public bool Reduce { get; init; } = true;

    /// <summary>Ends the search early.</summary>
    public CancellationToken CancellationToken { get; init; }

    /// <summary>Is given a line about once a second.</summary>
    public Action<string>? Progress { get; init; }

    /// <summary>Is given what the search reached, if it comes to its end.</summary>
    public Coverage? Coverage { get; init; }

    /// <summary>A level with less work than this for each thread is searched by fewer.</summary>
    internal int FewestBatchesForAThread { get; init; } = 24;
}
