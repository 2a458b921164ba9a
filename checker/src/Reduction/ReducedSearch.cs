namespace Manet.Checker;

/// <summary>
/// The reduced search, in rounds. Each round approximates from the moves that those before it made, and the first to
/// make no other move has covered every run. A violation counts only once a real network has shown it.
/// </summary>
internal sealed class ReducedSearch : IDisposable
{
    private readonly StateSpace space;
    private readonly Limits limits;
    private readonly HashSet<Move> expected = [];
    private long statesAtLastLook;
    private long statesOfEarlierRounds;

    public ReducedSearch(StateSpace space, Limits limits)
    {
        (this.space, this.limits) = (space, limits);
        Search = NewRound();
    }

    public LevelSearch Search { get; private set; }

    public Counterexample? Found { get; private set; }

    public bool Holds { get; private set; }

    /// <summary>
    /// Whether it has an answer, or has met a cycle or a flood, in which it might ignore other events for ever.
    /// </summary>
    public bool HasEnded { get; private set; }

    /// <summary>The states of all its rounds.</summary>
    public long Work => statesOfEarlierRounds + Search.States;

    /// <exception cref="LimitReachedException">A limit came first.</exception>
    public void Advance(long? mostStates)
    {
        if (Search.Advance(mostStates) is { } violating)
        {
            Found = Confirmed(() => WayTo(violating));
            (HasEnded, Search.Judges) = (Found is not null, false);
            return;
        }

        int before = expected.Count;
        if (Search.IsExhausted)
        {
            expected.UnionWith(space.Made.Where(move => !move.IsIdle));
        }

        if (expected.Count > before)
        {
            statesOfEarlierRounds = Work;
            Search.Dispose();
            Search = NewRound();
        }
        else if (Search.IsExhausted || Array.Exists(space.Channels, channel => channel.HasFlooded))
        {
            (HasEnded, Holds) = (true, !FindsCycle() && Search.IsExhausted && Search.Judges);
        }
        else if (Search.States >= 4 * statesAtLastLook)
        {
            HasEnded = FindsCycle();
        }
    }

    /// <summary>Ends it, with an answer or without, and frees its states.</summary>
    public void Abandon()
    {
        HasEnded = true;
        Search.Dispose();
    }

    public void Dispose() => Search.Dispose();

    private LevelSearch NewRound()
    {
        space.ForgetMade();
        var reachability = new Reachability(space, expected);
        return new(space, limits, () => new ReducingExpander(space, reachability));
    }

    private bool FindsCycle()
    {
        statesAtLastLook = Search.States;
        if (Recurrence.Mark(space) && new CycleSearch(Search, limits) is { HasCycle: true } cycles)
        {
            Found = space.Property.When == Moment.Eventually ? Confirmed(cycles.Lasso) : null;
            return true;
        }

        return false;
    }

    private Counterexample WayTo(StateSet violating)
    {
        var walker = Search.WalkTo(violating, Search.Expanded);
        if (space.Property.When != Moment.Always)
        {
            walker.Drain();
        }

        return new(walker.Events);
    }

    private Counterexample? Confirmed(Func<Counterexample?> walk)
    {
        try
        {
            return
                walk() is { } found
                && Replay.From(space.Start, found.Events, found.CycleStart) is { Violation: not null } replay
                ? found with
                {
                    Events = [.. found.Events.Take(replay.Steps.Count)],
                }
                : null;
        }
        catch (ImpossibleEventException)
        {
            return null;
        }
    }
}
