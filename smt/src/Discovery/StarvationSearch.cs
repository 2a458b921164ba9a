using Manet.Checker;
using Manet.Properties;

namespace Manet.Smt.Discovery;

/// <summary>
/// Where there is no proof of discovery, looks for a request that really starves. Limits are counts and not times, so
/// the result is the same on every machine.
/// </summary>
internal static class StarvationSearch
{
    private const int MostStates = 30_000;
    private const int FuzzedRuns = 300;

    private static readonly Scenario[] Scenarios =
    [
        Scenario.Parse("A-x,x-D", "A:D"),
        Scenario.Parse("D-S,S-x,x-A", "S:D", "A:D"),
        Scenario.Parse("D-x,x-S,x-A", "S:D", "A:D"),
        Scenario.Parse("D-S,S-x,x-y,y-A", "S:D", "A:D"),
        Scenario.Parse("D-x,x-S,S-y,y-A", "S:D", "A:D"),
        Scenario.Parse("D-x,x-S,x-y,y-z,z-A", "S:D", "A:D"),
        Scenario.Parse("D-x,x-S,S-A", "S:D", "A:D", "D:A"),
    ];

    /// <summary>A violated verdict, or null if none is found.</summary>
    /// <exception cref="InputException">An engine will not run the protocol.</exception>
    public static Verdict? Find(Protocol protocol, ProveOptions options)
    {
        options.Progress?.Invoke("searching for a starved request");
        var limits = new CheckOptions
        {
            MaxStates = MostStates,
            Threads = Math.Max(1, options.Threads),
            CancellationToken = options.CancellationToken,
        };
        var fuzzing = new FuzzOptions
        {
            Runs = FuzzedRuns,
            Seed = options.Seed,
            Threads = limits.Threads,
            CancellationToken = options.CancellationToken,
        };
        return Scenarios
            .Select<Scenario, Func<Verdict>>(scenario =>
                () => ExhaustiveSearch.Check(protocol, scenario, Property.Discovery, limits)
            )
            .Append(() => Fuzzer.Fuzz(protocol, Property.Discovery, fuzzing))
            .TakeWhile(_ => !options.CancellationToken.IsCancellationRequested)
            .Select(search => search())
            .FirstOrDefault(verdict => verdict.Trace is not null && verdict.PropertyName == Property.Discovery.Name);
    }
}
