using System.Runtime.CompilerServices;

namespace Manet.Model;

/// <summary>
/// One line of a node's tables, as a trace shows it. Rows with the same table and key are compared from step to step.
/// </summary>
public readonly record struct StateRow(string Table, string Key, string Value);

/// <summary>
/// A routing protocol with its options chosen, as engines see it. Write one by deriving from
/// <see cref="Protocol{TState}"/>.
/// </summary>
public abstract class Protocol
{
    private readonly Lazy<Declarations> declared;

    private protected Protocol()
    {
        Name = Spelling.Kebab(GetType().Name);
        declared = new(() => new(this));
    }

    /// <summary>The name that commands and traces use.</summary>
    public string Name { get; internal set; }

    /// <summary>The options that were changed from the preset, as <c>option=value</c>.</summary>
    public ValueList<string> Settings { get; internal set; }

    /// <summary>
    /// How many more steps get every check. Threads may race on it: that moves only where sampling begins.
    /// </summary>
    internal int StepsToAudit { get; set; } = ContractAudit.FirstSteps;

    /// <summary>Whether its steps are taken by real programs, so that none can be run twice.</summary>
    internal virtual bool IsExternal => false;

    /// <summary>What it said of itself before its first step.</summary>
    internal Declarations Declared => declared.Value;

    /// <summary>Its table, if the engine owns it. Null if the routes are in the handlers' state.</summary>
    internal virtual OwnedTable? OwnedTable => Declared.EngineKeepsRoutes ? new OwnedRouteTable() : null;

    /// <summary>
    /// How it reads the route rules, if it keeps its routes in a <see cref="RouteTable"/>. Without this there is no
    /// proof.
    /// </summary>
    public virtual RouteReading? Reading => null;

    /// <summary>
    /// Whether its <see cref="RouteTable"/> is the engine's, which it changes through <see cref="NodeContext.Routes"/>.
    /// It then keeps to the route rules by construction, and a packet that leaves its next hop is dropped.
    /// </summary>
    public virtual bool EngineKeepsRoutes => false;

    /// <summary>Its timers, if it has a hold-down or a quiet time. The proof is then the timed one.</summary>
    public virtual RouteTiming? Timing => null;

    /// <summary>The properties that it promises beyond those that every protocol can be checked for.</summary>
    public virtual IEnumerable<Property> OwnProperties => [];

    /// <summary>Whether it listens to unicasts between other nodes.</summary>
    public virtual bool Overhears => false;

    /// <summary>Whether it reads <see cref="NodeContext.CostTo"/>. Only then do searches vary the costs.</summary>
    public virtual bool UsesCosts => false;

    /// <summary>
    /// If not zero, the simulator draws each jitter as a whole multiple of this, so that neighbours often draw the
    /// same.
    /// </summary>
    public virtual Duration JitterStep => Duration.Zero;

    /// <summary>How often a packet may be forwarded.</summary>
    public virtual int HopLimit => 64;

    /// <summary>
    /// For a protocol that works by periodic messages: how long an undisturbed network of this size needs to converge.
    /// Zero for one that needs none.
    /// </summary>
    public virtual Duration ConvergenceTime(int nodes) => Duration.Zero;

    /// <summary>
    /// Whether it looks for a route only when one is wanted. A protocol may do so and converge as well, as one that
    /// discovers over clusters does.
    /// </summary>
    public virtual bool IsOnDemand => ConvergenceTime(nodes: 2) == Duration.Zero;

    /// <summary>A new question reaches other code, so its first steps get every check too.</summary>
    internal void AuditAfresh() => StepsToAudit = ContractAudit.FirstSteps;

    /// <summary>The transition function. <paramref name="state"/> is null only at a start or restart.</summary>
    internal abstract object Step(NodeContext node, object? state, in Input input);

    /// <summary>The part of a node's state that its handlers are given.</summary>
    internal virtual object HandlerStateOf(object state) => state;

    internal abstract Forwarding RoutesOf(object state);

    internal abstract IEnumerable<ValueList<NodeId>> SourceRoutesOf(object state);

    internal abstract bool HasRouteIn(object state, NodeId destination);

    internal abstract bool IsWideningIn(object state, NodeId destination);

    internal abstract NodeSet NeighboursReliedOnIn(object state);

    internal abstract IEnumerable<DataPacket> BufferedIn(object state);

    internal abstract IEnumerable<StateRow> RowsOf(object state, NodeNames names);
}

/// <summary>
/// A protocol as one pure function: each handler takes a node's state and one input, writes effects to the
/// <see cref="NodeContext"/> and returns the next state. It keeps nothing in fields but its options.
/// </summary>
/// <typeparam name="TState">A node's state: immutable, and equal by content.</typeparam>
[System.Diagnostics.CodeAnalysis.SuppressMessage(
    "ApiDesign",
    "RS0022",
    Justification = "This is the one way to derive from Protocol."
)]
public abstract class Protocol<TState> : Protocol
    where TState : class, IEquatable<TState>
{
    /// <summary>A node's first state.</summary>
    protected abstract TState Start(NodeContext node);

    /// <summary>A node's first state after a reboot.</summary>
    protected virtual TState Restart(NodeContext node) => Start(node);

    /// <summary>A routing message arrives from a neighbour.</summary>
    protected abstract TState OnMessage(NodeContext node, TState state, NodeId from, Message message);

    /// <summary>
    /// A packet is to be routed, or delivered if it is for this node. <paramref name="from"/> is none at its source.
    /// </summary>
    protected abstract TState OnPacket(NodeContext node, TState state, NodeId from, DataPacket packet);

    /// <summary>The node wants a route that it does not have.</summary>
    protected virtual TState OnRouteWanted(NodeContext node, TState state, NodeId destination) => state;

    /// <summary>A timer fires.</summary>
    protected virtual TState OnTimer(NodeContext node, TState state, TimerId timer) => state;

    /// <summary>
    /// The node finds that a neighbour in <see cref="NeighboursReliedOn"/> is gone, and must stop relying on it.
    /// Untimed searches call this in place of a neighbour's time-out; under real timers the protocol calls it itself.
    /// </summary>
    protected abstract TState OnNeighbourLost(NodeContext node, TState state, NodeId neighbour);

    /// <summary>
    /// Link-layer feedback: a unicast did not reach its neighbour. By default a packet is dropped and nothing is
    /// learnt.
    /// </summary>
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

    /// <summary>
    /// The next hops that the node forwards by. A source-routed protocol gives <see cref="NextHops.Empty"/>.
    /// </summary>
    protected abstract Forwarding Routes(TState state);

    /// <summary>The whole paths that the node knows, each starting with the node itself.</summary>
    protected virtual IEnumerable<ValueList<NodeId>> SourceRoutes(TState state) => [];

    /// <summary>Whether the node could send a packet to a destination now.</summary>
    protected virtual bool HasRoute(TState state, NodeId destination) => !Routes(state).NextHop(destination).IsNone;

    /// <summary>
    /// Whether the node's latest request for a destination was kept to a part of the network, and a wider one will
    /// follow, as in an expanding ring search. Until then no answer is owed to it.
    /// </summary>
    protected virtual bool IsWidening(TState state, NodeId destination) => false;

    /// <summary>The neighbours whose loss the node would notice. By default, its next hops.</summary>
    protected virtual NodeSet NeighboursReliedOn(TState state)
    {
        var routes = Routes(state);
        NodeSet neighbours = default;
        foreach (var (destination, hop) in routes.Hops)
        {
            neighbours = neighbours.Add(hop.Next).Union(routes.Alternatives(destination));
        }

        return neighbours;
    }

    /// <summary>The packets that the node holds, so that the simulator can account for every one.</summary>
    protected virtual IEnumerable<DataPacket> Buffered(TState state) => [];

    /// <summary>The node's tables, for traces. By default, its routes.</summary>
    protected virtual IEnumerable<StateRow> Describe(TState state, NodeNames names) => Routes(state).Describe(names);

    internal sealed override object Step(NodeContext node, object? state, in Input input) =>
        node.EngineKeepsRoutes ? StepOnEngineRoutes(node, state, input) : Handle(node, Own(state), input);

    internal sealed override Forwarding RoutesOf(object state) =>
        (state as StateAndRoutes)?.Table
        ?? Routes(Unsafe.As<TState>(state))
        ?? throw ContractAudit.Breach(this, "Routes returned null; give NextHops.Empty");

    internal sealed override IEnumerable<ValueList<NodeId>> SourceRoutesOf(object state) =>
        RouteAudit.NoneEmpty(this, SourceRoutes(Own(state)));

    internal sealed override bool HasRouteIn(object state, NodeId destination) =>
        state is StateAndRoutes both ? !both.Table.NextHop(destination).IsNone : HasRoute(Own(state), destination);

    internal sealed override bool IsWideningIn(object state, NodeId destination) => IsWidening(Own(state), destination);

    internal sealed override NodeSet NeighboursReliedOnIn(object state) => NeighboursReliedOn(Own(state));

    internal sealed override IEnumerable<DataPacket> BufferedIn(object state) => Buffered(Own(state));

    internal sealed override IEnumerable<StateRow> RowsOf(object state, NodeNames names) =>
        state is StateAndRoutes both
            ? both.Table.Describe(names).Concat(Describe(Own(state), names).Except(Routes(Own(state)).Describe(names)))
            : Describe(Own(state), names);

    internal sealed override object HandlerStateOf(object state) => Own(state);

    // A checked cast to a type parameter costs a look-up at every step, and engines only hand back what a step gave
    // them.
    private static TState Own(object? state) => Unsafe.As<TState>(state is StateAndRoutes both ? both.State : state)!;

    private object StepOnEngineRoutes(NodeContext node, object? state, in Input input)
    {
        var before = state is null
            ? new RouteTable(node.Id, Declared.Reading!)
            : Unsafe.As<RouteTable>(RoutesOf(state));
        node.Lend(before, input);
        var next = Handle(node, Own(state), input) ?? throw ContractAudit.Breach(this, input, "returned no state");
        var after = node.Routes.End();
        if (node.HasEffects)
        {
            PacketGuard.DropStrays(node, before, after);
        }

        if (ReferenceEquals(next, state) && ReferenceEquals(after, before))
        {
            return next;
        }

        var copy = Routes(next);
        if (ReferenceEquals(copy, after) || after.Equals(copy))
        {
            return next;
        }

        if (copy is RouteTable)
        {
            node.Note(TableNotes.CopyDiffers);
        }

        return new StateAndRoutes(next, after);
    }

    private TState Handle(NodeContext node, TState current, in Input input) =>
        input.Kind switch
        {
            InputKind.Receive or InputKind.Originate => input.Message is DataPacket packet
                ? OnPacket(node, current, input.Peer, packet)
                : OnMessage(node, current, input.Peer, input.Message!),
            InputKind.Timer => OnTimer(node, current, input.Timer.GetValueOrDefault()),
            InputKind.Overhear => OnOverhear(node, current, input.Peer, input.Addressee, input.Message!),
            InputKind.Discover => OnRouteWanted(node, current, input.Peer),
            InputKind.NeighbourLost => OnNeighbourLost(node, current, input.Peer),
            InputKind.SendFailed => OnSendFailed(node, current, input.Peer, input.Message!),
            InputKind.Restart => Restart(node),
            _ => Start(node),
        };
}
