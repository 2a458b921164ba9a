using System.Runtime.CompilerServices;

namespace Manet.Model;

/// <summary>
/// A protocol whose routes the engine keeps, by a designer's rules. Its handlers are those of
/// <see cref="Protocol{TState}"/>. They decide when to send, whom to ask and which permitted hop to use, and can reach
/// the table only through the operations here. So a proof of the rules is a proof of the whole protocol.
/// </summary>
/// <typeparam name="TState">What a node keeps besides its table: immutable, and equal by content.</typeparam>
/// <typeparam name="TSummary">As in the rules.</typeparam>
/// <typeparam name="TAdvertisement">As in the rules.</typeparam>
[System.Diagnostics.CodeAnalysis.SuppressMessage(
    "ApiDesign",
    "RS0022",
    Justification = "This is the way to derive from Protocol with a table."
)]
public abstract partial class TableProtocol<TState, TSummary, TAdvertisement> : Protocol
    where TState : class, IEquatable<TState>
    where TSummary : struct, IEquatable<TSummary>
    where TAdvertisement : struct, IEquatable<TAdvertisement>
{
    private readonly RoutingRules<TSummary, TAdvertisement> rules;
    private readonly TableTiming timing;
    private readonly bool isMultipath;

    /// <summary>Fixes what a proof is about.</summary>
    /// <param name="rules">The rules of every node's table.</param>
    /// <param name="timing">The table's timers.</param>
    /// <param name="isMultipath">Whether packets may take any permitted hop, or only the selected one.</param>
    /// <exception cref="InputException">A time is negative.</exception>
    protected TableProtocol(RoutingRules<TSummary, TAdvertisement> rules, TableTiming timing, bool isMultipath = false)
    {
        ArgumentNullException.ThrowIfNull(rules);
        ArgumentNullException.ThrowIfNull(timing);
        Duration?[] times = [timing.Lifetime, timing.Collection, timing.QuietTime, timing.Jitter];
        if (times.Any(time => time < Duration.Zero))
        {
            throw ContractAudit.Breach(this, "its TableTiming has a negative time");
        }

        this.rules = rules;
        this.timing = timing;
        this.isMultipath = isMultipath;
    }

    /// <summary>None: the rules take its place.</summary>
    public sealed override RouteReading? Reading => null;

    /// <summary>None: a <see cref="TableTiming"/> takes its place.</summary>
    public sealed override RouteTiming? Timing => null;

    /// <summary>No: that is said of a <see cref="RouteTable"/>, and this protocol has none.</summary>
    public sealed override bool EngineKeepsRoutes => false;

    internal sealed override OwnedTable OwnedTable => new OwnedRuleTable(rules, timing);

    /// <summary>A node's first state.</summary>
    protected abstract TState Start(NodeContext node);

    /// <summary>A node's first state after a reboot. Its table is empty again.</summary>
    protected virtual TState Restart(NodeContext node) => Start(node);

    /// <summary>A routing message arrives from a neighbour.</summary>
    protected abstract TState OnMessage(NodeContext node, TState state, NodeId from, Message message);

    /// <summary>
    /// A packet is to be routed or delivered. <paramref name="from"/> is none at its source. By default it goes to the
    /// selected next hop, or is dropped. One that is sent to a neighbour which is no next hop is dropped too.
    /// </summary>
    protected virtual TState OnPacket(NodeContext node, TState state, NodeId from, DataPacket packet)
    {
        if (packet.Destination == node.Id)
        {
            node.Deliver(packet);
        }
        else if (Table(node).NextHop(packet.Destination) is { IsNone: false } next)
        {
            node.Forward(next, packet);
        }
        else
        {
            node.Drop(packet, DropCause.NoRoute);
        }

        return state;
    }

    /// <summary>The node wants a route that it does not have.</summary>
    protected virtual TState OnRouteWanted(NodeContext node, TState state, NodeId destination) => state;

    /// <summary>One of the handlers' own timers fires.</summary>
    protected virtual TState OnTimer(NodeContext node, TState state, TimerId timer) => state;

    /// <summary>A neighbour's advertisement has outlived its lifetime, and the table has dropped it.</summary>
    /// <param name="node">The node.</param>
    /// <param name="state">Its state.</param>
    /// <param name="destination">What was advertised.</param>
    /// <param name="neighbour">Who advertised it.</param>
    protected virtual TState OnExpired(NodeContext node, TState state, NodeId destination, NodeId neighbour) => state;

    /// <summary>The table has collected a summary, so other neighbours may be permitted now.</summary>
    protected virtual TState OnCollected(NodeContext node, TState state, NodeId destination) => state;

    /// <summary>The quiet time after a reboot is over, and the table takes advertisements again.</summary>
    protected virtual TState OnQuietTimeOver(NodeContext node, TState state) => state;

    /// <summary>
    /// The node finds that a neighbour in <see cref="NeighboursReliedOn"/> is gone, and must stop relying on it. By
    /// default all of its routes are retracted.
    /// </summary>
    protected virtual TState OnNeighbourLost(NodeContext node, TState state, NodeId neighbour)
    {
        RetractAll(node, neighbour);
        return state;
    }

    /// <summary>A unicast did not reach its neighbour. By default a packet is dropped and nothing is learnt.</summary>
    protected virtual TState OnSendFailed(NodeContext node, TState state, NodeId neighbour, Message message)
    {
        if (message is DataPacket packet)
        {
            node.Drop(packet, DropCause.LinkBroken);
        }

        return state;
    }

    /// <summary>
    /// A neighbour's unicast to another node is heard. Called only if <see cref="Protocol.Overhears"/>.
    /// </summary>
    protected virtual TState OnOverhear(NodeContext node, TState state, NodeId from, NodeId to, Message message) =>
        state;

    /// <summary>Whether the node's latest request for a destination will be followed by a wider one.</summary>
    protected virtual bool IsWidening(TState state, NodeId destination) => false;

    /// <summary>The neighbours whose loss the node would notice. By default, its next hops.</summary>
    protected virtual NodeSet NeighboursReliedOn(TState state, RuleTable<TSummary, TAdvertisement> table) =>
        [.. table.Hops.SelectMany(route => table.AllNextHops(route.Key))];

    /// <summary>The packets that the node holds, so that the simulator can account for every one.</summary>
    protected virtual IEnumerable<DataPacket> Buffered(TState state) => [];

    /// <summary>The node's tables, for traces. By default, the engine's.</summary>
    protected virtual IEnumerable<StateRow> Describe(
        TState state,
        RuleTable<TSummary, TAdvertisement> table,
        NodeNames names
    ) => table.Describe(names);

    internal sealed override object Step(NodeContext node, object? state, in Input input)
    {
        var before = Unsafe.As<Node>(state);
        var table = before?.Table ?? FirstTable(node, input.Kind);
        var step = new RuleTableStep<TSummary, TAdvertisement>(rules, timing, isMultipath, node, table, input);
        node.TableStep = step;
        var next = Handle(node, step, before?.State!, input)
            ?? throw ContractAudit.Breach(this, input, "returned no state");
        node.TableStep = null;
        step.Finish();
        return ReferenceEquals(next, before?.State) && ReferenceEquals(step.Table, table)
            ? before
            : new Node(next, step.Table);
    }

    internal sealed override Forwarding RoutesOf(object state) => ((Node)state).Table;

    internal sealed override IEnumerable<ValueList<NodeId>> SourceRoutesOf(object state) => [];

    internal sealed override bool HasRouteIn(object state, NodeId destination) =>
        !RoutesOf(state).NextHop(destination).IsNone;

    internal sealed override bool IsWideningIn(object state, NodeId destination) =>
        IsWidening(((Node)state).State, destination);

    internal sealed override NodeSet NeighboursReliedOnIn(object state) =>
        NeighboursReliedOn(((Node)state).State, ((Node)state).Table);

    internal sealed override IEnumerable<DataPacket> BufferedIn(object state) => Buffered(((Node)state).State);

    internal sealed override IEnumerable<StateRow> RowsOf(object state, NodeNames names) =>
        Describe(((Node)state).State, ((Node)state).Table, names);

    internal sealed override object HandlerStateOf(object state) => ((Node)state).State;

    private RuleTable<TSummary, TAdvertisement> FirstTable(NodeContext node, InputKind kind)
    {
        var quietTime = kind == InputKind.Restart ? timing.QuietTime : null;
        if (quietTime is { } wait)
        {
            node.SetTimer(TableTimers.Quiet.Only, wait);
        }

        return new(new SeqNo(1), isQuiet: quietTime is not null, entries: default);
    }

    private TState Handle(
        NodeContext node,
        RuleTableStep<TSummary, TAdvertisement> step,
        TState state,
        in Input input
    ) =>
        input.Kind switch
        {
            InputKind.Receive or InputKind.Originate => input.Message is DataPacket packet
                ? OnPacket(node, state, input.Peer, packet)
                : OnMessage(node, state, input.Peer, input.Message!),
            InputKind.Timer => Fire(node, step, state, input.Timer.GetValueOrDefault()),
            InputKind.Overhear => OnOverhear(node, state, input.Peer, input.Addressee, input.Message!),
            InputKind.Discover => OnRouteWanted(node, state, input.Peer),
            InputKind.NeighbourLost => OnNeighbourLost(node, state, input.Peer),
            InputKind.SendFailed => OnSendFailed(node, state, input.Peer, input.Message!),
            InputKind.Restart => Restart(node),
            _ => Start(node),
        };

    private TState Fire(NodeContext node, RuleTableStep<TSummary, TAdvertisement> step, TState state, TimerId timer)
    {
        if (timer.Kind == TableTimers.Lifetime)
        {
            step.Retract(timer.Subject, new NodeId(timer.Tag));
            return OnExpired(node, state, timer.Subject, new NodeId(timer.Tag));
        }

        if (timer.Kind == TableTimers.Collection)
        {
            step.Collect(timer.Subject);
            return OnCollected(node, state, timer.Subject);
        }

        if (timer.Kind == TableTimers.Quiet)
        {
            step.EndQuietTime();
            return OnQuietTimeOver(node, state);
        }

        return OnTimer(node, state, timer);
    }

    /// <summary>What engines hold for a node. No handler is given it, so none can put an old table back.</summary>
    private sealed record Node(TState State, RuleTable<TSummary, TAdvertisement> Table);
}
