namespace Manet.Smt;

/// <summary>
/// Closes the gap between the timed theorem and the code. It keeps the theorem's clocks beside a run, and holds the protocol's
/// own timers to them after every event.
/// </summary>
internal sealed class TimerAudit(Network network, Timekeeper clock, RouteTiming timing)
{
    private readonly Dictionary<(NodeId Node, NodeId Destination), Duration> expires = [];
    private readonly Dictionary<(NodeId Node, NodeId Destination), Duration> heldUntil = [];
    private readonly Dictionary<NodeId, Duration> quietUntil = [];

    /// <summary>What the node of an event did that the theorem does not allow, or null.</summary>
    public string? Fault(NetworkEvent happening, RouteTable before, EventResult result)
    {
        var node = happening.Node;
        var after = (RouteTable)network.Routes(node);
        var heard = happening.Kind == EventKind.Receive ? result.Taken : null;
        var arrived = heard is { Addressee.IsNone: true, Message: DataPacket packet } && packet.Destination != node ? packet.Destination : NodeId.None;
        Effect[] sent = [.. result.Effects.Where(effect => effect.Kind == EffectKind.Send)];
        NodeSet advertised = [.. sent.SelectMany(effect => effect.Message!.Advertisements).Select(advert => advert.Destination).Where(destination => destination != node)];
        if (Array.Find(sent, effect => effect.Jitter > timing.Jitter) is { Message: { } late } held)
        {
            return $"waits up to {held.Jitter} before it sends a {late.Kind}, which is more than its stated jitter";
        }

        bool isQuiet = clock.Now < quietUntil.GetValueOrDefault(node);
        if (happening.Kind == EventKind.Reboot || (isQuiet && !arrived.IsNone))
        {
            quietUntil[node] = clock.Now + timing.QuietTime.GetValueOrDefault();
        }

        if (clock.Now < quietUntil.GetValueOrDefault(node) && (!after.Entries.IsEmpty || !advertised.IsEmpty))
        {
            return "stores or advertises a route before its quiet time is over";
        }

        return happening.Kind == EventKind.Reboot ? CheckReboot(node, result.Effects) : network.Nodes.Where(destination => destination != node)
            .Select(destination => CheckLifetime(node, destination, after, heard, result.Effects)
                ?? CheckHoldDown(node, destination, before[destination], after[destination], isReliedOn: arrived == destination || advertised.Contains(destination)))
            .FirstOrDefault(fault => fault is not null);
    }

    private static bool Arms(Effect effect) => effect.Kind is EffectKind.SetTimer or EffectKind.ExtendTimer or EffectKind.InheritTimer;

    /// <summary>A packet that is dropped at the hop limit is one that was sent and lost.</summary>
    private static bool Forwards(Effect effect, NodeId destination, NodeId nextHop) => effect.Message is DataPacket packet && packet.Destination == destination
        && (effect.Kind == EffectKind.Send ? effect.To == nextHop : effect is { Kind: EffectKind.Drop, Cause: DropCause.HopLimit });

    private string? CheckLifetime(NodeId node, NodeId destination, RouteTable table, Envelope? heard, IReadOnlyList<Effect> effects)
    {
        if (table.Valid(destination) is not { } route || route.NextHop == destination)
        {
            return null;
        }

        bool isAdvertised = heard is { } taken && taken.From == route.NextHop && taken.Message.Advertisements.Any(advert => advert.Destination == destination);
        var earned = isAdvertised ? Duration.Max(timing.Lifetime, timing.Refresh)
            : effects.Any(effect => Forwards(effect, destination, route.NextHop)) ? timing.Refresh
            : Duration.Zero;
        var end = expires[(node, destination)] = Duration.Max(expires.GetValueOrDefault((node, destination)), earned > Duration.Zero ? clock.Now + earned : Duration.Zero);

        // A timer that is set for too long is a fault even if, this once, the route had that long to live anyway.
        bool endsInTime = clock.About(node, destination).Any(running => running.Timer.Kind.Role == TimerRole.Expiry && running.Deadline <= end
            && !effects.Any(effect => Arms(effect) && effect.Timer == running.Timer && effect.After > earned)
            && Foresee(node, running.Timer) is not { IsValid: true });
        return endsInTime
            ? null
            : $"lets its route to {network.Names[destination]} live longer than is earned by its next hop's advertisements and by the packets sent along it";
    }

    private string? CheckHoldDown(NodeId node, NodeId destination, Route? before, Route? after, bool isReliedOn)
    {
        if (timing.HoldDown is not { } holdDown || before is null)
        {
            return null;
        }

        var end = heldUntil[(node, destination)] = before.IsValid || isReliedOn ? clock.Now + holdDown : heldUntil.GetValueOrDefault((node, destination));
        bool hasForgotten = after is null || (before.HasNumber && (!after.HasNumber || before.Number.IsNewerThan(after.Number)));
        bool isEarly = hasForgotten ? clock.Now < end
            : !after!.IsValid && clock.About(node, destination).Any(running => running.Deadline < end && Foresee(node, running.Timer) is null);
        return isEarly ? $"forgets its entry for {network.Names[destination]} less than a hold-down after it was last valid, passed on, or asked to carry a packet" : null;
    }

    /// <summary>A packet seldom reaches a quiet node by chance, so one is tried at each reboot.</summary>
    private string? CheckReboot(NodeId node, IReadOnlyList<Effect> effects)
    {
        NodeId[] others = [.. network.Nodes.Where(other => other != node)];
        var reaction = Try(node, Input.Receive(others[0], new DataPacket(others[0], others[1]))).Effects;
        return new[] { effects, reaction }.All(step => step.Any(effect => Arms(effect) && effect.After >= timing.QuietTime))
            ? null
            : "does not start a whole quiet time, both when it reboots and when a neighbour's packet then arrives";
    }

    /// <summary>What a timer would leave of its subject's entry. This shows a wrong deadline when it is set, and not only if the run lasts until then.</summary>
    private Route? Foresee(NodeId node, TimerId timer) => Try(node, Input.Fire(timer)).Table[timer.Subject];

    private (RouteTable Table, IReadOnlyList<Effect> Effects) Try(NodeId node, Input input)
    {
        var context = new NodeContext(network.Protocol, network.Names.Count);
        context.Begin(node);
        object next = network.Protocol.Step(context, network.StateOf(node), input);
        return ((RouteTable)network.Protocol.RoutesOf(next), [.. context.Effects]);
    }
}
