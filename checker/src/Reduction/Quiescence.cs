namespace Manet.Checker;

/// <summary>What a node can do before it is sent something more, while its links stay as they are.</summary>
/// <param name="IsKept">Whether it sends nothing, and makes no move that a change of a link would alter.</param>
/// <param name="AtRisk">If so, the peers whose loss could still make it speak.</param>
internal readonly record struct Silence(bool IsKept, ulong AtRisk);

/// <summary>
/// Tells whether a node stays silent until it is sent something more, whatever it does meanwhile. Each thread has its
/// own.
/// </summary>
internal sealed class Quiescence(StateSpace space)
{
    // A node that can do more than this without sending is taken to be able to send.
    private const int MostStatesTried = 256;

    private readonly ChoiceList list = new(space);
    private readonly List<int[]> tried = [];

    /// <summary>
    /// The global state is never changed here, so a bound that is open stays open: the node is allowed more than it
    /// could do.
    /// </summary>
    public Silence Of(ReadOnlySpan<int> start, int node)
    {
        var global = space.GlobalOf(start);
        var environment = global.Environments[node];
        ulong atRisk = 0;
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
                atRisk |= space.AtRisk(environment, tried[done][StateSpace.FieldOf(node)]);
                foreach (var choice in list.Items)
                {
                    sends |=
                        choice.Move is { } move
                        && (move.Sends.Length > 0 || (move.Observed & environment.ChangeableMask) != 0);
                    Try(tried[done], choice);
                }
            }

            if (sends)
            {
                return default;
            }
        }

        return new(tried.Count <= MostStatesTried, atRisk);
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
