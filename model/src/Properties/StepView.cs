namespace Manet.Model;

/// <summary>
/// One step of one node, as a property made by <see cref="Property.OfStep"/> sees it under any engine.
/// </summary>
public sealed class StepView
{
    private readonly Protocol protocol;
    private readonly object? before;
    private readonly object after;
    private readonly Input input;
    private readonly Effect[] effects;

    internal StepView(
        Protocol protocol,
        NodeNames names,
        NodeId node,
        object? before,
        Input input,
        object after,
        Effect[] effects
    )
    {
        this.protocol = protocol;
        this.before = before;
        this.input = input;
        this.after = after;
        this.effects = effects;
        Names = names;
        Node = node;
    }

    /// <summary>The nodes' names.</summary>
    public NodeNames Names { get; }

    /// <summary>The node that takes the step.</summary>
    public NodeId Node { get; }

    /// <summary>What it reacts to.</summary>
    public InputKind Input => input.Kind;

    /// <summary>
    /// The sender of the message, the neighbour that is lost or was not reached, or the destination that is wanted;
    /// else none.
    /// </summary>
    public NodeId Peer => input.Peer;

    /// <summary>The node that an overheard message is for; else none.</summary>
    public NodeId Addressee => input.Kind == InputKind.Overhear ? input.Addressee : NodeId.None;

    /// <summary>The message or packet that it reacts to, if it is one.</summary>
    public Message? Message => input.Message;

    /// <summary>The timer that fires, if one does.</summary>
    public TimerId? Timer => input.Timer;

    /// <summary>Its next hops before the step; none at a start or restart.</summary>
    public Forwarding RoutesBefore => before is null ? NextHops.Empty : protocol.RoutesOf(before);

    /// <summary>Its next hops after the step.</summary>
    public Forwarding RoutesAfter => protocol.RoutesOf(after);

    /// <summary>
    /// The messages and packets that it sends, those left to chance included. A broadcast is to none.
    /// </summary>
    public IEnumerable<(NodeId To, Message Message)> Sent =>
        Of(EffectKind.Send).Select(effect => (effect.To, effect.Message!));

    /// <summary>The packets that it delivers.</summary>
    public IEnumerable<DataPacket> Delivered => Of(EffectKind.Deliver).Select(effect => (DataPacket)effect.Message!);

    /// <summary>The packets that it gives up.</summary>
    public IEnumerable<(DataPacket Packet, DropCause Cause)> Dropped =>
        Of(EffectKind.Drop).Select(effect => ((DataPacket)effect.Message!, effect.Cause));

    /// <summary>The timers that it sets, extends or inherits, each with the time that it states.</summary>
    public IEnumerable<(TimerId Timer, Duration After)> TimersSet =>
        effects
            .Where(effect => effect.Kind is EffectKind.SetTimer or EffectKind.ExtendTimer or EffectKind.InheritTimer)
            .Select(effect => (effect.Timer, effect.After));

    /// <summary>The timers that it stops.</summary>
    public IEnumerable<TimerId> TimersCancelled => Of(EffectKind.CancelTimer).Select(effect => effect.Timer);

    /// <summary>What it notes.</summary>
    public IEnumerable<string> Notes => Of(EffectKind.Note).Select(effect => effect.Note!);

    /// <summary>Its state before the step; null at a start or restart.</summary>
    public TState? Before<TState>()
        where TState : class => before is null ? null : (TState)protocol.HandlerStateOf(before);

    /// <summary>Its state after the step.</summary>
    public TState After<TState>() => (TState)protocol.HandlerStateOf(after);

    private IEnumerable<Effect> Of(EffectKind kind) => effects.Where(effect => effect.Kind == kind);
}
