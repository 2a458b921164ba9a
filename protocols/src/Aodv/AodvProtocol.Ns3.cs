namespace Manet.Protocols.Aodv;

// Where ns-3 departs from the RFC. Each member names the point at which a handler calls it. With its option off it
// changes nothing, or gives null, and the RFC's handler goes on.
public partial class AodvProtocol
{
    /// <summary>6.11: a RERR lists every route through the lost neighbour, even an invalid one.</summary>
    private bool ReportsInvalidRoutes => options.Errors == ErrorAudience.Reachable;

    private bool WatchesByUse => options.Evidence == NeighbourEvidence.NewsAndUse && options.Hellos != HelloPolicy.Off;

    /// <summary>6.9: a neighbour that a packet is relayed by is watched.</summary>
    private AodvState WatchUsed(NodeContext node, AodvState state, NodeId neighbour) =>
        WatchesByUse && !neighbour.IsNone ? Watch(node, state, neighbour, options.ActiveRouteTimeout) : state;

    /// <summary>6.9: a silent neighbour is lost at once, or under lazy time-outs at the next sweep.</summary>
    private AodvState TimeOut(NodeContext node, AodvState state, NodeId neighbour) =>
        options.LazyTimeouts
            ? state.With(state.Session with { Overdue = state.Session.Overdue.Add(neighbour) })
            : OnNeighbourLost(node, state, neighbour);

    private void SweepSoon(NodeContext node)
    {
        if (options.LazyTimeouts)
        {
            node.SetTimer(SweepTimer.Only, Duration.Zero);
        }
    }

    private AodvState Sweep(NodeContext node, AodvState state)
    {
        node.SetTimer(SweepTimer.Only, options.HelloInterval);
        foreach (var neighbour in state.Session.Overdue)
        {
            state = OnNeighbourLost(node, state, neighbour);
        }

        return state;
    }

    private static AodvState ClearOverdue(AodvState state, NodeId neighbour) =>
        state.Session.Overdue.Contains(neighbour)
            ? state.With(state.Session with { Overdue = state.Session.Overdue.Remove(neighbour) })
            : state;

    /// <summary>6.9: a reply, an acknowledgement or a packet has the next hop towards its sender watched.</summary>
    private AodvState WatchWayTo(NodeContext node, AodvState state, NodeId sender) =>
        WatchesByUse ? WatchUsed(node, state, state.Routes.NextHop(sender)) : state;

    /// <summary>6.9: a request shows that its sender is there only if it is no duplicate.</summary>
    private AodvState WatchRequestSender(NodeContext node, AodvState state, NodeId from) =>
        WatchesByUse ? Watch(node, state, from, HelloTimeout) : state;

    /// <summary>6.10: link-layer feedback cannot lose a neighbour that is not watched.</summary>
    private bool IsUnwatched(AodvState state, NodeId neighbour) =>
        WatchesByUse && !state.Session.Neighbours.Contains(neighbour);

    /// <summary>6.5: a request updates an invalid reverse route, and leaves it invalid.</summary>
    private AodvState? KeepReverseRouteInvalid(NodeContext node, AodvState state, Advertisement heard)
    {
        var origin = heard.Destination;
        if (!options.InvalidReverse || state.Routes[origin] is not { IsValid: false })
        {
            return null;
        }

        if (options.HoldDown is not null)
        {
            node.ExtendTimer(HoldDownTimer.For(origin), options.ReverseLifetime(heard.Hops + 1));
        }

        return state.With(node.Routes.Invalidate(origin));
    }

    /// <summary>6.6: a request from the last known next hop to its destination is ignored.</summary>
    private bool IsAcrossSplitHorizon(AodvState state, NodeId from, NodeId destination) =>
        options.SplitHorizon && state.Routes[destination]?.NextHop == from;

    /// <summary>6.6: a reply's TTL is just enough for the way back.</summary>
    private int ReplyTtl(Route back) => options.ExactReplyTtl ? back.Hops : options.DataTtl;

    /// <summary>6.6.2: a neighbour of the destination asks for a RREP-ACK.</summary>
    private bool WantsAckForAnswer(Route known) => options.ReplyAck == AckRule.NextToDestination && known.Hops == 1;

    /// <summary>6.7: a reply goes on with the lifetime that it came with, which only a timer can hold.</summary>
    private AodvState? RelayAsReceived(NodeContext node, AodvState state, NodeId to, AodvReply reply)
    {
        if (options.ForwardReplies != ReplyForwarding.AsReceived)
        {
            return null;
        }

        node.InheritTimer(RelayedTimer.Only, reply.Lifetime);
        state = SendReply(node, state, to, reply, RelayedTimer.Only);
        node.CancelTimer(RelayedTimer.Only);
        return state;
    }

    /// <summary>6.7: a reply that is passed on makes the hop ahead a precursor of the way back.</summary>
    private AodvState AddReversePrecursors(
        NodeContext node,
        AodvState state,
        NodeId origin,
        NodeId back,
        NodeId ahead
    ) => options.VolatilePrecursors ? AddPrecursor(node, AddPrecursor(node, state, origin, ahead), back, ahead) : state;

    /// <summary>6.6 and 6.7: a reply travels by an invalid reverse route too.</summary>
    private Route? WayBack(AodvState state, NodeId origin) =>
        options.InvalidReverse ? state.Routes[origin] : state.Routes.Valid(origin);

    /// <summary>After a unicast: it uses the route to the neighbour, or starts a discovery for one.</summary>
    private AodvState UseRouteTo(NodeContext node, AodvState state, NodeId neighbour)
    {
        if (!options.RoutedUnicasts)
        {
            return state;
        }

        Prolong(node, state, neighbour);
        return state.Routes.Valid(neighbour) is null ? Discover(node, state, neighbour) : state;
    }

    /// <summary>6.2: a route that is replaced loses its precursors.</summary>
    private RouteTable Replaced(NodeContext node, RouteTable routes, NodeId destination) =>
        options.VolatilePrecursors ? node.Routes.SetPrecursors(destination, default) : routes;

    /// <summary>
    /// 6.11, case (ii): the RERR follows the route to the packet's source, whoever the precursors are.
    /// </summary>
    private AodvState? ReportToSource(NodeContext node, AodvState state, DataPacket packet)
    {
        if (!options.ErrorToSource)
        {
            return null;
        }

        var back = state.Routes.NextHop(packet.Source);
        state = SendError(node, state, [Lost(state, packet.Destination)], back);
        return back.IsNone ? state : UseRouteTo(node, state, back);
    }

    /// <summary>6.11: no RERR is sent unless there is a route to one of its precursors.</summary>
    private bool IsOutOfReach(AodvState state, NodeSet audience)
    {
        if (options.Errors != ErrorAudience.Reachable)
        {
            return false;
        }

        foreach (var precursor in audience)
        {
            if (state.Routes.Valid(precursor) is not null)
            {
                return false;
            }
        }

        return true;
    }
}
