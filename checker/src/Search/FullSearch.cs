namespace Manet.Checker;

/// <summary>
/// The search of every state. It goes a level at a time, so that it can take turns with a reduced one.
/// </summary>
internal sealed class FullSearch(StateSpace space, Limits limits) : IDisposable
{
    private long statesAtLastLook;

    public LevelSearch Levels { get; } = new(space, limits, () => new(space));

    /// <summary>The best counterexample so far. It is the shortest once the search is settled.</summary>
    public Counterexample? Found { get; private set; }

    public bool IsSettled { get; private set; }

    // A lasso of n events has no state deeper than n - 1.
    private bool HasSeenAllShorter => Found is not null && Levels.Expanded >= Found.Events.Count - 1;

    /// <exception cref="LimitReachedException">A limit came first.</exception>
    public void Advance(long? mostStates)
    {
        try
        {
            if (Levels.Advance(mostStates) is { } violating)
            {
                Found = new(Levels.WalkTo(violating, Levels.Expanded).Events);
                IsSettled = true;
                return;
            }
        }
        catch (LimitReachedException limit) when (limit.IsOfStates)
        {
            LookForCycle();
            throw;
        }

        // Where messages multiply there is no last level, so cycles are looked for each time that the states have
        // doubled.
        if (Levels.IsExhausted || Levels.States >= 2 * statesAtLastLook || HasSeenAllShorter)
        {
            LookForCycle();
        }

        IsSettled = Levels.IsExhausted || HasSeenAllShorter;
    }

    public void Dispose() => Levels.Dispose();

    private void LookForCycle()
    {
        statesAtLastLook = Levels.States;
        if (
            space.Property.When == Moment.Eventually
            && Recurrence.Mark(space)
            && new CycleSearch(Levels, limits) is { HasCycle: true } cycles
        )
        {
            Found = cycles.Lasso();
        }
    }
}
