using System.Runtime.CompilerServices;

namespace Manet.Checker;

/// <summary>A list that is filled, a node at a time, with the events that can happen in a state.</summary>
internal sealed class ChoiceList(StateSpace space)
{
    private Choice[] choices = new Choice[16];

    public int Count { get; private set; }

    public Span<Choice> Items => choices.AsSpan(0, Count);

    public void Clear() => Count = 0;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<int> state, GlobalState global, int node)
    {
        var environment = global.Environments[node];
        var local = state[StateSpace.FieldOf(node)];
        foreach (var channel in space.Incoming[node])
        {
            if (state[channel.Field] == 0)
            {
                continue;
            }

            foreach (var take in channel.Takes(state[channel.Field]))
            {
                for (
                    var move = space.Receipt(environment, local, take.Envelope);
                    move is not null;
                    move = move.Otherwise
                )
                {
                    Add(new(move, channel.Field, take));
                }

                if (global.AllowsLosses)
                {
                    Add(new(null, channel.Field, take));
                }
            }
        }

        foreach (var move in space.EnabledMoves(environment, local))
        {
            Add(new(move, -1, default));
        }
    }

    /// <summary>Moves the changes of links out of the list.</summary>
    public Choice[] TakeChanges()
    {
        List<Choice>? changes = null;
        var all = Items;
        Count = 0;
        foreach (var choice in all)
        {
            if (choice.Move is { IsChange: true })
            {
                (changes ??= []).Add(choice);
            }
            else
            {
                Add(choice);
            }
        }

        return changes?.ToArray() ?? [];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Choice choice)
    {
        if (Count == choices.Length)
        {
            Array.Resize(ref choices, Count * 2);
        }

        choices[Count++] = choice;
    }
}
