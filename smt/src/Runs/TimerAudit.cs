namespace Manet.Smt;

/// <summary>The time in a run, and its nodes' timers.</summary>
internal interface IClock
{
    Duration Now { get; }

    /// <summary>When a timer will fire; null if it is not running.</summary>
    Duration? Deadline(NodeId node, TimerId timer);
}

/// <summary>
/// Closes the gap between the timed theorem and the code. It keeps the theorem's clocks beside a run, and after every
/// event holds the protocol's own timers to them, for each destination whose entry, timers or clocks the event touched.
/// </summary>
internal sealed class TimerAudit(Protocol protocol, NodeNames names, IClock clock, RouteTiming timing)
{
    private readonly Dictionary<(NodeId Node, NodeId Destination), EntryClocks> entries = [];
    private readonly Dictionary<NodeId, Duration> quietUntil = [];
    private readonly RouteReading keeping = protocol.Reading! with { DeletesInvalid = false };
    private readonly NodeContext context = new(protocol, names.Count);

    /// <summary>What the node of an event did that the theorem does not allow, or null.</summary>
    public string? Fault(
        in Input input,
        RouteTable before,
        object state,
        IReadOnlyList<Effect> effects,
        IEnumerable<NodeId> changed
    )
    {
        var step = new AuditedStep(input, before, (RouteTable)protocol.RoutesOf(state), state, [.. effects]);
        var node = step.Node;
        var touched = step.Advertised.Union([.. changed]);
        foreach (var effect in step.Effects)
        {
            if (effect.Kind == EffectKind.Send && effect.Jitter > timing.Jitter)
            {
                return $"waits up to {effect.Jitter} before it sends a {effect.Message!.Kind}, "
                    + "which is more than its stated jitter";
            }

            if (Arms(effect) && !effect.Timer.Subject.IsNone)
            {
                ClocksOf(node, effect.Timer.Subject).Timers.Add(effect.Timer);
            }

            if (Arms(effect) || effect.Kind == EffectKind.CancelTimer)
            {
                touched = With(touched, effect.Timer.Subject);
            }

            if (effect.Message is DataPacket packet)
            {
                touched = With(touched, packet.Destination);
            }
        }

        touched = With(With(touched, step.Arrived), input.Timer?.Subject ?? NodeId.None);
        string? fault = CheckQuietTime(step);
        foreach (var destination in touched.Remove(node))
        {
            fault ??= CheckLifetime(step, destination) ?? CheckHoldDown(step, destination);
        }

        return fault;
    }

    private static NodeSet With(NodeSet nodes, NodeId node) => node.IsNone ? nodes : nodes.Add(node);

    private static bool Arms(Effect effect) =>
        effect.Kind is EffectKind.SetTimer or EffectKind.ExtendTimer or EffectKind.InheritTimer;

    /// <summary>A packet that is dropped at the hop limit is one that was sent and lost.</summary>
    private static bool Forwards(Effect effect, NodeId destination, NodeId nextHop) =>
        effect.Message is DataPacket packet
        && packet.Destination == destination
        && (
            effect.Kind == EffectKind.Send
                ? effect.To == nextHop
                : effect is { Kind: EffectKind.Drop, Cause: DropCause.HopLimit }
        );

    private bool IsQuiet(NodeId node) => clock.Now < quietUntil.GetValueOrDefault(node);

    private string? CheckQuietTime(AuditedStep step)
    {
        var node = step.Node;
        bool hasRebooted = step.Input.Kind == InputKind.Restart;
        if (hasRebooted || (IsQuiet(node) && !step.Arrived.IsNone))
        {
            quietUntil[node] = clock.Now + timing.QuietTime.GetValueOrDefault();
        }

        bool hasRoutes = !step.After.Entries.IsEmpty || !step.Advertised.IsEmpty;
        if (IsQuiet(node) && hasRoutes)
        {
            return "stores or advertises a route before its quiet time is over";
        }

        return hasRebooted ? CheckReboot(step) : null;
    }

    /// <summary>A packet seldom reaches a quiet node by chance, so one is tried at each reboot.</summary>
    private string? CheckReboot(AuditedStep step)
    {
        NodeId[] others = [.. names.Ids.Where(other => other != step.Node).Take(2)];
        Try(step, Input.Receive(others[0], new DataPacket(others[0], others[1])));
        Effect[][] steps = [step.Effects, [.. context.Effects]];
        return steps.All(effects => effects.Any(effect => Arms(effect) && effect.After >= timing.QuietTime))
            ? null
            : "does not start a whole quiet time, both when it reboots and when a neighbour's packet then arrives";
    }

    private string? CheckLifetime(AuditedStep step, NodeId destination)
    {
        if (step.After.Valid(destination) is not { } route || route.NextHop == destination)
        {
            return null;
        }

        var clocks = ClocksOf(step.Node, destination);
        var earned = Earned(step, destination, route.NextHop);
        clocks.Expires = earned > Duration.Zero ? Duration.Max(clocks.Expires, clock.Now + earned) : clocks.Expires;

        // A timer that is set for too long is a fault even if, this once, the route had that long to live anyway.
        bool endsInTime = clocks.Timers.Any(timer =>
            timer.Kind.Role == TimerRole.Expiry
            && clock.Deadline(step.Node, timer) <= clocks.Expires
            && !step.Effects.Any(effect => Arms(effect) && effect.Timer == timer && effect.After > earned)
            && Foresee(step, timer) is not { IsValid: true }
        );
        return endsInTime
            ? null
            : $"lets its route to {names[destination]} live longer than is earned "
                + "by its next hop's advertisements and by the packets sent along it";
    }

    private Duration Earned(AuditedStep step, NodeId destination, NodeId nextHop)
    {
        if (
            step.Input is { Kind: InputKind.Receive or InputKind.Overhear } heard
            && heard.Peer == nextHop
            && heard.Message!.Advertisements.Any(advertisement => advertisement.Destination == destination)
        )
        {
            return Duration.Max(timing.Lifetime, timing.Refresh);
        }

        return step.Effects.Any(effect => Forwards(effect, destination, nextHop)) ? timing.Refresh : Duration.Zero;
    }

    /// <summary>
    /// The theorem's <c>delete</c> waits for the hold-down, which each loss of a valid route starts again. So an event
    /// either needs no deletion to explain it, or begins with one that was due.
    /// </summary>
    private string? CheckHoldDown(AuditedStep step, NodeId destination)
    {
        var before = step.Before[destination];
        var change = new TableStep(step.Before, step.After, step.Input, step.Effects);
        if (timing.HoldDown is not { } holdDown)
        {
            // The engine's table has no step audit, and takes an advertisement that a handler has put by.
            return !protocol.EngineKeepsRoutes || change.Follows(keeping, destination, before)
                ? null
                : $"uses an advertisement of {names[destination]} later than it arrived";
        }

        var after = step.After[destination];
        var clocks = ClocksOf(step.Node, destination);
        bool isDue = before is { IsValid: false } && clock.Now >= clocks.HeldUntil && step.Arrived != destination;
        bool isAllowed =
            change.Follows(keeping, destination, before)
            || (isDue && change.Follows(keeping, destination, start: null));
        bool isReliedOn = step.Arrived == destination || step.Advertised.Contains(destination);
        if (isReliedOn || before?.Entry != after?.Entry)
        {
            clocks.HeldUntil = clock.Now + holdDown;
        }

        bool willBeEarly =
            after is { IsValid: false }
            && clocks.Timers.Any(timer =>
                clock.Deadline(step.Node, timer) < clocks.HeldUntil && Foresee(step, timer) is null
            );
        return isAllowed && !willBeEarly
            ? null
            : $"forgets its entry for {names[destination]} less than a hold-down "
                + "after it was last valid, passed on, or asked to carry a packet";
    }

    private EntryClocks ClocksOf(NodeId node, NodeId destination) =>
        entries.TryGetValue((node, destination), out var clocks) ? clocks : entries[(node, destination)] = new();

    /// <summary>
    /// What a timer would leave of its subject's entry. This shows a wrong deadline when it is set, and not only if the
    /// run lasts until then.
    /// </summary>
    private Route? Foresee(AuditedStep step, TimerId timer) => Try(step, Input.Fire(timer))[timer.Subject];

    /// <summary>A step that is not kept. It is audited too, since its code counts as reached.</summary>
    private RouteTable Try(AuditedStep step, Input input)
    {
        context.Begin(step.Node);
        object next = protocol.Step(context, step.State, input);
        StepAudit.Check(protocol, names, step.State, input, next, context);
        return (RouteTable)protocol.RoutesOf(next);
    }

    /// <summary>
    /// The theorem's <see cref="ClockFields.Expires"/> and <see cref="ClockFields.WaitsUntil"/> for one entry.
    /// </summary>
    private sealed class EntryClocks
    {
        public Duration Expires { get; set; }

        public Duration HeldUntil { get; set; }

        /// <summary>The protocol's timers about the destination, running or not.</summary>
        public HashSet<TimerId> Timers { get; } = [];
    }

    private sealed record AuditedStep(Input Input, RouteTable Before, RouteTable After, object State, Effect[] Effects)
    {
        public NodeId Node => After.Self;

        /// <summary>The destination of the packet that a neighbour has asked the node to carry, or none.</summary>
        public NodeId Arrived =>
            Input is { Kind: InputKind.Receive, Message: DataPacket packet } && packet.Destination != Node
                ? packet.Destination
                : NodeId.None;

        public NodeSet Advertised { get; } =
        [
            .. from effect in Effects
            where effect.Kind == EffectKind.Send
            from advertisement in effect.Message!.Advertisements
            where advertisement.Destination != After.Self
            select advertisement.Destination,
        ];
    }
}
