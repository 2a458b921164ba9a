namespace Manet.Coyote;

/// <summary>
/// Samples the interleavings of a network. Coyote makes each choice, and its monitors watch the property.
/// </summary>
public static class Explorer
{
    // Once runs are cut there can be no pass, and each costs the whole step bound.
    private const int MostEventsInCutRuns = 50_000;

    /// <summary>Passed, violated with a shrunk trace, or undecided if a run was cut.</summary>
    /// <exception cref="InputException">
    /// A limit is out of range, or the protocol steps outside its route rules.
    /// </exception>
    public static Verdict Explore(
        Protocol protocol,
        Scenario scenario,
        Property property,
        ExploreOptions? options = null
    )
    {
        var exploration = new Exploration(protocol, scenario, property, options ?? new());
        exploration.Validate();
        protocol.AuditAfresh();
        var total = new Tally();
        var batches = OrderedJobs.Run(
            exploration.Batches,
            exploration.Options.Threads,
            (index, stop) => new Batch(exploration, index, stop).Run(),
            exploration.Options.CancellationToken
        );
        foreach (var batch in batches)
        {
            total.Add(batch);
            exploration.Options.Progress?.Invoke(
                $"{total.Runs:N0} of {exploration.Iterations:N0} runs, {total.Events:N0} events"
            );
            if (total.Failure is not null || (long)total.CutRuns * exploration.MaxSteps > MostEventsInCutRuns)
            {
                break;
            }
        }

        return Verdict
            .UnlessInterrupted(property, () => Judge(exploration, total))
            .On(scenario.Topology)
            .With("iterations", total.Runs)
            .With("steps", total.Events)
            .With("seed", exploration.Options.Seed);
    }

    private static Verdict Judge(Exploration exploration, Tally total)
    {
        var (protocol, _, property, options) = exploration;
        if (total.Failure is var (scenario, failure))
        {
            options.Progress?.Invoke($"shrinking a failure of {failure.Events.Count:N0} events");
            var shrunk = new TraceShrinker(protocol, scenario, property, () =>
                options.CancellationToken.IsCancellationRequested
            ).Shrink(failure);
            var verdict = Verdict.Violated(
                protocol,
                scenario,
                property,
                shrunk.Events,
                "explore",
                shrunk.CycleStart,
                watchdog: options.CancellationToken.ThrowIfCancellationRequested
            );
            return verdict with
            {
                Details =
                [
                    $"found in run {total.Runs:N0} of seed {options.Seed}, "
                        + $"and shrunk from {failure.Events.Count:N0} events",
                ],
            };
        }

        if (total.CutRuns > 0)
        {
            string hint =
                property.When == Moment.Eventually
                    ? "and no state repeated; raise --max-steps"
                    : "so what follows is unknown; raise --max-steps, or check the property 'terminates'";
            return Verdict.Undecided(
                property,
                $"{total.CutRuns:N0} of {total.Runs:N0} runs were cut at {exploration.MaxSteps:N0} events, {hint}"
            );
        }

        if (total.Runs < exploration.Iterations)
        {
            return Verdict.Undecided(property, $"stopped after {total.Runs:N0} of {exploration.Iterations:N0} runs");
        }

        string summary =
            $"no violation in {total.Runs:N0} sampled runs to rest "
            + $"({total.Events:N0} events, strategy {Spelling.Of(options.Strategy)}, seed {options.Seed})";
        return Verdict.Good(Outcome.Passed, property, summary, total.Witnesses);
    }
}
