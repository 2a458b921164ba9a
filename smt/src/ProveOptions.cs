using System.Collections.Concurrent;

namespace Manet.Smt;

/// <summary>The limits of a proof, and where its obligations go.</summary>
public sealed record ProveOptions
{
    /// <summary>
    /// Where there is no proof, looks for a loop in a small scenario, within limits of its own. Null for the exhaustive
    /// checker. The other engines search either way.
    /// </summary>
    public Func<Protocol, Scenario, Verdict>? Search { get; init; }

    /// <summary>
    /// The same under real timers and <see cref="MaxDelay"/>, for a protocol with a hold-down or a quiet time.
    /// </summary>
    public Func<Protocol, Scenario, Verdict>? TimedSearch { get; init; }

    /// <summary>
    /// For the timed theorem: the most time that a message takes, besides its jitter. The default is RFC 3561's
    /// NODE_TRAVERSAL_TIME.
    /// </summary>
    public Duration MaxDelay { get; init; } = Duration.Milliseconds(40);

    /// <summary>
    /// For the timed theorem: the longest that a node goes on sending packets by a route while none of them arrives.
    /// The default is what section 10 of RFC 3561 assumes, five hello intervals.
    /// </summary>
    public Duration MaxOutage { get; init; } = Duration.Seconds(5);

    /// <summary>A directory in which to save each obligation as a <c>.smt2</c> file. Null to save none.</summary>
    public string? ExportDirectory { get; init; }

    /// <summary>The longest time for one query to Z3.</summary>
    public TimeSpan SolverTime { get; init; } = TimeSpan.FromSeconds(60);

    /// <summary>
    /// Chooses the random runs in which the protocol is held to the route rules, and those that look for a loop.
    /// </summary>
    public int Seed { get; init; } = 1;

    /// <summary>How many obligations are solved at once. The verdict does not depend on it.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Ends the proof early, as undecided.</summary>
    public CancellationToken CancellationToken { get; init; }

    /// <summary>Receives a line as each part of the work begins.</summary>
    public Action<string>? Progress { get; init; }

    /// <summary>
    /// What came of each script so far, for proofs of many readings, which share most of their obligations.
    /// </summary>
    internal ConcurrentDictionary<string, Attempt>? Answers { get; init; }

    /// <summary>Whether the engines look for a loop where there is no proof.</summary>
    internal bool Searches { get; init; } = true;

    /// <summary>Whether a failed induction is shown with its smallest counterexample.</summary>
    internal bool Explains { get; init; } = true;
}
