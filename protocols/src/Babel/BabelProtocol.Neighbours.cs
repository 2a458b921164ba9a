using Manet.Protocols.Rules;

namespace Manet.Protocols.Babel;

// RFC 8966, 3.4 and appendix A: hellos, IHUs and the costs of links.
internal partial class BabelProtocol
{
    private BabelState SendHello(NodeContext node, BabelState state)
    {
        List<Tlv> tlvs = [];
        state = AddHello(node, state, tlvs, isEarly: false);
        Send(node, NodeId.None, tlvs);
        return state;
    }

    /// <summary>3.4.1 and appendix B: an IHU goes with every third hello, and with each on a lossy link.</summary>
    private BabelState AddHello(NodeContext node, BabelState state, List<Tlv> tlvs, bool isEarly)
    {
        SetPeriodic(node, HelloTimer, Options.HelloInterval);
        tlvs.Add(new Hello(state.HelloNumber, Options.HelloInterval));
        foreach (var (neighbour, entry) in state.Neighbours)
        {
            if (isEarly || entry.IsLossy || state.HelloNumber.Value % 3 == 0)
            {
                tlvs.Add(new Ihu(neighbour, entry.RxCost(Options), Options.IhuInterval));
            }
        }

        return state with
        {
            HelloNumber = state.HelloNumber.Next,
        };
    }

    /// <summary>
    /// 3.4.1 and A.1. A neighbour that is new, or is heard again, gets a hello ahead of time, an IHU and all routes.
    /// </summary>
    private BabelState OnHello(NodeContext node, BabelState state, NodeId from, Hello hello)
    {
        if (state.Neighbours.TryGet(from, out var known) && known.HasRestarted(hello.Number))
        {
            node.Note("restart-noticed");
            state = Flush(node, state, from);
        }

        var before = state.Neighbours.TryGet(from, out known) ? known : Neighbour.Awaiting(hello.Number);
        var entry = before.Hear(hello.Number);
        node.SetTimer(MissedHelloTimer.For(from), hello.Interval * 3 / 2);
        state = Store(node, state, from, entry);
        return before.RxCost(Options) == BabelRules.Infinity
            ? Schedule(node, state, Urgent.Hello | Urgent.Dump)
            : state;
    }

    /// <summary>A.1: a hello is overdue. A neighbour with none left in its history is flushed.</summary>
    private BabelState OnMissedHello(NodeContext node, BabelState state, NodeId neighbour)
    {
        var entry = state.Neighbours[neighbour].Miss();
        if (entry.History == 0)
        {
            return Flush(node, state, neighbour);
        }

        node.SetTimer(MissedHelloTimer.For(neighbour), Options.HelloInterval);
        return Store(node, state, neighbour, entry);
    }

    /// <summary>3.4.2: an IHU says how well the neighbour hears this node.</summary>
    private BabelState OnIhu(NodeContext node, BabelState state, NodeId from, Ihu ihu)
    {
        if (!state.Neighbours.TryGet(from, out var entry))
        {
            return state;
        }

        node.SetTimer(IhuTimer.For(from), Options.IhuHoldTime);
        return Store(node, state, from, entry with { TxCost = ihu.RxCost });
    }

    /// <summary>3.4.2: with no recent IHU, the link is taken to be one-way.</summary>
    private BabelState OnIhuTimeout(NodeContext node, BabelState state, NodeId neighbour) =>
        Store(node, state, neighbour, state.Neighbours[neighbour] with { TxCost = BabelRules.Infinity });

    private BabelState Store(NodeContext node, BabelState state, NodeId neighbour, Neighbour entry)
    {
        var next = state with { Neighbours = state.Neighbours.Set(neighbour, entry) };
        if (CostTo(node, next, neighbour) is var cost && cost != CostTo(node, state, neighbour))
        {
            SetCost(node, neighbour, cost);
        }

        return next;
    }

    private BabelState Flush(NodeContext node, BabelState state, NodeId neighbour)
    {
        RetractAll(node, neighbour);
        node.CancelTimer(MissedHelloTimer.For(neighbour));
        node.CancelTimer(IhuTimer.For(neighbour));
        return state with { Neighbours = state.Neighbours.Remove(neighbour) };
    }

    /// <summary>3.4.3: the cost is infinite until both a hello and an IHU have come.</summary>
    private int CostTo(NodeContext node, BabelState state, NodeId neighbour) =>
        state.Neighbours.TryGet(neighbour, out var entry)
            ? entry.Cost(Options, node.CostTo(neighbour, Options.NominalCost))
            : BabelRules.Infinity;
}
