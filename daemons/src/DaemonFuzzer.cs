using Manet.Properties;

namespace Manet.Daemons;

/// <summary>Has FsCheck generate networks and what happens to them, and runs each on real daemons.</summary>
public static class DaemonFuzzer
{
    // Work is counted in runs and not in seconds, so that the result is the same on every machine.
    private const int MostShrinkingRuns = 200;

    /// <summary>A run of daemons is dear, so these are fewer and smaller than a protocol's.</summary>
    public static FuzzOptions DefaultOptions { get; } = new() { Runs = 100, MaxNodes = 5 };

    /// <summary>
    /// Passed, violated with a shrunk trace, or undecided if a daemon crashes, hangs or escapes the clock. Several
    /// daemons are mixed in each network.
    /// </summary>
    /// <exception cref="InputException">A limit is out of range, or the daemons cannot be started.</exception>
    public static Verdict Fuzz(IReadOnlyList<Daemon> daemons, DaemonProperty property, FuzzOptions options)
    {
        options.Validate();
        if (options.Overtaking || options.IsStill || options.OneWayLinks > 0 || options.MaxSteps is not null)
        {
            throw new InputException("overtaking, still, one-way-links and max-steps cannot be used with daemons");
        }

        var totals = new Totals();
        var verdict = Verdict.UnlessInterrupted(property.Property, () => Sample(daemons, property, options, totals));
        if (verdict.Network is null)
        {
            verdict = verdict with { NetworkDescription = NetworkSummary.Describe("generated", totals.Networks) };
        }

        return verdict.With("runs", totals.Runs).With("steps", totals.Steps).With("seed", options.Seed);
    }

    private static Verdict Sample(
        IReadOnlyList<Daemon> daemons,
        DaemonProperty property,
        FuzzOptions options,
        Totals totals
    )
    {
        var cases = new DaemonCases(daemons, property.Tail, options);
        var cancellation = options.CancellationToken;
        DaemonTrial? first = null;
        foreach (var trial in Trials(Enumerable.Range(0, options.Runs).Select(cases.For), property, options))
        {
            first ??= trial;
            totals.Add(trial);
            if (trial.Fault is not null || trial.Findings.Count > 0)
            {
                string found = $"found in run {totals.Runs:N0} of seed {options.Seed}: {trial.Case}";
                var verdict = trial.Fault is null
                    ? DaemonTrial.Confirm(Shrink(trial.Case, property, options), property, "fuzz", cancellation)
                    : trial.Faulted();
                return verdict with { Details = [found, .. verdict.Details] };
            }

            options.Progress?.Invoke($"{totals.Runs:N0} of {options.Runs:N0} runs");
        }

        // A daemon that reads the real clock could pass by never getting to its timers.
        if (DaemonTrial.Of(first!.Case, property, cancellation).Report != first.Report)
        {
            return Verdict.Undecided(
                property.Property,
                "the first run does not repeat, so a daemon escapes the virtual clock or its seed"
            );
        }

        string summary =
            $"no violation in {totals.Runs:N0} generated runs "
            + $"of up to {totals.Networks.Max(network => network.Nodes)} nodes "
            + $"({totals.Time.TotalSeconds / 60:N0} simulated minutes, seed {options.Seed})";
        return totals.Good(property, daemons, summary);
    }

    /// <summary>Cases are run a wave at a time and given in order, so the number of threads changes nothing.</summary>
    private static IEnumerable<DaemonTrial> Trials(
        IEnumerable<DaemonCase> cases,
        DaemonProperty property,
        FuzzOptions options
    )
    {
        foreach (var wave in cases.Chunk(options.Threads))
        {
            Task<DaemonTrial>[] trials =
            [
                .. wave.Select(run =>
                    Task.Factory.StartNew(
                        () => DaemonTrial.Of(run, property, options.CancellationToken),
                        CancellationToken.None,
                        TaskCreationOptions.LongRunning,
                        TaskScheduler.Default
                    )
                ),
            ];
            foreach (var trial in Task.WhenAll(trials).GetAwaiter().GetResult())
            {
                yield return trial;
            }
        }
    }

    private static DaemonCase Shrink(DaemonCase failing, DaemonProperty property, FuzzOptions options)
    {
        var best = failing;
        int runs = 0;
        CaseShrinker.Descend(
            failing,
            larger =>
                DaemonCases
                    .Smaller(larger)
                    .TakeWhile(_ => runs < MostShrinkingRuns && !options.CancellationToken.IsCancellationRequested),
            Passes
        );
        return best;

        // FsCheck takes an exception for a failure.
        bool Passes(DaemonCase candidate)
        {
            options.Progress?.Invoke($"shrinking a failure of {best}: run {runs + 1}");
            runs++;
            try
            {
                bool fails =
                    candidate == failing
                    || DaemonTrial.Of(candidate, property, options.CancellationToken).Findings.Count > 0;
                best = fails ? candidate : best;
                return !fails;
            }
            catch (OperationCanceledException)
            {
                return true;
            }
        }
    }
}
