namespace Manet.Daemons;

/// <summary>Runs a trace on real daemons.</summary>
public static class DaemonReplay
{
    private const int Timings = 24;

    /// <summary>
    /// A trace of daemons is run once, and the verdict says whether every frame and route came out as when it was
    /// written. A model's counterexample is tried with several timings, and the verdict says whether it happened.
    /// </summary>
    /// <param name="trace">What to run.</param>
    /// <param name="daemons">
    /// Each takes the place of the trace's daemon of its name, and the others are the built-in ones. If one has another
    /// name, they are given to all nodes in turn.
    /// </param>
    /// <param name="property">What is judged.</param>
    /// <param name="cancellationToken">Ends the work early, as undecided.</param>
    /// <exception cref="InputException">The daemons cannot be started.</exception>
    public static Verdict Run(
        Trace trace,
        IReadOnlyList<Daemon> daemons,
        DaemonProperty property,
        CancellationToken cancellationToken
    ) =>
        Verdict.UnlessInterrupted(property.Property, () =>
            trace.Daemons is { } setting
                ? Repeat(DaemonCase.Of(trace, daemons), setting, property, trace.FoundBy, cancellationToken)
                : Imitate(trace, daemons, property, cancellationToken)
        );

    private static Verdict Repeat(
        DaemonCase run,
        DaemonSetting recorded,
        DaemonProperty property,
        string foundBy,
        CancellationToken cancellation
    )
    {
        var trial = DaemonTrial.Of(run, property, cancellation);
        if (trial.Fault is not null)
        {
            return trial.Faulted();
        }

        string passed = $"all {run.Events.Count} events happen, and {property.Name} is not violated";
        var verdict = trial.Findings.Count > 0 ? trial.Violated(foundBy) : trial.Passed(passed);
        if (recorded.Digest.Length == 0)
        {
            return verdict;
        }

        bool isSame = trial.Report.Digest == recorded.Digest;
        string comparison = isSame
            ? $"every frame and route change is as when the trace was written (digest {recorded.Digest})"
            : "frames or routes differ from when the trace was written, with "
                + string.Join(", ", recorded.Versions.Select(JsonText.Quote));
        return (verdict with { Details = verdict.Details.Add(comparison) }).With("same_bytes", isSame ? 1 : 0);
    }

    private static Verdict Imitate(
        Trace trace,
        IReadOnlyList<Daemon> daemons,
        DaemonProperty property,
        CancellationToken cancellation
    )
    {
        var totals = new Totals();
        DaemonCase? other = null;
        for (int attempt = 0; attempt < Timings; attempt++)
        {
            var trial = DaemonTrial.Of(Imitation.Of(trace, daemons, property.Tail, attempt), property, cancellation);
            totals.Add(trial);
            if (trial.Fault is not null)
            {
                return trial.Faulted();
            }

            if (trial.Findings.Any(finding => finding.What == trace.Finding))
            {
                return Violated(trial.Case, isSame: true);
            }

            other ??= trial.Findings.Count > 0 ? trial.Case : null;
        }

        string summary = $"the model's counterexample did not happen in {Timings} timings of its disturbances";
        return other is null
            ? totals
                .Good(property, DaemonCase.Assign(daemons, trace.Scenario.Topology.Count), summary)
                .On(trace.Scenario.Topology)
                .With("runs", Timings)
                .With("reproduced", 0)
            : Violated(other, isSame: false);

        Verdict Violated(DaemonCase run, bool isSame)
        {
            var verdict = DaemonTrial.Confirm(run, property, "replay", cancellation);
            string line = isSame
                ? $"the model's counterexample happened, in timing {totals.Runs} of {Timings}"
                : $"the model's disturbances led to a violation, but in none of {Timings} timings to the model's own";
            return (verdict with { Details = [line, .. verdict.Details] })
                .With("runs", totals.Runs)
                .With("reproduced", isSame ? 1 : 0);
        }
    }
}
