using Microsoft.Coyote.Actors;

namespace Manet.Coyote;

/// <summary>
/// One node. Whenever Coyote gives it a turn, it makes one of its own events happen through the protocol's step
/// function.
/// </summary>
[OnEventDoAction(typeof(Turn), nameof(OnTurn))]
internal sealed class NodeActor : Actor
{
    private void OnTurn(Event received)
    {
        var turn = (Turn)received;
        turn.RunDriver.TakeTurn(turn.Node, Choose);
    }

    // Every bit is drawn beforehand, since only the step knows how many of its broadcasts are left to chance.
    private NetworkEvent Choose(IReadOnlyList<NetworkEvent> events) =>
        events[events.Count == 1 ? 0 : RandomInteger(events.Count)] with
        {
            Withheld = RandomInteger(1 << 16),
        };

    /// <summary>The node has something to do.</summary>
    internal sealed class Turn(RunDriver driver, NodeId node) : Event
    {
        public RunDriver RunDriver { get; } = driver;

        public NodeId Node { get; } = node;
    }
}
