namespace Manet.Checker;

/// <summary>
/// A search in which messages wait at their senders, and are taken the moment that they arrive. It reaches the same
/// states of rest as one with inboxes, without storing each order in which an inbox can fill. docs/checker.md has the
/// argument.
/// </summary>
internal sealed class OutboxSearch : ReducedSearch
{
    // A state costs about this much less here than with stubborn sets.
    private const int StatesForOne = 8;

    private readonly StateSpace space;
    private int movesLookedAt;

    private OutboxSearch(StateSpace space, Limits limits)
    {
        this.space = space;
        var transmissions = new Transmissions();
        Levels = new(space, limits, () => new OutboxExpander(space, transmissions));
    }

    public override LevelSearch Levels { get; }

    public override long Work => Levels.States / StatesForOne;

    /// <summary>
    /// Null unless the order of two nodes' steps shows only in their inboxes, and those are empty at the start and
    /// whenever the property is judged.
    /// </summary>
    public static OutboxSearch? For(StateSpace space, Limits limits) =>
        space.Scenario is { Order: DeliveryOrder.Inbox, Bounds: { Changes: 0, Losses: 0 } }
        && space.Property.When is Moment.AtRest or Moment.Converged
        && (space.Property.Reads & (Reads.Answers | Reads.Drops | Reads.Deliveries)) == 0
        && !space.Start.InFlight.Any()
            ? new(space.ForReduction(), limits)
            : null;

    public override void Advance(long? mostStates)
    {
        if (Levels.Advance(mostStates) is { } violating)
        {
            Found = ConfirmedWayTo(violating);
            HasEnded = true;
            return;
        }

        // Only one outcome of a receipt is followed, so chance leaves runs out.
        bool metChance = space.Made.Skip(movesLookedAt).Any(move => move is { Envelope: >= 0, Otherwise: not null });
        movesLookedAt = space.Made.Count;
        Holds = Levels.IsExhausted && !metChance;
        HasEnded = Levels.IsExhausted || metChance || Array.Exists(space.Channels, outbox => outbox.HasFlooded);
    }
}
