using Manet.Smt.Designed;
using Manet.Smt.Discovery;

namespace Manet.Smt;

/// <summary>
/// Proves loop freedom or discovery for networks of any size, by induction over the rules that the protocol executes.
/// </summary>
public static class Prover
{
    private static Property LoopFree => Property.LoopFree;

    /// <summary>
    /// Proved; violated, if there is no proof and one of the other engines then finds a loop; or undecided.
    /// </summary>
    /// <exception cref="InputException">A time is negative, or the export directory cannot be written.</exception>
    public static Verdict Prove(Protocol protocol, ProveOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(protocol);
        options ??= new();
        if (Duration.Min(options.MaxDelay, options.MaxOutage) < Duration.Zero)
        {
            throw new InputException("the greatest delay and outage cannot be negative");
        }

        var timers = TimerValues.Of(protocol, options);
        if (protocol.OwnedTable is OwnedRuleTable table)
        {
            return ProveDesigned(protocol, table.Rules, timers!, options);
        }

        if (protocol.Reading is not { } reading)
        {
            string cause =
                $"{protocol.Name} has no proof: "
                + "it does not keep its routes by the sequence-number rules that the theorem is about";
            return Unproved(protocol, cause, options, search => search.Find([]));
        }

        return Solve(
            protocol,
            new RouteRulesInstance(reading, timers, isOwned: protocol.OwnedTable is not null),
            options
        );
    }

    /// <summary>
    /// As <see cref="Prove"/>, for <see cref="Property.Discovery"/> of a protocol that is <see cref="IAggregating"/>.
    /// </summary>
    /// <exception cref="InputException">The export directory cannot be written.</exception>
    public static Verdict ProveDiscovery(Protocol protocol, ProveOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(protocol);
        return new DiscoveryProver(protocol, options ?? new()).Prove();
    }

    private static Verdict ProveDesigned(
        Protocol protocol,
        RoutingRules rules,
        TimerValues timers,
        ProveOptions options
    )
    {
        options.Progress?.Invoke("translating the rules and looking for their ranking");
        DesignedRulesInstance theorem;
        try
        {
            theorem = new(rules, timers, options);
        }
        catch (UntranslatableException obstacle)
        {
            // Such code may never return, or give another answer on replay, so it is not run either.
            return Verdict.Undecided(LoopFree, $"the rules cannot be translated: {obstacle.Message}");
        }
        catch (SolverException failure)
        {
            return Unproved(protocol, failure.Message, options, search => search.Find([]));
        }

        return Solve(protocol, theorem, options);
    }

    private static Verdict Solve(Protocol protocol, Instance theorem, ProveOptions options)
    {
        var timers = theorem.Timers;
        var obligations = theorem.Obligations;
        if (options.ExportDirectory is { } directory)
        {
            Export.Save(obligations, directory);
        }

        if (Z3Library.Fault is { } fault)
        {
            return Unproved(protocol, fault, options, search => search.Find([], timers));
        }

        options.Progress?.Invoke($"proving {obligations.Count} obligations");
        var attempts = InParallel(obligations, obligation => Attempt.Of(obligation, options), options);
        Obligation[] failed = [.. attempts.Where(attempt => attempt.IsRefuted).Select(attempt => attempt.Obligation)];
        string[] proved = [.. attempts.Where(attempt => attempt.IsProved).Select(attempt => attempt.Obligation.Name)];
        var verdict = Array.Find(attempts, attempt => !attempt.IsProved) switch
        {
            null => Audited(protocol, theorem, options),
            _ when failed.Length > 0 => Refuted(protocol, theorem, failed, options),
            var open => Unproved(
                protocol,
                $"obligation '{open.Obligation.Name}' is not settled: {open.Trouble}",
                options,
                search => search.Find([], timers)
            ),
        };

        // No timer values make up for a rule that is unsafe.
        var inequalities = failed.All(obligation => obligation.Name == TimerValues.Name) ? theorem.Inequalities : [];
        return Attempt.Tally(verdict with { Details = [.. inequalities, .. verdict.Details] }, attempts.Length, proved);
    }

    /// <summary>
    /// The theorem is true. It is the protocol's too, unless running it shows that it breaks an assumption.
    /// </summary>
    private static Verdict Audited(Protocol protocol, Instance theorem, ProveOptions options)
    {
        options.Progress?.Invoke("holding the protocol to the theorem's assumptions");
        var check = new ConformanceCheck(protocol, options.Seed, options.CancellationToken);
        string? fault = check.Run();
        var sample = check.Sample;
        if (fault is null && !sample.Witnesses.Contains(Witness.RouteFound))
        {
            fault =
                "the rules are loop-free, "
                + "but no node ever had a route when the protocol was run, so that says nothing of it";
        }

        var verdict = Verdict.Good(Outcome.Proved, LoopFree, theorem.Scope, sample.Witnesses);
        if (fault is not null || verdict.Outcome != Outcome.Proved)
        {
            return Unproved(protocol, fault ?? verdict.Summary, options, search =>
                search.Find([], theorem.Timers, sample)
            );
        }

        return verdict.With("audited_steps", sample.Conformance.Steps) with
        {
            Conformance = sample.Conformance,
            Details =
            [
                $"{sample.Conformance}",
                $"ranking: {theorem.Order}",
                .. theorem.Assumptions.Select(assumption => "assumes: " + assumption),
            ],
        };
    }

    private static Verdict Refuted(Protocol protocol, Instance theorem, Obligation[] failed, ProveOptions options)
    {
        var timers = theorem.Timers;
        Obligation[] steps = [.. failed.Where(obligation => obligation.Name != TimerValues.Name)];
        Rule[] rules = [.. steps.Select(obligation => obligation.Step.Rule).OfType<Rule>()];
        string cause =
            steps.Length > 0
                ? $"induction fails at {string.Join(", ", steps.Select(obligation => obligation.Name))}"
                : timers!.Shortfall;
        var verdict = Unproved(protocol, cause, options, search =>
            search.Find(rules, timers, blamesRules: steps.Length > 0)
        );
        var explanations = InParallel(
            options.Explains ? steps : [],
            obligation => CounterexampleToInduction.Explain(obligation, options),
            options
        );

        // The explanations say in full what the cause says in short.
        return verdict with
        {
            Details =
            [
                .. explanations.SelectMany(lines => lines),
                .. steps.Length > 0 ? [$"ranking tried: {theorem.Order}"] : (string[])[],
                .. verdict.Details.Where(line => line != cause),
            ],
        };
    }

    /// <summary>
    /// Violated if an engine finds a real loop, and else undecided. Either way it says why there is no proof.
    /// </summary>
    private static Verdict Unproved(
        Protocol protocol,
        string cause,
        ProveOptions options,
        Func<LoopSearch, Verdict?> find
    )
    {
        if (!options.Searches)
        {
            return Verdict.Undecided(LoopFree, cause);
        }

        var search = new LoopSearch(protocol, options);
        if (find(search) is { } found)
        {
            return found with { Details = found.Details.Insert(0, cause) };
        }

        string result = search.Refusal switch
        {
            _ when options.CancellationToken.IsCancellationRequested => "the search for a real loop was cancelled",
            null => "check, fuzz, explore and simulate found no real loop",
            var refusal when refusal == cause => "no real loop was found",
            var refusal => $"no real loop was found, and a search was refused: {refusal}",
        };
        return Verdict.Undecided(LoopFree, $"{cause}; {result}");
    }

    private static T[] InParallel<T>(
        IReadOnlyList<Obligation> obligations,
        Func<Obligation, T> work,
        ProveOptions options
    )
    {
        var results = new T[obligations.Count];
        Parallel.For(0, results.Length, new() { MaxDegreeOfParallelism = Math.Max(1, options.Threads) }, at =>
            results[at] = work(obligations[at])
        );
        return results;
    }
}
