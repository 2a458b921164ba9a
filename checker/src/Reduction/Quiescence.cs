using System.Runtime.CompilerServices;

namespace Manet.Checker;

/// <summary>
/// Tells whether a node stays silent until it is sent something more, whatever it does meanwhile. Each thread has its
/// own.
/// </summary>
internal sealed class Quiescence
{
    // A node that can do more than this without sending is taken to be able to send.
    private const int MostStatesTried = 256;

    private readonly StateSpace space;
    private readonly ChoiceList list;
    private readonly int[][] rows;
    private readonly RowCache[] answers;
    private readonly List<int[]> tried = [];

    public Quiescence(StateSpace space)
    {
        this.space = space;
        list = new(space);
        rows = Array.ConvertAll(space.Incoming, channels => new int[2 + channels.Length]);
        answers = Array.ConvertAll(rows, row => new RowCache(row.Length));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool IsKept(ReadOnlySpan<int> state, GlobalState global, int node)
    {
        var row = rows[node];
        var channels = space.Incoming[node];
        row[0] = global.Environments[node].Id;
        row[1] = state[StateSpace.FieldOf(node)];
        for (int at = 0; at < channels.Length; at++)
        {
            row[2 + at] = state[channels[at].Field];
        }

        return answers[node].TryGet(row, out bool isKept)
            ? isKept
            : answers[node].Set(row, TryAll(state, global, node));
    }

    /// <summary>
    /// The global state is never changed here, so a bound that is open stays open: the node is allowed more than it
    /// could do.
    /// </summary>
    private bool TryAll(ReadOnlySpan<int> start, GlobalState global, int node)
    {
        tried.Clear();
        tried.Add(start.ToArray());
        for (int done = 0; done < tried.Count && tried.Count <= MostStatesTried; )
        {
            // A whole layer is tried before its result is looked at, so the moves that are learnt do not depend on
            // their order.
            bool sends = false;
            for (int end = tried.Count; done < end; done++)
            {
                list.Clear();
                list.Add(tried[done], global, node);
                foreach (var choice in list.Items)
                {
                    sends |= choice.Move is { Sends.Length: > 0 };
                    Try(tried[done], choice);
                }
            }

            if (sends)
            {
                return false;
            }
        }

        return tried.Count <= MostStatesTried;
    }

    private void Try(int[] state, Choice choice)
    {
        int[] next = [.. state];
        if (choice.Field >= 0)
        {
            next[choice.Field] = choice.Take.Rest;
        }

        if (choice.Move is { } move)
        {
            next[move.Field] = move.Next;
        }

        foreach (int[] known in tried)
        {
            if (known.AsSpan().SequenceEqual(next))
            {
                return;
            }
        }

        tried.Add(next);
    }
}
