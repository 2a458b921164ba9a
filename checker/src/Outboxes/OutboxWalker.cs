namespace Manet.Checker;

/// <summary>
/// Turns a run with outboxes into one with inboxes. A node makes each move only when what it sends leaves the outbox.
/// </summary>
internal sealed class OutboxWalker(StateSpace space, OutboxExpander expander, Transmissions transmissions)
    : Walker(space, expander)
{
    // For each node, the moves that the search has made and the real network has not.
    private readonly Queue<Move>[] ahead = Array.ConvertAll(space.Channels, _ => new Queue<Move>());

    /// <summary>Makes the moves that are left, which send nothing.</summary>
    public override void Drain() => Array.ForEach(ahead, CatchUp);

    protected override void Make(Choice choice)
    {
        if (choice.Move is { } move)
        {
            ahead[move.Event.Node.Index].Enqueue(move);
        }
        else if (!transmissions[choice.Take.Envelope].Continues)
        {
            CatchUp(ahead[ChannelOf(choice).To.Index]);
        }
    }

    /// <summary>Makes a node's moves, up to the first that sends.</summary>
    private void CatchUp(Queue<Move> moves)
    {
        while (moves.TryDequeue(out var move))
        {
            Happen(move.Event);
            if (move.Sends.Length > 0)
            {
                return;
            }
        }
    }
}
