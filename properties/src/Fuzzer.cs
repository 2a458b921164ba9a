using System.Runtime.ExceptionServices;

namespace Manet.Properties;

/// <summary>
/// Has FsCheck generate networks, movement, loss and traffic, and runs each on the simulator under the protocol's real
/// timers.
/// </summary>
public static class Fuzzer
{
    // Runs are judged a wave at a time and in order, so the number of threads changes nothing.
    private const int RunsInAWave = 32;

    /// <summary>Passed, violated with a shrunk trace, or undecided if a run was cut.</summary>
    /// <exception cref="InputException">
    /// A limit is out of range, or the protocol steps outside its route rules.
    /// </exception>
    public static Verdict Fuzz(Protocol protocol, Property property, FuzzOptions? options = null)
    {
        options ??= new();
        options.Validate();
        protocol.AuditAfresh();
        var (runs, cutRuns, mostNodes, events) = (0, 0, 0, 0L);
        HashSet<string> witnesses = [];
        HashSet<NetworkSummary> networks = [];
        Verdict? verdict = null;
        foreach (var (generated, trial) in Trials(protocol, property, options))
        {
            (runs, cutRuns, events) = (runs + 1, cutRuns + (trial.IsCut ? 1 : 0), events + trial.Events);
            mostNodes = Math.Max(mostNodes, generated.Graph.Nodes);
            witnesses.UnionWith(trial.Witnesses);
            networks.Add(NetworkSummary.Of(generated.Graph.ToTopology()));
            if (trial.Failure is { } failure)
            {
                verdict = Verdict.UnlessInterrupted(property, () =>
                    Violated(protocol, property, options, generated, failure, runs)
                );
                break;
            }

            options.Progress?.Invoke($"{runs:N0} of {options.Runs:N0} runs, {events:N0} events");
        }

        string hint =
            property.When == Moment.Eventually
                ? "and no state repeated"
                : "so what follows is unknown; raise --max-steps, or check the property 'terminates'";
        verdict ??=
            cutRuns > 0
                ? Verdict.Undecided(
                    property,
                    $"{cutRuns:N0} of {runs:N0} runs were cut for too many events or messages in flight, {hint}"
                )
            : runs < options.Runs ? Verdict.Undecided(property, $"stopped after {runs:N0} of {options.Runs:N0} runs")
            : Verdict.Good(
                Outcome.Passed,
                property,
                $"no violation in {runs:N0} generated runs of up to {mostNodes} nodes ({events:N0} events, seed {options.Seed})",
                witnesses
            );
        verdict = verdict.Network is null
            ? verdict with
            {
                NetworkDescription = NetworkSummary.Describe("generated", networks),
            }
            : verdict;
        return verdict.With("runs", runs).With("steps", events).With("seed", options.Seed);
    }

    private static IEnumerable<(FuzzCase Case, Trial Trial)> Trials(
        Protocol protocol,
        Property property,
        FuzzOptions options
    )
    {
        var generator = new CaseGenerator(protocol, property, options);
        foreach (int[] wave in Enumerable.Range(0, options.Runs).Chunk(RunsInAWave))
        {
            var results = new (FuzzCase Case, Trial? Trial, ExceptionDispatchInfo? Fault)[wave.Length];
            Parallel.For(0, wave.Length, new ParallelOptions { MaxDegreeOfParallelism = options.Threads }, (at, loop) =>
            {
                try
                {
                    results[at].Case = generator.For(wave[at]);
                    results[at].Trial = Trial.Of(protocol, property, results[at].Case, options);
                }
                catch (Exception fault)
                {
                    results[at].Fault = ExceptionDispatchInfo.Capture(fault);
                }

                if (results[at].Trial is not { Failure: null })
                {
                    loop.Break();
                }
            });
            if (options.CancellationToken.IsCancellationRequested)
            {
                yield break;
            }

            foreach (var (generated, trial, fault) in results)
            {
                fault?.Throw();
                yield return (generated, trial!);
            }
        }
    }

    private static Verdict Violated(
        Protocol protocol,
        Property property,
        FuzzOptions options,
        FuzzCase generated,
        Failure failure,
        int run
    )
    {
        options.Progress?.Invoke(
            $"shrinking a failure of {failure.Run.Events.Count:N0} events on {generated.Graph.Nodes} nodes"
        );
        var (smallest, timed) = CaseShrinker.Shrink(
            generated,
            failure,
            candidate => Trial.Of(protocol, property, candidate, options),
            options.CancellationToken
        );
        var (scenario, shrunk) = new FailureShrinker(protocol, property, options.CancellationToken).Shrink(timed);
        return Verdict.Violated(
            protocol,
            scenario,
            property,
            shrunk.Events,
            "fuzz",
            shrunk.CycleStart,
            watchdog: options.CancellationToken.ThrowIfCancellationRequested
        ) with
        {
            Details =
            [
                $"found in run {run:N0} of seed {options.Seed}: {generated}; {failure.Run.Events.Count:N0} events",
                $"shrunk under real timers to {smallest}; {timed.Run.Events.Count:N0} events",
                "the trace is that run with its times dropped, and shrunk again",
            ],
        };
    }
}
