namespace Manet.Protocols.Aodv;

// 6.2: a packet is forwarded, buffered or given up.
public partial class AodvProtocol
{
    /// <inheritdoc/>
    protected override AodvState OnPacket(NodeContext node, AodvState state, NodeId from, DataPacket packet)
    {
        var destination = packet.Destination;
        state = from.IsNone ? state : Heard(node, state, from);
        if (destination == node.Id)
        {
            node.Deliver(packet);
            return CarryTraffic(node, state, from, packet);
        }

        if (state.Session.IsQuiet && !from.IsNone)
        {
            // 6.13: a neighbour still routes through this node, so the wait starts again.
            node.Drop(packet, DropCause.NoRoute);
            node.SetTimer(QuietTimer.Only, options.QuietTime!.Value);
            return SendError(node, state, [Lost(state, destination)], NodeId.None);
        }

        state =
            options.Errors == ErrorAudience.Users && !from.IsNone
                ? AddPrecursor(node, state, destination, from)
                : state;
        if (state.Routes.Valid(destination) is not null)
        {
            return Forward(node, state, from, packet);
        }

        if (options.HoldDownRestarts && !from.IsNone && state.Routes[destination] is not null)
        {
            HoldDown(node, destination);
        }

        if (!from.IsNone && !IsRepairing(state, destination))
        {
            node.Drop(packet, DropCause.NoRoute);
            return ReportNoRoute(node, state, from, packet);
        }

        state = Buffer(node, state, packet);
        return from.IsNone ? Discover(node, state, destination) : state;
    }

    /// <summary>6.8, 6.10 and 6.12: the link layer has given a unicast up.</summary>
    protected override AodvState OnSendFailed(NodeContext node, AodvState state, NodeId neighbour, Message message)
    {
        SweepSoon(node);
        if (!BreaksLink(message) || IsUnwatched(state, neighbour))
        {
            return base.OnSendFailed(node, state, neighbour, message);
        }

        if (message is DataPacket packet && Rescue(node, state, neighbour, packet) is { } repairing)
        {
            return RepairsSilently ? repairing : OnNeighbourLost(node, repairing, neighbour);
        }

        state = message is AodvReply && options.Blacklist ? Blacklist(node, state, neighbour) : state;
        return OnNeighbourLost(node, base.OnSendFailed(node, state, neighbour, message), neighbour);
    }

    /// <summary>6.10: whether the link layer's failure to send this counts as a broken link.</summary>
    private bool BreaksLink(Message message) =>
        options.LinkFeedback == FeedbackRule.All
        || (options.LinkFeedback == FeedbackRule.Data && message is DataPacket);

    private AodvState Buffer(NodeContext node, AodvState state, DataPacket packet)
    {
        var buffer = state.Session.Buffer.Add(node, packet, options.BufferPackets, options.BufferTimeout);
        return state.With(state.Session with { Buffer = buffer });
    }

    /// <summary>
    /// 6.2: sends a packet by a valid route, which then lives longer, as does the route to the next hop.
    /// </summary>
    private AodvState Forward(NodeContext node, AodvState state, NodeId from, DataPacket packet)
    {
        var destination = packet.Destination;
        var next = state.Routes.NextHop(destination);
        node.ExtendTimer(RouteTimer.For(destination), options.ActiveRouteTimeout);
        if (next != destination && options.PreviousHop != PreviousHopRule.Ignore && state.Routes.NextHop(next) == next)
        {
            node.ExtendTimer(RouteTimer.For(next), options.ActiveRouteTimeout);
        }

        node.Forward(next, packet);
        if (packet.Source != node.Id)
        {
            state = WatchUsed(node, state, next);
        }
        else if (options.RepairNotice != RepairNotice.Never && !state.Session.SourceFor.Contains(destination))
        {
            state = state.With(state.Session with { SourceFor = state.Session.SourceFor.Add(destination) });
        }

        return CarryTraffic(node, JoinRoute(node, state, destination), from, packet);
    }

    /// <summary>
    /// 6.2: traffic keeps a node active and, in the RFC's reading, keeps up the routes to its source and previous hop.
    /// </summary>
    private AodvState CarryTraffic(NodeContext node, AodvState state, NodeId from, DataPacket packet)
    {
        if (options.Refresh == RefreshRule.BothWays && !from.IsNone)
        {
            Prolong(node, state, packet.Source);
            Prolong(node, state, from);
        }

        return BecomeActive(node, from.IsNone ? state : WatchWayTo(node, state, packet.Source));
    }
}
