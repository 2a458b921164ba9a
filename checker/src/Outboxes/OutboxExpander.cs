using System.Runtime.CompilerServices;

namespace Manet.Checker;

/// <summary>
/// Reads each node's queue as its outbox, which holds <see cref="Transmissions"/>. A choice is a move that needs no
/// message, or, with no move, that an outbox's first transmission reaches its hearers.
/// </summary>
internal sealed class OutboxExpander(StateSpace space, Transmissions transmissions) : Expander(space)
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override ReadOnlySpan<Choice> Choices(ReadOnlySpan<int> state)
    {
        List.Clear();
        foreach (var outbox in Space.Channels)
        {
            if (state[outbox.Field] == 0)
            {
                continue;
            }

            var first = outbox.Takes(state[outbox.Field])[0];
            if (transmissions[first.Envelope].Continues)
            {
                List.Clear();
                List.Add(new(null, outbox.Field, first));
                break;
            }

            List.Add(new(null, outbox.Field, first));
        }

        var environments = Space.GlobalOf(state).Environments;
        for (int node = 0; node < environments.Length; node++)
        {
            foreach (var move in Space.EnabledMoves(environments[node], state[StateSpace.FieldOf(node)]))
            {
                List.Add(new(move, -1, default));
            }
        }

        return List.Items;
    }

    public override ReadOnlySpan<int> After(ReadOnlySpan<int> state, in Choice choice) =>
        Follow(state, choice, receipts: null);

    public override List<Choice> Passage(ReadOnlySpan<int> state, in Choice choice)
    {
        List<Choice> receipts = [];
        Follow(state, choice, receipts);
        return receipts;
    }

    public override Walker NewWalker() => new OutboxWalker(Space, this, transmissions);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ReadOnlySpan<int> Follow(ReadOnlySpan<int> state, in Choice choice, List<Choice>? receipts)
    {
        state.CopyTo(Next);
        if (choice.Move is { } own)
        {
            Make(own);
            return Next;
        }

        Next[choice.Field] = choice.Take.Rest;
        var environments = Space.GlobalOf(state).Environments;
        foreach (var (channel, envelope) in transmissions[choice.Take.Envelope].Sends)
        {
            int node = channel.To.Index;
            var receipt = Space.Receipt(environments[node], Next[StateSpace.FieldOf(node)], envelope);
            receipts?.Add(new(receipt, -1, default));
            Make(receipt);
        }

        return Next;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Make(Move move)
    {
        Space.Step(Next, move);
        foreach (int transmission in transmissions.Of(move))
        {
            var outbox = Space.Channels[move.Event.Node.Index];
            Next[outbox.Field] = outbox.Append(Next[outbox.Field], transmission);
        }
    }
}
