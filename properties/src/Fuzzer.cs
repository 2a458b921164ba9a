using System.Runtime.ExceptionServices;

namespace Manet.Properties;

/// <summary>
/// Has FsCheck generate networks, movement, loss and traffic, and runs each on the simulator under the protocol's real
/// timers.
/// </summary>
public static class Fuzzer
{
    // A wave's runs learn only from earlier waves and are judged in order, so the number of threads changes nothing.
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
        var total = new Totals();
        Verdict? verdict = null;
        foreach (var (generated, trial) in Trials(protocol, property, options))
        {
            total.Add(generated, trial);
            if (trial.Failure is { } failure)
            {
                verdict = Verdict.UnlessInterrupted(property, () =>
                    Violated(protocol, property, options, generated, failure, total.Runs)
                );
                break;
            }

            options.Progress?.Invoke($"{total.Runs:N0} of {options.Runs:N0} runs, {total.Events:N0} events");
        }

        verdict ??= WithoutViolation(property, options, total);
        if (verdict.Network is null)
        {
            verdict = verdict with { NetworkDescription = NetworkSummary.Describe("generated", total.Networks) };
        }

        return verdict.With("runs", total.Runs).With("steps", total.Events).With("seed", options.Seed);
    }

    private static Verdict WithoutViolation(Property property, FuzzOptions options, Totals total)
    {
        if (total.CutRuns > 0)
        {
            string hint =
                property.When == Moment.Eventually
                    ? "and no state repeated"
                    : "so what follows is unknown; raise --max-steps, or check the property 'terminates'";
            return Verdict.Undecided(
                property,
                $"{total.CutRuns:N0} of {total.Runs:N0} runs were cut for too many events or messages in flight, {hint}"
            );
        }

        if (total.Runs < options.Runs)
        {
            return Verdict.Undecided(property, $"stopped after {total.Runs:N0} of {options.Runs:N0} runs");
        }

        string summary =
            $"no violation in {total.Runs:N0} generated runs of up to {total.MostNodes} nodes "
            + $"({total.Events:N0} events, seed {options.Seed})";
        return Verdict.Good(Outcome.Passed, property, summary, total.Witnesses);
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
            FuzzCase[] cases = [.. wave.Select(generator.For)];
            var results = new (Trial? Trial, ExceptionDispatchInfo? Fault)[wave.Length];
            Parallel.For(0, wave.Length, new ParallelOptions { MaxDegreeOfParallelism = options.Threads }, (at, loop) =>
            {
                try
                {
                    results[at].Trial = Trial.Of(protocol, property, cases[at], options);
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

            foreach (var (generated, (trial, fault)) in cases.Zip(results))
            {
                fault?.Throw();
                generator.Learn(trial!.IsCut ? [] : trial.Reached);
                yield return (generated, trial);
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

    /// <summary>What the runs so far have shown.</summary>
    private sealed class Totals
    {
        public int Runs { get; private set; }

        public int CutRuns { get; private set; }

        public int MostNodes { get; private set; }

        public long Events { get; private set; }

        public HashSet<string> Witnesses { get; } = [];

        public HashSet<NetworkSummary> Networks { get; } = [];

        public void Add(FuzzCase generated, Trial trial)
        {
            Runs++;
            CutRuns += trial.IsCut ? 1 : 0;
            Events += trial.Events;
            MostNodes = Math.Max(MostNodes, generated.Graph.Nodes);
            Witnesses.UnionWith(trial.Witnesses);
            Networks.Add(NetworkSummary.Of(generated.Graph.ToTopology()));
        }
    }
}
