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
        this.space = space;
        this.limits = limits;
        Levels = NewRound();
    }

    public LevelSearch Levels { get; private set; }

    public Counterexample? Found { get; private set; }

    public bool Holds { get; private set; }

    /// <summary>
    /// Whether it has an answer, or has met a cycle or a flood, in which it might ignore other events for ever.
    /// </summary>
    public bool HasEnded { get; private set; }

    /// <summary>The states of all its rounds.</summary>
    public long Work => statesOfEarlierRounds + Levels.States;

    /// <exception cref="LimitReachedException">A limit came first.</exception>
    public void Advance(long? mostStates)
    {
        if (Levels.Advance(mostStates) is { } violating)
        {
            Found = Confirmed(() => WayTo(violating));
            HasEnded = Found is not null;
            Levels.Judges = false;
            return;
        }

        int before = expected.Count;
        if (Levels.IsExhausted)
        {
            expected.UnionWith(space.Made.Where(move => !move.IsIdle));
        }

        if (expected.Count > before)
        {
            statesOfEarlierRounds = Work;
            Levels.Dispose();
            Levels = NewRound();
        }
        else if (Levels.IsExhausted || Array.Exists(space.Channels, channel => channel.HasFlooded))
        {
            HasEnded = true;
            Holds = !FindsCycle() && Levels.IsExhausted && Levels.Judges;
        }
        else if (Levels.States >= 4 * statesAtLastLook)
        {
            HasEnded = FindsCycle();
        }
    }

    /// <summary>Ends it, with an answer or without, and frees its states.</summary>
    public void Abandon()
    {
        HasEnded = true;
        Levels.Dispose();
    }

    public void Dispose() => Levels.Dispose();

    private LevelSearch NewRound()
    {
        space.ForgetMade();
        var reachability = new Reachability(space, expected);
        return new(space, limits, () => new ReducingExpander(space, reachability));
    }

    private bool FindsCycle()
    {
        statesAtLastLook = Levels.States;
        if (Recurrence.Mark(space) && new CycleSearch(Levels, limits) is { HasCycle: true } cycles)
        {
            Found = space.Property.When == Moment.Eventually ? Confirmed(cycles.Lasso) : null;
            return true;
        }

        return false;
    }

    private Counterexample WayTo(StateSet violating)
    {
        var walker = Levels.WalkTo(violating, Levels.Expanded);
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
