namespace Manet.Runner;

/// <summary>What stands in for the keys that a claim and its suite's defaults leave out.</summary>
public sealed record SuiteDefaults
{
    /// <summary>The paths of assemblies that hold protocols.</summary>
    public IReadOnlyList<string> Assemblies { get; init; } = [];

    /// <summary>How many threads an engine takes.</summary>
    public int? Threads { get; init; }

    /// <summary>The seed of the engines that sample.</summary>
    public int? Seed { get; init; }

    internal IEnumerable<(Flag Flag, IReadOnlyList<string> Values)> Flags =>
        [
            (CommonFlags.Assembly, Assemblies),
            (CommonFlags.Threads, Threads is null ? [] : [$"{Threads}"]),
            (CommonFlags.Seed, Seed is null ? [] : [$"{Seed}"]),
        ];
}

/// <summary>Which claims run, and what is kept of them.</summary>
public sealed record SuiteOptions
{
    /// <summary>If there are any: only the claims with these numbers, or with these texts in their names.</summary>
    public IReadOnlyList<string> Only { get; init; } = [];

    /// <summary>Whether the claims that are marked slow run too.</summary>
    public bool Slow { get; init; }

    /// <summary>Where the traces of failed claims are written; null for nowhere.</summary>
    public string? TraceFolder { get; init; }

    /// <summary>Whether those of expected violations go there too.</summary>
    public bool KeepsEveryTrace { get; init; }

    /// <summary>Is given each result as it comes.</summary>
    public Action<ClaimResult>? ClaimTested { get; init; }
}
