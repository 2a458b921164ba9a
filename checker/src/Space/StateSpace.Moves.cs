using System.Runtime.CompilerServices;

namespace Manet.Checker;

// Each move is learnt once, by letting a Network make it, and is a table look-up from then on. So the semantics are
// written only there, and the protocol runs once for each state of a node, not once for each state of the network.
internal sealed partial class StateSpace
{
    private const int MovesBetweenLooks = 64;

    private readonly Numbering<object, object> consequences = Numbering.Of<object>();
    private readonly Memo<int> globalAfter = new();
    private int movesLearnt;

    /// <summary>What a node can do without taking a message.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Move[] EnabledMoves(NodeEnvironment environment, int local) =>
        environment.EnabledMoves.TryGet(local, 0, out var moves) ? moves : LearnEnabledMoves(environment, local);

    /// <summary>A node takes a message.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Move Receipt(NodeEnvironment environment, int local, int envelope) =>
        environment.Receipts.TryGet(local, envelope, out var move) ? move : LearnReceipt(environment, local, envelope);

    /// <summary>Changes a state into the one that follows a choice.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Apply(Span<int> state, in Choice choice)
    {
        if (choice.Move is not { } move)
        {
            if (!choice.IsPlan)
            {
                state[GlobalField] = GlobalOf(state).AfterLoss is var known and >= 0 ? known : LearnLoss(state);
            }

            state[choice.Field] = choice.Take.Rest;
            return;
        }

        Step(state, move);
        if (choice.Field >= 0)
        {
            state[choice.Field] = choice.Take.Rest;
        }

        foreach (var (channel, envelope) in move.Sends)
        {
            state[channel.Field] = channel.Append(state[channel.Field], envelope);
        }
    }

    /// <summary>Makes a move, but leaves the queues as they are.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Step(Span<int> state, Move move)
    {
        if (move.Consequence != Move.NoConsequence)
        {
            state[GlobalField] = globalAfter.TryGet(state[GlobalField], move.Consequence, out int global)
                ? global
                : LearnGlobal(state, move);
        }

        state[move.Field] = move.Next;
        if (!move.WasMade)
        {
            NoteMade(move);
        }
    }

    private ValueList<Envelope>[] InboxesWithOnly(NodeId node, int envelope)
    {
        var inboxes = new ValueList<Envelope>[Nodes];
        inboxes[node.Index] = envelope < 0 ? [] : [envelopes[envelope]];
        return inboxes;
    }

    /// <summary>
    /// A network in which a node has this environment and state, with nothing queued but one message, so that whatever
    /// it sends stands out.
    /// </summary>
    private Network Isolate(Network example, Local local, int envelope)
    {
        var nodes = new NodeState[Nodes];
        for (int node = 0; node < Nodes; node++)
        {
            nodes[node] = node == local.Node.Index ? local.State : Start.Node(new(node));
        }

        return example.With(nodes, InboxesWithOnly(local.Node, envelope));
    }

    private Move[] LearnEnabledMoves(NodeEnvironment environment, int local)
    {
        var from = locals[environment.Node.Index][local];
        var moves = new List<Move>();
        var network = Isolate(environment.Example, from, -1);
        var optional = network
            .Optional(environment.Node)
            .Where(happening =>
                happening.Kind is not (EventKind.LinkUp or EventKind.LinkDown)
                || environment.Changeable.Contains(happening.Peer)
            );
        foreach (var happening in network.Owed(environment.Node).Concat(optional))
        {
            for (var move = Learn(environment, from, happening, -1); move is not null; move = move.Otherwise)
            {
                moves.Add(move);
            }
        }

        return environment.EnabledMoves.Add(local, 0, [.. moves]);
    }

    private Move LearnReceipt(NodeEnvironment environment, int local, int envelope) =>
        environment.Receipts.Add(
            local,
            envelope,
            Learn(
                environment,
                locals[environment.Node.Index][local],
                new(EventKind.Receive, environment.Node, envelopes[envelope].From),
                envelope
            )
        );

    private Move Learn(NodeEnvironment environment, Local from, NetworkEvent happening, int envelope)
    {
        ulong noticed = happening.Kind == EventKind.Notice ? Masks.Of(happening.Peer.Index) : 0;
        return Learn(environment, from, happening, envelope, environment.Example, environment.Free & ~noticed, null);
    }

    /// <summary>
    /// Puts before <paramref name="move"/> each outcome of an event in the example, and then in each network in which
    /// some of the <paramref name="open"/> links are up and that makes a difference.
    /// </summary>
    private Move Learn(
        NodeEnvironment environment,
        Local from,
        NetworkEvent happening,
        int envelope,
        Network example,
        ulong open,
        Move? move
    )
    {
        if (Interlocked.Increment(ref movesLearnt) % MovesBetweenLooks == 0)
        {
            watchdog?.Invoke();
        }

        var node = environment.Node;
        ulong observed = 0;
        for (int withheld = 0, outcomes = 1; withheld < outcomes; withheld++)
        {
            var network = Isolate(example, from, envelope);
            var outcome = withheld == 0 ? happening : happening with { Withheld = withheld };
            var result = network.Apply(outcome);
            outcomes = 1 << result.Chances;
            var to = locals[node.Index].ItemOf(network.Node(node));
            bool isOwed = happening.Kind != EventKind.Request && network.Remaining == example.Remaining;
            var sends = SendsOf(network, node);
            move = new()
            {
                Event = outcome,
                NodeEnvironment = environment,
                Envelope = envelope,
                From = from,
                To = to,
                Field = FieldOf(node.Index),
                Next = to.Id,
                Sends = sends,
                Touched = sends.Aggregate(Masks.Of(node.Index), (mask, send) => mask | Masks.Of(send.Channel.To.Index)),
                Consequence = ConsequenceOf(network, happening, isOwed, result),
                IsOwed = isOwed,
                KeepsViolations = Property.When != Moment.Always || KeepsViolations(from, to),
                Effects = Notable(result.Effects),
                Observed = ObservedBy(happening, result),
                Hearers = example.Links.Neighbours(node),
                Otherwise = move,
            };
            observed |= move.Observed;
        }

        while ((open & observed) != 0)
        {
            int peer = Masks.First(open & observed);
            open &= ~Masks.Of(peer);
            var linked = example.With(example.Links.Toggle(node, new(peer)));
            move = Learn(environment, from, happening, envelope, linked, open, move);
        }

        return move!;
    }

    private bool KeepsViolations(Local from, Local to) =>
        from.View == to.View || (Property == Property.LoopFree && LoopViewOf(from).IsPartOf(LoopViewOf(to)));

    private static Effect[] Notable(IReadOnlyList<Effect> effects) =>
        [
            .. effects.Where(effect =>
                effect.Kind
                    is EffectKind.Send
                        or EffectKind.Deliver
                        or EffectKind.Drop
                        or EffectKind.Note
                        or EffectKind.Witness
            ),
        ];

    private Send[] SendsOf(Network after, NodeId sender)
    {
        var sends = new List<Send>();
        foreach (var hearer in after.Links.Neighbours(sender))
        {
            foreach (var queued in after.Inbox(hearer))
            {
                sends.Add(new(ChannelOf(sender, hearer), envelopes.NumberOf(queued)));
            }
        }

        return [.. sends];
    }

    private int ConsequenceOf(Network after, NetworkEvent happening, bool isOwed, EventResult result)
    {
        if (
            (Property.Reads & (Reads.Drops | Reads.Deliveries)) != 0
            && result.Effects.Any(effect => effect.Kind is EffectKind.Drop or EffectKind.Deliver)
        )
        {
            return Move.UnforeseeableConsequence;
        }

        if ((Property.Reads & (Reads.Answers | Reads.Drops)) == 0)
        {
            return isOwed ? Move.NoConsequence : consequences.NumberOf(happening);
        }

        var node = happening.Node;
        NodeSet routed = [.. after.Nodes.Where(other => other != node && after.HasRoute(node, other))];
        NodeSet answered = [.. routed.Where(other => History.IsAnswered(after, new(node, other)))];
        return consequences.NumberOf(new RoutedAfter(isOwed ? null : happening, node, routed, answered));
    }

    private int LearnGlobal(ReadOnlySpan<int> state, Move move)
    {
        var network = Decode(state, InboxesWithOnly(move.Event.Node, move.Envelope));
        network.Apply(move.Event);
        int global = GlobalAfter(GlobalOf(state), move.Event, network);
        return move.Consequence == Move.UnforeseeableConsequence
            ? global
            : globalAfter.Add(state[GlobalField], move.Consequence, global);
    }

    private int LearnLoss(ReadOnlySpan<int> state)
    {
        var network = Decode(state);
        var loss = network.Enabled().First(happening => happening.Kind == EventKind.Lose);
        network.Apply(loss);
        return GlobalOf(state).AfterLoss = GlobalAfter(GlobalOf(state), loss, network);
    }

    /// <summary>
    /// What the history reads of a step: the event, unless it was owed, and where its node then has routes to.
    /// </summary>
    private sealed record RoutedAfter(NetworkEvent? Event, NodeId Node, NodeSet Destinations, NodeSet Answered);
}
