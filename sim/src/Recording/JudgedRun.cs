namespace Manet.Sim;

/// <summary>One simulation on the ideal radio, held to a property.</summary>
internal static class JudgedRun
{
    // Converging is dear, so it is tried at the first rest in each of this many parts of the run.
    private const int ConvergingParts = 10;
    private const int MostCopiesForANode = 2000;

    /// <exception cref="InputException">
    /// The radio is not the ideal one, or no one run can show the property.
    /// </exception>
    public static Verdict Of(Protocol protocol, TimedScenario scenario, Property property, SimulationOptions options)
    {
        if (options.Radio is not IdealRadio)
        {
            throw new InputException(
                $"'{property.Name}' can be judged only on the ideal radio, whose runs can be replayed"
            );
        }

        if (property.When == Moment.Eventually)
        {
            throw new InputException($"a simulation cannot judge '{property.Name}'; use check, explore or fuzz");
        }

        var run = new RecordedRun(protocol, scenario, property, options);
        var link = (IdealLink)run.Simulation.Link;
        var nextConverging = Duration.Zero;
        do
        {
            if (link.InFlightCount > (long)MostCopiesForANode * run.Names.Count)
            {
                return Verdict
                    .Undecided(property, $"a message storm was cut short at {run.Simulation.Now}")
                    .On(run.Scenario.Topology);
            }

            if (property.When == Moment.Converged)
            {
                if (run.Simulation.Now < nextConverging || !run.IsAtRest)
                {
                    continue;
                }

                nextConverging = run.Simulation.Now + (scenario.Duration / ConvergingParts);
            }

            if (run.CheckLatest() is not null)
            {
                return Violated(run, options.CancellationToken);
            }
        } while (run.Advance());

        string summary = $"no violation in one simulated run of {scenario.Duration} ({run.Events.Count:N0} events)";
        return Verdict.Good(Outcome.Passed, property, summary, run.Witnesses).On(run.Scenario.Topology);
    }

    private static Verdict Violated(RecordedRun run, CancellationToken cancellation)
    {
        var scenario = run.ReplayScenario;
        var shrinker = new TraceShrinker(run.Protocol, scenario, run.Property, () =>
            cancellation.IsCancellationRequested
        );
        var shrunk = shrinker.Shrink(new(run.Events));
        var verdict = Verdict.Violated(
            run.Protocol,
            scenario,
            run.Property,
            shrunk.Events,
            "simulate",
            watchdog: cancellation.ThrowIfCancellationRequested
        );
        return verdict with
        {
            Details = [$"at {run.Simulation.Now}; the trace is that run with its times dropped, and shrunk"],
        };
    }
}
