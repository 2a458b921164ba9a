using System.Runtime.CompilerServices;

namespace Manet.Checker;

/// <summary>
/// Partial-order reduction. In a state it picks a few nodes that the others cannot affect before one of them has moved,
/// and keeps only their events and the changes of links that matter to them. docs/checker.md argues that no verdict
/// changes. Sets of nodes are <see cref="Masks"/>. Each thread has its own.
/// </summary>
/// <param name="space">The states.</param>
/// <param name="reachability">The approximation.</param>
/// <param name="nodes">Holds each node's choices in the state that is asked about.</param>
internal sealed class StubbornSets(StateSpace space, Reachability reachability, NodeChoices[] nodes)
{
    private readonly Quiescence quiescence = new(space);
    private readonly LoopRisk? loops = space.Property == Property.LoopFree ? new(space, reachability) : null;
    private readonly bool sharesQueues = space.Scenario.Order == DeliveryOrder.Inbox;

    // For each node: who may yet send it something of use, and whose sending could give it a new choice or change what
    // one does. Each is worked out when it is first needed in a state.
    private readonly ulong[] speakers = new ulong[space.Nodes];
    private readonly ulong[] awaited = new ulong[space.Nodes];
    private ulong knownSpeakers;
    private ulong knownAwaited;
    private bool? mayLoop;

    public static bool Suit(StateSpace space) =>
        space.Nodes <= 64
        && (space.Property.Reads & (Reads.Drops | Reads.Deliveries)) == 0
        && !(space.Property.When == Moment.Always && space.Property.Reads.HasFlag(Reads.Messages));

    /// <summary>
    /// Whether making a move of the state that was last chosen in early hides nothing. Where no loop can form any more,
    /// even one that removes a next hop does not.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsKey(Move? move) => move is { IsOwed: true } && (move.KeepsViolations || NoLoopCanForm());

    /// <summary>Enough of a state's choices. They may be in the list.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<Choice> Choose(ReadOnlySpan<int> state, ChoiceList list)
    {
        knownSpeakers = 0;
        knownAwaited = 0;
        mayLoop = null;
        int fewest = 0;
        foreach (var node in nodes)
        {
            // Most states have a node that can only take a message quietly, and that nothing can affect.
            if (node is { Choices.Length: 1, HasKey: true, Unqueued: 0, Sends: false, Watches: false })
            {
                return node.Choices;
            }

            fewest += node.Choices.Length + node.Changes.Length;
        }

        Selection best = new(Masks.All, Masks.All);
        for (int seed = 0; seed < nodes.Length && fewest > 1; seed++)
        {
            var node = nodes[seed];
            if (
                node.Choices.Length < fewest
                && (node.HasKey || (node.HasOwed && NoLoopCanForm()))
                && Close(state, seed, fewest) is { } smaller
            )
            {
                best = smaller;
                fewest = CountOf(best);
            }
        }

        list.Clear();
        for (int node = 0; node < nodes.Length; node++)
        {
            foreach (var choice in Masks.Has(best.Nodes, node) ? nodes[node].Choices : [])
            {
                list.Add(choice);
            }

            foreach (var change in nodes[node].Changes)
            {
                if (best.Includes(change))
                {
                    list.Add(change);
                }
            }
        }

        return list.Items;
    }

    private bool NoLoopCanForm() => loops is not null && !(mayLoop ??= loops.Exists(nodes));

    /// <summary>
    /// Grows a set until nothing outside it can affect it while it stands still. Null if it comes to have too many
    /// choices.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Selection? Close(ReadOnlySpan<int> state, int seed, int tooMany)
    {
        bool ordersRequests = space.GlobalOf(state).OrdersRequests;
        Selection set = default;
        ulong threats = 0;
        for (var more = Joining(seed); more != default; more = NearestThreat(state, threats & ~set.Nodes, set))
        {
            set = new(set.Nodes | more.Nodes, set.Moving | more.Moving);
            bool spends = more.Moving != 0 || nodes[Masks.First(more.Nodes)].Spends;
            if ((ordersRequests && spends) || CountOf(set) >= tooMany)
            {
                return null;
            }

            threats |= more.Nodes == 0 ? 0 : AwaitedBy(Masks.First(more.Nodes));

            // A change cannot be put before a move that would have seen the link as it was, at either end.
            threats |= more.Moving == 0 ? 0 : more.Moving | nodes[Masks.First(more.Moving)].Changeable;
        }

        return set;
    }

    private Selection Joining(int node) => new(Masks.Of(node), nodes[node].Watches ? Masks.Of(node) : 0);

    /// <summary>
    /// A node that may send of its own accord, or whose links may make it, and that is one of the senders or could set
    /// one off. Empty if there is none.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Selection NearestThreat(ReadOnlySpan<int> state, ulong senders, Selection still)
    {
        for (ulong ring = senders, seen = still.Nodes | senders; ring != 0; seen |= ring)
        {
            ulong behind = 0;
            for (; ring != 0; ring &= ring - 1)
            {
                int node = Masks.First(ring);
                var silence = nodes[node].Sends ? default : nodes[node].Silence ??= quiescence.Of(state, node);
                if (!silence.IsKept)
                {
                    return Joining(node);
                }

                if ((silence.AtRisk & ~still.Moving) != 0 && !Masks.Has(still.Moving, node))
                {
                    return new(0, Masks.Of(node));
                }

                behind |= SpeakersTo(node);
            }

            ring = behind & ~seen;
        }

        return default;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ulong SpeakersTo(int node)
    {
        if (!Masks.Has(knownSpeakers, node))
        {
            ulong found = 0;
            for (ulong rest = nodes[node].Senders; rest != 0; rest &= rest - 1)
            {
                int other = Masks.First(rest);
                found |= nodes[other].Future is { } future && nodes[node].Listens(other, future) ? Masks.Of(other) : 0;
            }

            speakers[node] = found;
            knownSpeakers |= Masks.Of(node);
        }

        return speakers[node];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ulong AwaitedBy(int node)
    {
        if (!Masks.Has(knownAwaited, node))
        {
            var own = nodes[node];
            ulong senders = own.Unqueued == 0 ? 0 : own.Unqueued & SpeakersTo(node);
            foreach (var (move, _, _) in sharesQueues && own.Sends ? own.Choices : [])
            {
                foreach (var (channel, envelope) in move?.Sends ?? [])
                {
                    ulong rivals = SpeakersTo(channel.To.Index) & ~senders & ~Masks.Of(node);
                    senders |= rivals == 0 || nodes[channel.To.Index].Ignores(envelope) ? 0 : rivals;
                }
            }

            awaited[node] = senders;
            knownAwaited |= Masks.Of(node);
        }

        return awaited[node];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int CountOf(Selection set)
    {
        int count = 0;
        for (ulong rest = set.Nodes; rest != 0; rest &= rest - 1)
        {
            count += nodes[Masks.First(rest)].Choices.Length;
        }

        for (int node = 0; set.Moving != 0 && node < nodes.Length; node++)
        {
            foreach (var change in nodes[node].Changes)
            {
                count += set.Includes(change) ? 1 : 0;
            }
        }

        return count;
    }

    /// <summary>All the events of some nodes, and all the changes of the links of the nodes that are moving.</summary>
    private readonly record struct Selection(ulong Nodes, ulong Moving)
    {
        public bool Includes(in Choice change) =>
            Masks.Has(Moving, change.Move!.Event.Node.Index) || Masks.Has(Moving, change.Move.Event.Peer.Index);
    }
}
