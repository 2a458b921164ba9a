namespace Manet.Checker;

/// <summary>
/// One exhaustive check: it runs the reduced and the full search as far as each is needed, and words the verdict.
/// </summary>
internal sealed class CheckRun : IDisposable
{
    private const int MostStatesToShorten = 1_000_000;

    // The full search gets this part of the work, so that a shallow violation is found even if the reduced one never
    // ends.
    private const int FullShare = 32;
    private const int FullStatesForALevel = 16;

    private readonly Limits limits;
    private readonly CheckOptions options;
    private readonly bool shortens;
    private readonly FullSearch full;
    private readonly ReducedSearch? reduced;

    private CheckRun(Protocol protocol, Scenario scenario, Property property, Limits limits, bool shortens)
    {
        this.limits = limits;
        options = limits.Options;
        this.shortens = shortens;
        full = new(new(protocol, scenario, property, limits.ThrowIfReached), limits);
        reduced =
            options.Reduce && StubbornSets.Suit(full.Levels.Space)
                ? new(new(protocol, scenario, property, limits.ThrowIfReached, reduces: true), limits)
                : null;
    }

    /// <summary>The search whose states the verdict counts.</summary>
    private LevelSearch Deciding =>
        !full.IsSettled && reduced is not null && (reduced.Holds || reduced.Found is not null || !reduced.HasEnded)
            ? reduced.Levels
            : full.Levels;

    /// <summary>Checks a property. Unless it <paramref name="shortens"/>, a trace is left as it was found.</summary>
    public static Verdict Run(Protocol protocol, Scenario scenario, Property property, Limits limits, bool shortens) =>
        EveryStart.Search(protocol, scenario, property, start => RunFrom(protocol, start, property, limits, shortens));

    private static Verdict RunFrom(
        Protocol protocol,
        Scenario scenario,
        Property property,
        Limits limits,
        bool shortens
    )
    {
        using var run = new CheckRun(protocol, scenario, property, limits, shortens);
        string? obstacle = null;
        long? stateLimit = null;
        try
        {
            run.Search();
        }
        catch (LimitReachedException limit)
        {
            obstacle = limit.Message;
            stateLimit = limit.IsOfStates ? limits.Options.MaxStates : null;
        }
        catch (OutOfMemoryException)
        {
            obstacle = "the machine's memory ran out";
        }

        var search = run.reduced is { Holds: true } ? run.reduced.Levels : run.Deciding;
        bool isFull = search == run.full.Levels;
        long states = isFull ? search.States : run.reduced!.States;
        var verdict = run.Conclude(search, states, obstacle)
            .With("states", states)
            .With("depth", isFull || obstacle is not null ? run.full.Levels.Covered : run.reduced!.Depth);
        return verdict.Outcome == Outcome.Undecided && stateLimit is { } most
            ? verdict.With("state_limit", most)
            : verdict;
    }

    public void Dispose()
    {
        reduced?.Dispose();
        full.Dispose();
    }

    private void Search()
    {
        if (reduced is not null)
        {
            SearchReduced(reduced);
            if (reduced.Holds || (!shortens && (reduced.Found ?? full.Found) is not null))
            {
                return;
            }

            reduced.Abandon();
        }

        long? mostStates = reduced?.Found is null
            ? options.MaxStates
            : Math.Min(MostStatesToShorten, options.MaxStates ?? long.MaxValue);
        while (!full.IsSettled)
        {
            full.Advance(mostStates);
        }
    }

    private void SearchReduced(ReducedSearch search)
    {
        try
        {
            while (
                !search.HasEnded
                && full.Found is null
                && !(full.IsSettled && search.Work > FullShare * full.Levels.States)
            )
            {
                search.Advance(options.MaxStates);
                long share = Math.Min(
                    (search.Work / FullShare) + (search.Levels.Expanded * FullStatesForALevel),
                    (options.MaxStates ?? long.MaxValue) / FullShare
                );
                while (!search.HasEnded && !full.IsSettled && full.Levels.States < share)
                {
                    full.Advance(mostStates: null);
                }
            }
        }
        catch (LimitReachedException limit) when (limit.IsOfStates)
        {
            // The full search has as many states of its own, so reducing never loses a verdict.
        }
    }

    private Verdict Conclude(LevelSearch search, long states, string? obstacle)
    {
        var protocol = search.Space.Protocol;
        var scenario = search.Space.Scenario;
        var property = search.Space.Property;
        if ((full.Found ?? reduced?.Found) is { } found)
        {
            found =
                full.IsSettled || !shortens
                    ? found
                    : new TraceShrinker(protocol, scenario, property, () => limits.Lateness is not null).Shrink(found);
            var verdict = Verdict.Violated(
                protocol,
                scenario,
                property,
                found.Events,
                "check",
                found.CycleStart,
                watchdog: limits.ThrowIfLate
            );
            return full.IsSettled ? verdict : verdict with { Details = ["a shorter trace may exist"] };
        }

        if (obstacle is not null)
        {
            return Verdict.Undecided(
                property,
                $"{obstacle}; depth {full.Levels.Covered} was fully covered: no run of up to that many events "
                    + "violates the property"
            );
        }

        options.Coverage?.Add(search.Space);
        return Verdict.Good(
            Outcome.Holds,
            property,
            $"in all {states:N0} states{(search == full.Levels ? "" : " that reduction leaves")}",
            search.Space.Witnesses()
        );
    }
}
