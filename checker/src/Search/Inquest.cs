namespace Manet.Checker;

/// <summary>One exhaustive check: it runs the reduced and the plain search as far as each is needed, and words the verdict.</summary>
internal sealed class Inquest : IDisposable
{
    private const int MostStatesToShorten = 1_000_000;

    // The plain search gets this part of the work, so that a shallow violation is found even if the reduced one never ends.
    private const int PlainShare = 32;
    private const int PlainStatesForALevel = 16;

    private readonly Limits limits;
    private readonly CheckOptions options;
    private readonly bool shortens;
    private readonly PlainInquiry plain;
    private readonly ReducedInquiry? reduced;

    private Inquest(Protocol protocol, Scenario scenario, Property property, Limits limits, bool shortens)
    {
        (this.limits, options, this.shortens) = (limits, limits.Options, shortens);
        plain = new(new(protocol, scenario, property, limits.ThrowIfReached), limits);
        reduced = options.Reduce && StubbornSets.Suit(plain.Search.Space) ? new(new(protocol, scenario, property, limits.ThrowIfReached), limits) : null;
    }

    /// <summary>The search whose states the verdict counts.</summary>
    private LevelSearch Deciding => !plain.IsSettled && reduced is not null && (reduced.Holds || reduced.Found is not null || !reduced.HasEnded) ? reduced.Search : plain.Search;

    /// <summary>Checks a property. Unless it <paramref name="shortens"/>, a trace is left as it was found.</summary>
    public static Verdict Run(Protocol protocol, Scenario scenario, Property property, Limits limits, bool shortens)
    {
        try
        {
            return new StartOutcomes(protocol, scenario).Search(property, start => RunFrom(protocol, start, property, limits, shortens).On(scenario.Topology));
        }
        catch (LimitReachedException limit)
        {
            return Verdict.Undecided(property, $"{limit.Message} while the network converged").On(scenario.Topology).With("states", 0).With("depth", 0);
        }
    }

    private static Verdict RunFrom(Protocol protocol, Scenario scenario, Property property, Limits limits, bool shortens)
    {
        using var inquest = new Inquest(protocol, scenario, property, limits, shortens);
        string? obstacle = null;
        try
        {
            inquest.Search();
        }
        catch (LimitReachedException limit)
        {
            obstacle = limit.Message;
        }
        catch (OutOfMemoryException)
        {
            obstacle = "the machine's memory ran out";
        }

        var search = inquest.reduced is { Holds: true } ? inquest.reduced.Search : inquest.Deciding;
        return inquest.Conclude(search, obstacle).With("states", search.States).With("depth", (obstacle is null ? search : inquest.plain.Search).Covered);
    }

    public void Dispose()
    {
        reduced?.Dispose();
        plain.Dispose();
    }

    private void Search()
    {
        if (reduced is not null)
        {
            SearchReduced(reduced);
            if (reduced.Holds || (!shortens && (reduced.Found ?? plain.Found) is not null))
            {
                return;
            }

            reduced.Abandon();
        }

        long? mostStates = reduced?.Found is null ? options.MaxStates : Math.Min(MostStatesToShorten, options.MaxStates ?? long.MaxValue);
        while (!plain.IsSettled)
        {
            plain.Advance(mostStates);
        }
    }

    private void SearchReduced(ReducedInquiry inquiry)
    {
        try
        {
            while (!inquiry.HasEnded && plain.Found is null && !(plain.IsSettled && inquiry.Work > PlainShare * plain.Search.States))
            {
                inquiry.Advance(options.MaxStates);
                long share = Math.Min((inquiry.Work / PlainShare) + (inquiry.Search.Expanded * PlainStatesForALevel), (options.MaxStates ?? long.MaxValue) / PlainShare);
                while (!inquiry.HasEnded && !plain.IsSettled && plain.Search.States < share)
                {
                    plain.Advance(mostStates: null);
                }
            }
        }
        catch (LimitReachedException limit) when (limit.IsOfStates)
        {
            // The plain search has as many states of its own, so reducing never loses a verdict.
        }
    }

    private Verdict Conclude(LevelSearch search, string? obstacle)
    {
        var (protocol, scenario, property) = (search.Space.Protocol, search.Space.Scenario, search.Space.Property);
        if ((plain.Found ?? reduced?.Found) is { } found)
        {
            found = plain.IsSettled || !shortens ? found : new TraceShrinker(protocol, scenario, property, () => limits.Lateness is not null).Shrink(found);
            var verdict = Verdict.Violated(protocol, scenario, property, found.Events, "check", found.CycleStart, watchdog: limits.ThrowIfLate);
            return plain.IsSettled ? verdict : verdict with { Details = ["a shorter trace may exist"] };
        }

        if (obstacle is not null)
        {
            return Verdict.Undecided(property, $"{obstacle}; depth {plain.Search.Covered} was fully covered: no run of up to that many events violates the property");
        }

        options.Coverage?.Add(search.Space);
        return Verdict.Good(Outcome.Holds, property, $"in all {search.States:N0} states{(search == plain.Search ? "" : " that reduction leaves")}", search.Space.Witnesses());
    }
}
