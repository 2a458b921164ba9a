namespace Manet.Protocols.Adara;

// Every change to a router's route table, with the timers that follow it. The table is the engine's, or in a
// subclass the one in the state.
public partial class AdaraProtocol
{
    private RouteTable FirstTable(NodeContext node) =>
        EngineKeepsRoutes ? node.Routes.Table : new RouteTable(node.Id, Reading);

    private AdaraState RaiseOwnNumber(NodeContext node, AdaraState state, SeqNo number) =>
        state.With(EngineKeepsRoutes ? node.Routes.RaiseOwnNumber(number) : state.Routes.RaiseOwnNumber(number));

    private AdaraState AddPrecursors(NodeContext node, AdaraState state, NodeId destination, NodeSet precursors) =>
        state.With(
            EngineKeepsRoutes
                ? node.Routes.AddPrecursors(destination, precursors)
                : state.Routes.AddPrecursors(destination, precursors)
        );

    private AdaraState Delete(NodeContext node, AdaraState state, NodeId destination) =>
        state.With(EngineKeepsRoutes ? node.Routes.Delete(destination) : state.Routes.Delete(destination));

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

    private AdaraState UpdateNeighbourRoute(NodeContext node, AdaraState state, NodeId from, Advertisement hsn)
    {
        var routes = EngineKeepsRoutes ? node.Routes.HearHello(hsn) : state.Routes.HearHello(hsn);
        return Learn(node, state, routes, from, hsn, Options.ActiveRouteTimeout);
    }

    private AdaraState UpdateReversePath(NodeContext node, AdaraState state, NodeId from, Advertisement origin)
    {
        var routes = EngineKeepsRoutes ? node.Routes.AcceptReverse(origin) : state.Routes.AcceptReverse(from, origin);
        return Learn(node, state, routes, from, origin, Options.ActiveRouteTimeout);
    }

    private AdaraState UpdateRoute(NodeContext node, AdaraState state, NodeId from, Advertisement route)
    {
        var routes = EngineKeepsRoutes ? node.Routes.Accept(route) : state.Routes.Accept(from, route);
        return Learn(node, state, routes, from, route, Options.ReplyRouteTimeout);
    }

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
        var routes = EngineKeepsRoutes ? node.Routes.Expire(destination) : state.Routes.Expire(destination);
        StartHoldDown(node, routes, destination);
        return state.With(routes);
    }

    private AdaraState Invalidate(NodeContext node, AdaraState state, NodeSet broken, bool announce)
    {
        var routes = state.Routes;
        foreach (var destination in broken)
        {
            routes = EngineKeepsRoutes ? node.Routes.Invalidate(destination) : routes.Invalidate(destination);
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
