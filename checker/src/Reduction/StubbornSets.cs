using System.Numerics;
using System.Runtime.CompilerServices;

namespace Manet.Checker;

/// <summary>
/// Partial-order reduction. In a state it picks a few nodes that the others cannot affect before one of them has moved,
/// and keeps only their events. docs/checker.md argues that no verdict changes. Sets of nodes are bit masks. Each
/// thread has its own.
/// </summary>
internal sealed class StubbornSets(StateSpace space, Reachability reachability)
{
    private readonly Quiescence quiescence = new(space);
    private readonly LoopRisk? loops = space.Property == Property.LoopFree ? new(space, reachability) : null;
    private readonly DeliveryOrder order = space.Scenario.Order;

    // For each node: where its choices start, and the nodes whose sending could give it a new choice or change what one
    // does.
    private readonly int[] starts = new int[space.Nodes + 1];
    private readonly ulong[] awaited = new ulong[space.Nodes];

    // For each node: the state that it is sure to reach before it takes anything new, and who may yet send it something
    // of use.
    private readonly int[] horizons = new int[space.Nodes];
    private readonly ulong[] speakers = new ulong[space.Nodes];

    // The nodes that have a choice; a key; a choice that sends; one that depends on all others; and those whose silence
    // is known.
    private ulong busy,
        keyed,
        loud,
        tied,
        known;

    public static bool Suit(StateSpace space) =>
        space.Nodes <= 64
        && (space.Property.Reads & (Reads.Drops | Reads.Deliveries)) == 0
        && !(space.Property.When == Moment.Always && space.Property.Reads.HasFlag(Reads.Messages));

    /// <summary>
    /// Whether making a move early hides nothing. Where no loop can form any more, even one that removes a next hop
    /// does not.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsKey(ReadOnlySpan<int> state, Move? move) =>
        move is { IsOwed: true } && (move.KeepsViolations || loops?.Exists(state) == false);

    /// <summary>Fills a list with enough of a state's choices, and gives those.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<Choice> Choose(ReadOnlySpan<int> state, GlobalState global, ChoiceList list)
    {
        list.Clear();
        busy = keyed = loud = tied = 0;
        for (int node = 0; node < space.Nodes; node++)
        {
            list.Add(state, global, node);
            starts[node + 1] = list.Count;
            busy |= starts[node] < list.Count ? 1UL << node : 0;
        }

        if ((busy & (busy - 1)) == 0)
        {
            return list.Items;
        }

        var reaches = reachability.In(state);
        FindSpeakers(state, global, reaches);
        for (int node = 0; node < space.Nodes; node++)
        {
            Survey(state, global, reaches, node, list.Items[starts[node]..starts[node + 1]]);
        }

        known = loud | ~busy;
        var best = busy;
        var fewest = list.Count;
        for (ulong seeds = keyed; seeds != 0 && fewest > 1; seeds &= seeds - 1)
        {
            ulong nodes = Close(state, global, seeds & (0 - seeds), fewest);
            if (nodes != 0)
            {
                best = nodes;
                fewest = ChoicesOf(nodes);
            }
        }

        var choices = list.Items;
        int kept = 0;
        for (ulong nodes = best == busy ? 0 : best; nodes != 0; nodes &= nodes - 1)
        {
            for (int node = BitOperations.TrailingZeroCount(nodes), at = starts[node]; at < starts[node + 1]; at++)
            {
                choices[kept++] = choices[at];
            }
        }

        return choices[..fewest];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindSpeakers(ReadOnlySpan<int> state, GlobalState global, NodeReachability[] reaches)
    {
        for (int node = 0; node < reaches.Length; node++)
        {
            int local = state[StateSpace.FieldOf(node)];
            int horizon =
                order == DeliveryOrder.Inbox
                    ? reaches[node].Read(0, local, state[space.Incoming[node][0].Field]).Horizon
                    : local;
            ulong heard = 0;
            for (ulong rest = global.Environments[node].Heard; rest != 0; rest &= rest - 1)
            {
                int other = BitOperations.TrailingZeroCount(rest);
                heard |=
                    reaches[other].FutureOf(state[StateSpace.FieldOf(other)]) is { } future
                    && reaches[node].Listens(horizon, future)
                        ? 1UL << other
                        : 0;
            }

            horizons[node] = horizon;
            speakers[node] = heard;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Survey(
        ReadOnlySpan<int> state,
        GlobalState global,
        NodeReachability[] reaches,
        int node,
        ReadOnlySpan<Choice> choices
    )
    {
        ulong self = 1UL << node,
            senders = 0;
        foreach (var channel in space.Incoming[node])
        {
            if (state[channel.Field] == 0 || order == DeliveryOrder.Any)
            {
                senders |= order == DeliveryOrder.Inbox ? ulong.MaxValue : 1UL << channel.From.Index;
            }
        }

        senders &= speakers[node];
        foreach (var (move, _, _) in choices)
        {
            keyed |= (keyed & self) == 0 && IsKey(state, move) ? self : 0;
            tied |= global.OrdersRequests && move is not { IsOwed: true } ? self : 0;
            if (move is { Sends.Length: > 0 })
            {
                loud |= self;
                for (int at = 0; order == DeliveryOrder.Inbox && at < move.Sends.Length; at++)
                {
                    int hearer = move.Sends[at].Channel.To.Index;
                    senders |= reaches[hearer].IsDead(horizons[hearer], move.Sends[at].Envelope) ? 0 : speakers[hearer];
                }
            }
        }

        awaited[node] = senders;
    }

    /// <summary>
    /// Adds nodes until none that is awaited can send while these stand still. Gives 0 if they come to have too many
    /// choices.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ulong Close(ReadOnlySpan<int> state, GlobalState global, ulong nodes, int tooMany)
    {
        while ((nodes & tied) == 0 && ChoicesOf(nodes) < tooMany)
        {
            ulong senders = 0;
            for (ulong rest = nodes; rest != 0; rest &= rest - 1)
            {
                senders |= awaited[BitOperations.TrailingZeroCount(rest)];
            }

            ulong threat = NearestThreat(state, global, senders & ~nodes, nodes);
            if (threat == 0)
            {
                return nodes;
            }

            nodes |= threat;
        }

        return 0;
    }

    /// <summary>
    /// A node that may send of its own accord, and is one of the senders or could set one off; 0 if there is none.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ulong NearestThreat(ReadOnlySpan<int> state, GlobalState global, ulong senders, ulong still)
    {
        for (ulong ring = senders, seen = still | senders; ring != 0; seen |= ring)
        {
            ulong behind = 0;
            for (; ring != 0; ring &= ring - 1)
            {
                int node = BitOperations.TrailingZeroCount(ring);
                if (MaySend(state, global, node))
                {
                    return 1UL << node;
                }

                behind |= speakers[node];
            }

            ring = behind & ~seen;
        }

        return 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool MaySend(ReadOnlySpan<int> state, GlobalState global, int node)
    {
        ulong self = 1UL << node;
        if ((known & self) == 0)
        {
            known |= self;
            loud |= quiescence.IsKept(state, global, node) ? 0 : self;
        }

        return (loud & self) != 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int ChoicesOf(ulong nodes)
    {
        int count = 0;
        for (; nodes != 0; nodes &= nodes - 1)
        {
            int node = BitOperations.TrailingZeroCount(nodes);
            count += starts[node + 1] - starts[node];
        }

        return count;
    }
}
