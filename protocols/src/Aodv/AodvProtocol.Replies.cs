namespace Manet.Protocols.Aodv;

// 6.7 and 6.8: a reply travels to the originator.
public partial class AodvProtocol
{
    /// <summary>6.7.</summary>
    private AodvState ProcessReply(NodeContext node, AodvState state, NodeId from, AodvReply reply)
    {
        var destination = reply.Route.Destination;
        state = WatchWayTo(node, state, from);
        bool isAccepted = AcceptsReply(from, reply.Route);
        var routes = isAccepted ? node.Routes.Accept(reply.Route) : state.Routes;
        bool isUpdated = !ReferenceEquals(routes, state.Routes);
        if (isUpdated)
        {
            node.InheritTimer(RouteTimer.For(destination), reply.Lifetime);
            state = Activate(node, state, Replaced(node, routes, destination), destination);
            state = MeasureLatency(node, state, reply);
        }

        state = HearPreviousHop(node, state, from, stated: destination);
        if (state.Session.IsQuiet)
        {
            return state;
        }

        if (reply.WantsAck)
        {
            node.Unicast(from, AodvAck.Instance);
            state = UseRouteTo(node, state, from);
        }

        if (!isAccepted)
        {
            return state;
        }

        state = JoinRoute(node, state, destination);
        bool goesOn = reply.Origin != node.Id && reply.Ttl > 1 && ForwardsReply(reply.Route, isUpdated);
        if (goesOn && Onward(node, state, reply.Route) is { } onward)
        {
            state = PassOn(node, state, onward, reply);
        }

        return options.Aggregate ? AnswerHeld(node, state, destination, reply.Origin) : state;
    }

    /// <summary>What a forwarded reply states; null if the reply ends here.</summary>
    private Advertisement? Onward(NodeContext node, AodvState state, Advertisement heard) =>
        options.ForwardReplies switch
        {
            ReplyForwarding.Always when heard.Destination == node.Id => state.Routes.AdvertiseSelf(),
            ReplyForwarding.Always => state.Routes.Advertise(heard.Destination),
            _ => state.Routes.Relay(heard),
        };

    /// <summary>6.7, its last two paragraphs.</summary>
    private AodvState PassOn(NodeContext node, AodvState state, Advertisement route, AodvReply heard)
    {
        if (WayBack(state, heard.Origin) is not { } back || state.Session.Searches.Contains(heard.Origin))
        {
            return state;
        }

        if (options.Refresh != RefreshRule.Forward)
        {
            Prolong(node, state, heard.Origin);
        }

        var reply = heard with { Route = route, Ttl = heard.Ttl - 1, WantsAck = false };
        state = RelayAsReceived(node, state, back.NextHop, reply) ?? SendReply(node, state, back.NextHop, reply);
        switch (state.Routes[route.Destination])
        {
            case { IsValid: true } ahead:
                state = AddPrecursor(node, state, ahead.NextHop, back.NextHop);
                return AddReversePrecursors(node, state, heard.Origin, back.NextHop, ahead.NextHop);
            case not null when options.HoldDownRestarts:
                // Those who take the reply will route through this node, so its entry must outlast theirs.
                HoldDown(node, route.Destination);
                break;
        }

        return state;
    }

    /// <summary>6.6: starts a reply on its way to a node to which there is a way back.</summary>
    private AodvState Answer(
        NodeContext node,
        AodvState state,
        Advertisement route,
        NodeId origin,
        Duration stamp = default,
        bool wantsAck = false
    )
    {
        var back = state.Routes[origin]!;
        var reply = new AodvReply(route, origin, ReplyTtl(back), options.MyRouteTimeout)
        {
            WantsAck = wantsAck,
            Stamp = stamp,
        };
        return SendReply(node, state, back.NextHop, reply);
    }

    /// <summary>
    /// 6.6.2 and 6.7: a reply carries what is left of the route's lifetime, and its receiver becomes a precursor.
    /// </summary>
    private AodvState SendReply(NodeContext node, AodvState state, NodeId to, AodvReply reply, TimerId? lifetime = null)
    {
        var destination = reply.Route.Destination;
        reply = options.ReplyAck == AckRule.Always ? reply with { WantsAck = true } : reply;
        node.Unicast(to, reply, carrying: reply.Route.Hops == 0 ? default : lifetime ?? RouteTimer.For(destination));
        if (reply.WantsAck && options.Blacklist)
        {
            // NEXT_HOP_WAIT.
            node.SetTimer(AckTimer.For(to), options.NodeTraversalTime + Duration.Milliseconds(10));
        }

        return UseRouteTo(node, AddPrecursor(node, state, destination, to), to);
    }

    /// <summary>6.8.</summary>
    private AodvState ProcessAck(NodeContext node, AodvState state, NodeId from)
    {
        node.CancelTimer(AckTimer.For(from));
        return HearPreviousHop(node, WatchWayTo(node, state, from), from);
    }

    /// <summary>
    /// 6.8: a neighbour that a reply did not reach is ignored for BLACKLIST_TIMEOUT, so that the next request comes
    /// another way.
    /// </summary>
    private AodvState Blacklist(NodeContext node, AodvState state, NodeId neighbour)
    {
        node.Note("blacklisted");
        node.CancelTimer(AckTimer.For(neighbour));
        node.SetTimer(BlacklistTimer.For(neighbour), options.NetTraversalTime * options.RequestRetries);
        return state.With(state.Session with { Blacklist = state.Session.Blacklist.Add(neighbour) });
    }

    private static AodvState AddPrecursor(NodeContext node, AodvState state, NodeId destination, NodeId neighbour) =>
        state.Routes[destination] is { } route && !route.Precursors.Contains(neighbour)
            ? state.With(node.Routes.SetPrecursors(destination, route.Precursors.Add(neighbour)))
            : state;
}
