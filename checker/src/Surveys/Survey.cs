namespace Manet.Checker;

/// <summary>One property checked in many scenarios.</summary>
/// <param name="Results">Each scenario with its verdict, in the order given.</param>
/// <param name="Verdict">Violated with the trace of the first that fails; else undecided if any is; else holds.</param>
public sealed record Survey(IReadOnlyList<(Scenario Scenario, Verdict Verdict)> Results, Verdict Verdict)
{
    /// <summary>The part of the scenarios, from 0 to 1, in which the property is known to hold.</summary>
    public double Share => Results.Count(result => result.Verdict.Outcome == Outcome.Holds) / (double)Results.Count;

    /// <summary>
    /// Checks each scenario. The limit on states is for each, and those on time and memory are for all together.
    /// </summary>
    public static Survey Run(
        Protocol protocol,
        IReadOnlyList<Scenario> scenarios,
        Property property,
        CheckOptions options
    )
    {
        protocol.AuditAfresh();
        int done = 0;
        var limits = new Limits(
            options with
            {
                Progress = options.Progress is { } progress
                    ? line => progress($"{done:N0} of {scenarios.Count:N0} networks; {line}")
                    : null,
            }
        );
        var results = new (Scenario Scenario, Verdict Verdict)[scenarios.Count];
        WorkerPool.Run(options.Threads, scenarios.Count, (_, index) =>
        {
            var scenario = scenarios[index];
            results[index] = (
                scenario,
                limits.Lateness is { } reason
                    ? Verdict.Undecided(property, reason)
                    : CheckRun.Run(protocol, scenario, property, limits, shortens: false)
            );
            Interlocked.Increment(ref done);
        });

        // Only the trace that is shown is worth the work of shortening.
        if (
            Array.FindIndex(results, result => result.Verdict.Outcome == Outcome.Violated) is var first and >= 0
            && CheckRun.Run(protocol, scenarios[first], property, limits, shortens: true)
                is { Outcome: Outcome.Violated } shortest
        )
        {
            results[first].Verdict = shortest;
        }

        return Of(results, property);
    }

    /// <summary>Sums up the verdicts of scenarios that were checked one by one, the smallest first.</summary>
    public static Survey Of(IReadOnlyList<(Scenario Scenario, Verdict Verdict)> results, Property property) =>
        new(results, Conclude([.. results], property));

    private static Verdict Conclude((Scenario Scenario, Verdict Verdict)[] results, Property property)
    {
        var byOutcome = results.ToLookup(result => result.Verdict.Outcome);
        List<string> details =
        [
            .. results
                .GroupBy(result => result.Scenario.Topology.Count)
                .Select(size => $"{size.Key} nodes: {Tally(size)}"),
        ];
        Verdict verdict;
        if (byOutcome[Outcome.Violated].FirstOrDefault() is ({ } failing, var violated))
        {
            verdict = violated;
            details = [Tally(results), .. details, $"the smallest that fails: {failing.Topology}", .. violated.Details];
        }
        else if (byOutcome[Outcome.Undecided].FirstOrDefault() is ({ } open, var undecided))
        {
            verdict = Verdict.Undecided(property, $"{Tally(results)}; on {open.Topology}, {undecided.Summary}");
        }
        else
        {
            verdict = Verdict.Good(
                Outcome.Holds,
                property,
                $"on all {results.Length:N0} networks (100%)",
                results.SelectMany(result => result.Verdict.Seen)
            );
        }

        if (verdict.Network is null)
        {
            verdict = verdict with
            {
                NetworkDescription = NetworkSummary.Describe(
                    $"each of {results.Length:N0}",
                    [.. results.Select(result => NetworkSummary.Of(result.Scenario.Topology))]
                ),
            };
        }

        return (verdict with { Details = [.. details] })
            .WithoutFigures()
            .With(
                "states",
                results.Sum(result => result.Verdict.Figures.FirstOrDefault(figure => figure.Key == "states").Value)
            )
            .With("networks", results.Length)
            .With("holding", byOutcome[Outcome.Holds].Count())
            .With("failing", byOutcome[Outcome.Violated].Count())
            .With("undecided", byOutcome[Outcome.Undecided].Count());
    }

    private static string Tally(IEnumerable<(Scenario Scenario, Verdict Verdict)> results)
    {
        int all = results.Count();
        int holding = Count(Outcome.Holds);
        int failing = Count(Outcome.Violated);
        int open = Count(Outcome.Undecided);
        return $"holds on {holding:N0} of {all:N0} networks ({holding / (double)all:0.#%})"
            + (failing > 0 ? $", fails on {failing:N0}" : "")
            + (open > 0 ? $", undecided on {open:N0}" : "");

        int Count(Outcome outcome) => results.Count(result => result.Verdict.Outcome == outcome);
    }
}
