namespace Manet.Checker;

/// <summary>
/// A search that leaves states out. It may end with no answer, and a violation counts only once a real network has
/// shown it.
/// </summary>
internal abstract class ReducedSearch : IDisposable
{
    /// <summary>The states that it has in memory.</summary>
    public abstract LevelSearch Levels { get; }

    public Counterexample? Found { get; protected set; }

    public bool Holds { get; protected set; }

    /// <summary>Whether it has an answer, or will never have one.</summary>
    public bool HasEnded { get; protected set; }

    /// <summary>The states that its verdict counts.</summary>
    public virtual long States => Levels.States;

    /// <summary>The greatest depth of those states.</summary>
    public virtual int Depth => Levels.Covered;

    /// <summary>What it has cost so far, in states of a <see cref="StubbornSearch"/>.</summary>
    public abstract long Work { get; }

    /// <summary>Searches one more level.</summary>
    /// <exception cref="LimitReachedException">A limit came first.</exception>
    public abstract void Advance(long? mostStates);

    /// <summary>Ends it, with an answer or without, and frees its states.</summary>
    public void Abandon()
    {
        HasEnded = true;
        Levels.Dispose();
    }

    public void Dispose() => Levels.Dispose();

    /// <summary>
    /// A run to one of some states of the deepest level. Null if the real network does not bear it out.
    /// </summary>
    protected Counterexample? ConfirmedWayTo(StateSet violating) =>
        Confirmed(() =>
        {
            var walker = Levels.WalkTo(violating, Levels.Expanded);
            if (Levels.Space.Property.When != Moment.Always)
            {
                walker.Drain();
            }

            return new(walker.Events);
        });

    protected Counterexample? Confirmed(Func<Counterexample?> walk)
    {
        try
        {
            return
                walk() is { } found
                && Replay.From(Levels.Space.Start, found.Events, found.CycleStart) is { Violation: not null } replay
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
