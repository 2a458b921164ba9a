namespace Manet.Protocols.Aodv;

// 6.9 and 6.10: who is in reach.
public partial class AodvProtocol
{
    // The jitter is allowed for, or a neighbour that lost one hello fewer than allowed would be given up.
    private Duration HelloTimeout => options.HelloLifetime + options.Jitter;

    /// <summary>6.9.</summary>
    private AodvState ProcessHello(NodeContext node, AodvState state, NodeId from, AodvHello hello)
    {
        state = Watch(node, state, from, HelloTimeout);
        var routes = node.Routes.HearHello(hello.Self);
        if (routes.NextHop(from) != from)
        {
            return HearPreviousHop(node, state, from);
        }

        node.ExtendTimer(RouteTimer.For(from), hello.Lifetime);
        return Activate(node, state, routes, from);
    }

    /// <summary>
    /// 6.5 and 6.7: a message gives a route to its sender, without a number. <paramref name="stated"/> is the node that
    /// it advertised.
    /// </summary>
    private AodvState HearPreviousHop(
        NodeContext node,
        AodvState state,
        NodeId from,
        NodeId? stated = null,
        bool isNewRequest = false
    )
    {
        if (options.PreviousHop == PreviousHopRule.Ignore)
        {
            return state;
        }

        var route = state.Routes[from];
        bool isDirect = route is { IsValid: true } && route.NextHop == from;
        bool staysAsItIs = options.PreviousHop switch
        {
            PreviousHopRule.ForgetOnRequest => route is { IsConfirmed: true, Hops: 1 } && !isNewRequest,
            _ when isDirect && stated == from => true,
            PreviousHopRule.UnlessBroken => route is { IsValid: false, HasNumber: true },
            _ => false,
        };
        if (isDirect || !staysAsItIs)
        {
            node.ExtendTimer(RouteTimer.For(from), options.ActiveRouteTimeout);
        }

        return staysAsItIs ? state : Activate(node, state, Replaced(node, node.Routes.HearUnnumbered(), from), from);
    }

    /// <summary>
    /// 6.9: any packet shows that its sender is there. Where every node sends hellos, one that has sent none yet is
    /// watched too.
    /// </summary>
    private AodvState Heard(NodeContext node, AodvState state, NodeId from) =>
        options.Hellos != HelloPolicy.Off
        && options.Evidence == NeighbourEvidence.AnyPacket
        && (options.Hellos == HelloPolicy.Always || state.Session.Neighbours.Contains(from))
            ? Watch(node, state, from, HelloTimeout)
            : state;

    private AodvState Watch(NodeContext node, AodvState state, NodeId neighbour, Duration silence)
    {
        node.ExtendTimer(NeighbourTimer.For(neighbour), silence);
        var session = state.Session;
        if (session.Neighbours.Contains(neighbour))
        {
            return ClearOverdue(state, neighbour);
        }

        SweepSoon(node);
        return state.With(session with { Neighbours = session.Neighbours.Add(neighbour) });
    }

    private static AodvState StopWatching(NodeContext node, AodvState state, NodeId neighbour)
    {
        if (!state.Session.Neighbours.Contains(neighbour))
        {
            return state;
        }

        node.CancelTimer(NeighbourTimer.For(neighbour));
        state = ClearOverdue(state, neighbour);
        return state.With(state.Session with { Neighbours = state.Session.Neighbours.Remove(neighbour) });
    }

    /// <summary>6.9: a node is part of an active route for ACTIVE_ROUTE_TIMEOUT after it handles a packet.</summary>
    private AodvState BecomeActive(NodeContext node, AodvState state)
    {
        if (options.Hellos != HelloPolicy.Active)
        {
            return state;
        }

        node.SetTimer(ActiveTimer.Only, options.ActiveRouteTimeout);
        if (state.Session.IsActive)
        {
            return state;
        }

        StartHellos(node);
        return state.With(state.Session with { IsActive = true });
    }

    private void StartHellos(NodeContext node) =>
        node.SetTimer(HelloTimer.Only, Duration.Zero, jitter: options.HelloInterval);

    private static AodvState StopHellos(NodeContext node, AodvState state)
    {
        node.CancelTimer(HelloTimer.Only);
        return state.With(state.Session with { IsActive = false });
    }

    private AodvState SendHello(NodeContext node, AodvState state)
    {
        if (!state.Session.IsQuiet)
        {
            node.Broadcast(new AodvHello(state.Routes.AdvertiseSelf(), options.HelloLifetime), options.Jitter);
        }

        node.SetTimer(HelloTimer.Only, options.HelloInterval);
        return state;
    }
}
