namespace Manet.Checker;

/// <summary>
/// One exhaustive check: it runs the reduced searches and the full one as far as each is needed, and words the verdict.
/// </summary>
internal sealed class CheckRun : IDisposable
{
    private const int MostStatesToShorten = 1_000_000;

    // The full search gets this part of the work, so that a shallow violation is found even if no reduced one
    // ends.
    private const int FullShare = 32;
    private const int FullStatesForALevel = 16;

    private readonly Limits limits;
    private readonly CheckOptions options;
    private readonly bool shortens;
    private readonly FullSearch full;
    private readonly List<ReducedSearch> reduced;

    private CheckRun(Protocol protocol, Scenario scenario, Property property, Limits limits, bool shortens)
    {
        this.limits = limits;
        options = limits.Options;
        this.shortens = shortens;
        full = new(new(protocol, scenario, property, limits.ThrowIfReached), limits);
        var space = full.Levels.Space;
        ReducedSearch?[] suited = options.Reduce
            ? [StubbornSearch.For(space, limits), OutboxSearch.For(space, limits)]
            : [];
        reduced = [.. suited.OfType<ReducedSearch>()];
    }

    /// <summary>The reduced search that has an answer.</summary>
    private ReducedSearch? Answering => reduced.Find(search => search.Holds || search.Found is not null);

    /// <summary>The reduced search whose turn it is: they share the work equally.</summary>
    private ReducedSearch? Next => reduced.Where(search => !search.HasEnded).MinBy(search => search.Work);

    /// <summary>The search whose states the verdict counts, or null for the full one.</summary>
    private ReducedSearch? Counted =>
        full.IsSettled && Answering is not { Holds: true }
            ? null
            : Answering ?? reduced.Find(search => !search.HasEnded);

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

        var counted = run.Counted;
        long states = counted?.States ?? run.full.Levels.States;
        var verdict = run.Conclude(counted?.Levels ?? run.full.Levels, states, obstacle)
            .With("states", states)
            .With("depth", counted is null || obstacle is not null ? run.full.Levels.Covered : counted.Depth);
        return verdict.Outcome == Outcome.Undecided && stateLimit is { } most
            ? verdict.With("state_limit", most)
            : verdict;
    }

    public void Dispose()
    {
        reduced.ForEach(search => search.Dispose());
        full.Dispose();
    }

    private void Search()
    {
        while (
            Answering is null
            && full.Found is null
            && Next is { } search
            && !(full.IsSettled && search.Work > FullShare * full.Levels.States)
        )
        {
            TakeTurn(search);
        }

        if (Answering is { Holds: true } || (!shortens && (Answering?.Found ?? full.Found) is not null))
        {
            return;
        }

        reduced.ForEach(search => search.Abandon());
        long? mostStates = Answering is null
            ? options.MaxStates
            : Math.Min(MostStatesToShorten, options.MaxStates ?? long.MaxValue);
        while (!full.IsSettled)
        {
            full.Advance(mostStates);
        }
    }

    /// <summary>Takes a reduced search one level on, and gives the full one its share.</summary>
    private void TakeTurn(ReducedSearch search)
    {
        try
        {
            search.Advance(options.MaxStates);
            if (search.HasEnded)
            {
                search.Abandon();
            }
        }
        catch (LimitReachedException limit) when (limit.IsOfStates)
        {
            // Each search has as many states of its own, so reducing never loses a verdict.
            search.Abandon();
        }

        long share = Math.Min(
            (search.Work / FullShare) + (search.Levels.Expanded * FullStatesForALevel),
            (options.MaxStates ?? long.MaxValue) / FullShare
        );
        while (!search.HasEnded && !full.IsSettled && full.Levels.States < share)
        {
            full.Advance(mostStates: null);
        }
    }

    private Verdict Conclude(LevelSearch search, long states, string? obstacle)
    {
        var protocol = search.Space.Protocol;
        var scenario = search.Space.Scenario;
        var property = search.Space.Property;
        if ((full.Found ?? Answering?.Found) is { } found)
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
