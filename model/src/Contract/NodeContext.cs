using System.Runtime.CompilerServices;

namespace Manet.Model;

/// <summary>
/// The node that takes a step: its address, and the list of effects that the step writes. Nothing happens until the
/// step returns.
/// </summary>
public sealed class NodeContext
{
    // About 32 years: "never", and still safe to add to the time of day.
    private const long LongestWait = 1_000_000_000_000_000_000;

    private readonly Protocol protocol;
    private readonly int hopLimit;
    private readonly int firstTrailedHop;
    private Effect[] effects = new Effect[8];
    private int count;
    private bool isOver;
    private EngineRoutes? routes;

    internal NodeContext(Protocol protocol, int nodes, LinkCosts costs = default)
    {
        Costs = costs;
        this.protocol = protocol;
        hopLimit = protocol.HopLimit;
        EngineKeepsRoutes = protocol.Declared.EngineKeepsRoutes;
        Nodes = nodes;

        // A trail would split a search's states, so it starts as late as still lets a packet come full circle.
        firstTrailedHop = hopLimit / 2 >= nodes ? nodes : 0;
    }

    /// <summary>This node's address.</summary>
    public NodeId Id { get; private set; }

    /// <summary>The node's table. The protocol must say that the <see cref="Protocol.EngineKeepsRoutes"/>.</summary>
    public EngineRoutes Routes =>
        routes ?? throw ContractAudit.Breach(protocol, "it used NodeContext.Routes; override EngineKeepsRoutes");

    /// <summary>How many nodes the network has.</summary>
    internal int Nodes { get; }

    internal bool EngineKeepsRoutes { get; }

    internal LinkCosts Costs { get; }

    /// <summary>Whether the step has asked for anything. Most steps of a flood do not.</summary>
    internal bool HasEffects
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => count > 0 || !Recalls.IsEmpty;
    }

    internal ReadOnlySpan<Effect> Effects => effects.AsSpan(0, count);

    /// <summary>For a table that the engine owns, which has the last word on what is sent.</summary>
    internal Span<Effect> EditableEffects => effects.AsSpan(0, count);

    /// <summary>The rule table of this step, if the protocol has one.</summary>
    internal object? TableStep { get; set; }

    internal ValueList<(NodeId Neighbour, bool Discards)> Recalls { get; private set; }

    /// <summary>
    /// What it costs to send to a neighbour, as a whole number of at least 1. It never changes during a run, and says
    /// nothing of whether the link is up. The protocol must say that it <see cref="Protocol.UsesCosts"/>.
    /// </summary>
    /// <param name="neighbour">The other end of the link.</param>
    /// <param name="unit">What a cost of 1 is in the protocol's metric. With 256, an ETX of 1.25 gives 320.</param>
    public int CostTo(NodeId neighbour, int unit = 1) =>
        protocol.UsesCosts
            ? Costs.Whole(Id, neighbour, unit)
            : throw ContractAudit.Breach(
                protocol,
                "it read a link's cost; override UsesCosts, so that searches vary it"
            );

    /// <summary>Sends to every neighbour.</summary>
    /// <param name="message">What to send.</param>
    /// <param name="jitter">The simulator waits a random time up to this first.</param>
    /// <param name="chance">
    /// The probability of sending at all. The simulator draws it; a search takes both outcomes.
    /// </param>
    public void Broadcast(Message message, Duration jitter = default, double chance = 1) =>
        Send(NodeId.None, message, jitter, chance);

    /// <summary>Sends to one neighbour. If it is out of reach, the node is told that the send failed.</summary>
    /// <param name="to">The neighbour.</param>
    /// <param name="message">What to send.</param>
    /// <param name="jitter">The simulator waits a random time up to this first.</param>
    /// <param name="carrying">
    /// A timer whose remaining time travels with the message, for <see cref="InheritTimer"/>.
    /// </param>
    public void Unicast(NodeId to, Message message, Duration jitter = default, TimerId carrying = default)
    {
        if (to.IsNone)
        {
            throw ContractAudit.Breach(protocol, "it sent a unicast or a packet to NodeId.None; is there a next hop?");
        }

        Send(to, message, jitter, chance: 1).Timer = carrying;
    }

    /// <summary>Passes a packet to the next hop, or drops it at the protocol's hop limit.</summary>
    public void Forward(NodeId nextHop, DataPacket packet)
    {
        if (packet.Hops >= hopLimit)
        {
            Drop(packet, DropCause.HopLimit);
        }
        else
        {
            var trail = packet.Hops < firstTrailedHop ? null : Trail.Extend(packet.Trail, Id);
            Unicast(nextHop, packet with { Hops = packet.Hops + 1, Trail = trail });
        }
    }

    /// <summary>
    /// Takes back the unicasts for a neighbour that earlier steps left in the interface queue: each returns as a failed
    /// send. Only an 802.11 radio has a queue, so elsewhere this does nothing.
    /// </summary>
    /// <param name="neighbour">Whose unicasts to take back.</param>
    /// <param name="discard">Whether they are dropped instead, and the node hears no more of them.</param>
    public void Recall(NodeId neighbour, bool discard = false)
    {
        if (!neighbour.IsNone)
        {
            Recalls = Recalls.RemoveAll(earlier => earlier.Neighbour == neighbour).Add((neighbour, discard));
        }
    }

    /// <summary>Hands a packet to this node's application.</summary>
    public void Deliver(DataPacket packet) => Add(EffectKind.Deliver).Message = packet;

    /// <summary>Gives a packet up.</summary>
    public void Drop(DataPacket packet, DropCause cause)
    {
        ref var effect = ref Add(EffectKind.Drop);
        effect.Message = packet;
        effect.Cause = cause;
    }

    /// <summary>Starts or restarts a timer. The simulator adds a random time up to <paramref name="jitter"/>.</summary>
    public void SetTimer(TimerId timer, Duration after, Duration jitter = default) =>
        AddTimer(EffectKind.SetTimer, timer, after).Jitter = Wait(jitter);

    /// <summary>Starts a timer, or moves its deadline if that makes it later.</summary>
    public void ExtendTimer(TimerId timer, Duration after) => AddTimer(EffectKind.ExtendTimer, timer, after);

    /// <summary>
    /// Starts or restarts a timer with the time that the message being handled carries, or <paramref name="otherwise"/>
    /// if it carries none.
    /// </summary>
    public void InheritTimer(TimerId timer, Duration otherwise) => AddTimer(EffectKind.InheritTimer, timer, otherwise);

    /// <summary>Stops a timer, if it is running.</summary>
    public void CancelTimer(TimerId timer) => AddTimer(EffectKind.CancelTimer, timer, default);

    /// <summary>
    /// Says that something of interest happened, such as <c>request-aggregated</c>. Searches list it as a witness; the
    /// simulator counts it.
    /// </summary>
    public void Note(string what) => Add(EffectKind.Note).Note = what;

    /// <summary>Empties the list for the next step.</summary>
    internal void Begin(NodeId node)
    {
        Id = node;
        count = 0;
        Recalls = default;
        isOver = false;
    }

    /// <summary>Gives the step the table that the engine keeps.</summary>
    internal void Lend(RouteTable table, in Input input) => (routes ??= new(this)).Begin(table, input);

    /// <summary>The step has returned, so an effect that came now would be lost.</summary>
    internal void End() => isOver = true;

    internal InputException UsedAfterItsStep() =>
        ContractAudit.Breach(protocol, "it used a NodeContext after its step; use the one that each handler is given");

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Duration Wait(Duration asked) => new(Math.Min(Math.Max(asked.Nanoseconds, 0), LongestWait));

    private ref Effect Send(NodeId to, Message message, Duration jitter, double chance)
    {
        ref var effect = ref Add(EffectKind.Send);
        effect.To = to;
        effect.Message = message;
        effect.Jitter = Wait(jitter);
        effect.Chance = chance;
        return ref effect;
    }

    private ref Effect AddTimer(EffectKind kind, TimerId timer, Duration after)
    {
        ref var effect = ref Add(kind);
        effect.Timer = timer;
        effect.After = Wait(after);
        return ref effect;
    }

    private ref Effect Add(EffectKind kind)
    {
        if (isOver)
        {
            throw UsedAfterItsStep();
        }

        if (count == effects.Length)
        {
            Array.Resize(ref effects, count * 2);
        }

        ref var effect = ref effects[count++];
        effect = default;
        effect.Kind = kind;
        return ref effect;
    }
}
