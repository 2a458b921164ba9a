namespace Manet.Protocols.Adara;

// Every change to a router's route table, with the timers that follow it.
public partial class AdaraProtocol
{
    private static AdaraState RaiseOwnNumber(AdaraState state, SeqNo number) =>
        state.With(state.Routes.RaiseOwnNumber(number));

    private static AdaraState AddPrecursors(AdaraState state, NodeId destination, NodeSet precursors) =>
        state.With(state.Routes.AddPrecursors(destination, precursors));

    private static AdaraState Delete(AdaraState state, NodeId destination) =>
        state.With(state.Routes.Delete(destination));

    /// <summary>
    /// Takes a table that has been offered an advertisement. A route that now stands on it lives longer, and frees what
    /// waited for it.
    /// </summary>
    private static AdaraState Learn(
        NodeContext node,
        AdaraState state,
        RouteTable routes,
        NodeId from,
        Advertisement heard,
        Duration lifetime
    )
    {
        var destination = heard.Destination;
        if (routes.Valid(destination) is not { } route || route.NextHop != from || route.Number != heard.Number)
        {
            return state.With(routes);
        }

        node.ExtendTimer(RouteTimer.For(destination), lifetime);
        if (ReferenceEquals(routes, state.Routes) || state.Routes.Valid(destination) is not null)
        {
            return state.With(routes);
        }

        node.CancelTimer(RetryTimer.For(destination));
        return state with
        {
            Routes = routes,
            Retries = state.Retries.Remove(destination),
            Buffer = state.Buffer.Forward(node, destination, from),
        };
    }

    private AdaraState UpdateNeighbourRoute(NodeContext node, AdaraState state, NodeId from, Advertisement hsn) =>
        Learn(node, state, state.Routes.HearHello(hsn), from, hsn, Options.ActiveRouteTimeout);

    private AdaraState UpdateReversePath(NodeContext node, AdaraState state, NodeId from, Advertisement origin) =>
        Learn(node, state, state.Routes.AcceptReverse(from, origin), from, origin, Options.ActiveRouteTimeout);

    private AdaraState UpdateRoute(NodeContext node, AdaraState state, NodeId from, Advertisement route) =>
        Learn(node, state, state.Routes.Accept(from, route), from, route, Options.ReplyRouteTimeout);

    /// <summary>
    /// What was heard, one hop longer. Whoever takes it gets a route that rests on this router's entry, even an invalid
    /// one.
    /// </summary>
    private Advertisement? Relay(NodeContext node, AdaraState state, Advertisement heard)
    {
        StartHoldDown(node, state.Routes, heard.Destination);
        return state.Routes.Relay(heard);
    }

    private AdaraState Expire(NodeContext node, AdaraState state, NodeId destination)
    {
        var routes = state.Routes.Expire(destination);
        StartHoldDown(node, routes, destination);
        return state.With(routes);
    }

    private AdaraState Invalidate(NodeContext node, AdaraState state, NodeSet broken, bool announce)
    {
        var routes = state.Routes;
        foreach (var destination in broken)
        {
            routes = routes.Invalidate(destination);
            StartHoldDown(node, routes, destination);
            if (Options.Expiry == LifetimeRule.Invalidate)
            {
                node.CancelTimer(RouteTimer.For(destination));
            }
        }

        if (announce && !broken.IsEmpty)
        {
            Broadcast(node, new AdaraError(routes.AdvertiseSelf(), broken));
        }

        return state.With(routes);
    }
}
