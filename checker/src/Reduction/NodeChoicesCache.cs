using System.Runtime.CompilerServices;

namespace Manet.Checker;

/// <summary>
/// Takes the dead messages out of a state, and finds each node's <see cref="NodeChoices"/> in it. Each thread has its
/// own.
/// </summary>
internal sealed class NodeChoicesCache
{
    private const int MostNumbers = 1 << 21;

    private readonly StateSpace space;
    private readonly Reachability reachability;
    private readonly ChoiceList list;
    private readonly int[][] rows;
    private readonly RowCache<Entry>[] known;

    public NodeChoicesCache(StateSpace space, Reachability reachability)
    {
        this.space = space;
        this.reachability = reachability;
        list = new(space);
        rows = Array.ConvertAll(space.Incoming, channels => new int[2 + channels.Length]);
        known = Array.ConvertAll(rows, row => new RowCache<Entry>(row.Length, MostNumbers / space.Nodes));
        Nodes = new NodeChoices[space.Nodes];
    }

    /// <summary>Each node's choices in the state that was last read.</summary>
    public NodeChoices[] Nodes { get; }

    /// <summary>Reads a state. It differs from the last that was read only at the nodes that are touched.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(Span<int> state, ulong touched)
    {
        var environments = space.GlobalOf(state).Environments;
        for (; touched != 0 && Masks.First(touched) is var node && node < environments.Length; touched &= touched - 1)
        {
            var row = rows[node];
            var queues = state.Slice(space.FirstQueueOf(node), row.Length - 2);
            row[0] = environments[node].Id;
            row[1] = state[StateSpace.FieldOf(node)];
            for (int at = 0; at < queues.Length; at++)
            {
                row[2 + at] = queues[at];
            }

            var (choices, hasDead) = known[node].TryGet(row, out var found) ? found : Learn(state, node);
            for (int at = 0; hasDead && at < queues.Length; at++)
            {
                queues[at] = choices.Queues[at];
            }

            Nodes[node] = choices;
        }
    }

    private Entry Learn(Span<int> state, int node)
    {
        var reach = reachability.In(state)[node];
        var row = rows[node];
        Span<int> live = stackalloc int[row.Length];
        row.CopyTo(live);
        for (int at = 2; at < live.Length; at++)
        {
            live[at] = live[at] == 0 ? 0 : reach.Read(at - 2, row[1], live[at]).Queue;
        }

        if (!known[node].TryGet(live, out var entry))
        {
            live[2..].CopyTo(state[space.FirstQueueOf(node)..]);
            list.Clear();
            list.Add(state, space.GlobalOf(state), node);
            entry = known[node].Set(live, new(new(space, reach, state, list), HasDead: false));
        }

        return live.SequenceEqual(row) ? entry : known[node].Set(row, entry with { HasDead = true });
    }

    private readonly record struct Entry(NodeChoices Choices, bool HasDead);
}
