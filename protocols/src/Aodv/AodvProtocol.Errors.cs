namespace Manet.Protocols.Aodv;

// 6.11: broken routes are invalidated and reported.
public partial class AodvProtocol
{
    private bool KeepsToldPrecursors => options.Errors is ErrorAudience.Precursors or ErrorAudience.Reachable;

    /// <summary>6.11, case (i).</summary>
    protected override AodvState OnNeighbourLost(NodeContext node, AodvState state, NodeId neighbour)
    {
        Purge(node, neighbour);
        var routes = state.Routes;
        NodeSet broken = default;
        foreach (var (destination, route) in state.Routes.Entries)
        {
            if (IsBrokenBy(neighbour, route))
            {
                broken = broken.Add(destination);
                routes = Withdraw(node, routes, node.Routes.Invalidate(destination), destination);
            }
        }

        state = StopWatching(node, state.With(routes), neighbour);
        return Report(node, state, broken, isFirstToKnow: true, except: ReportsInvalidRoutes ? null : neighbour);
    }

    /// <summary>6.11, case (iii).</summary>
    private AodvState ProcessError(NodeContext node, AodvState state, NodeId from, AodvError error)
    {
        state = HearPreviousHop(node, state, from);
        if (error.NoDelete)
        {
            return ProcessRepairNotice(node, state, from, error);
        }

        var routes = state.Routes;
        NodeSet broken = default;
        foreach (var (destination, number) in error.Destinations)
        {
            if (routes[destination] is { } route && IsBrokenBy(from, route))
            {
                routes = Withdraw(node, routes, node.Routes.HearError(destination, number), destination);
                broken = routes.Valid(destination) is null ? broken.Add(destination) : broken;
            }
        }

        if (!broken.IsEmpty)
        {
            Purge(node, from);
        }

        return Report(node, state.With(routes), broken, isFirstToKnow: false);
    }

    /// <summary>6.11, case (ii). The entry is already invalid, so its number is not incremented again.</summary>
    private AodvState ReportNoRoute(NodeContext node, AodvState state, NodeId from, DataPacket packet)
    {
        if (ReportToSource(node, state, packet) is { } reported)
        {
            return reported;
        }

        // With no entry there is nowhere to have noted the sender as a precursor.
        return options.Errors == ErrorAudience.Users && state.Routes[packet.Destination] is null
            ? SendError(node, state, [Lost(state, packet.Destination)], from)
            : Report(node, state, [packet.Destination], isFirstToKnow: true);
    }

    private bool IsBrokenBy(NodeId neighbour, Route route) =>
        route.NextHop == neighbour && (route.IsValid || ReportsInvalidRoutes);

    private RouteTable Withdraw(NodeContext node, RouteTable before, RouteTable after, NodeId destination)
    {
        if (!ReferenceEquals(before, after))
        {
            Retire(node, destination);
        }

        return after;
    }

    private static Unreachable Lost(AodvState state, NodeId destination) =>
        new(destination, KnownNumber(state, destination) ?? default);

    /// <summary>
    /// 6.11: a RERR lists the destinations that have precursors. It is unicast if there is only one of those, else
    /// broadcast.
    /// </summary>
    private AodvState Report(
        NodeContext node,
        AodvState state,
        NodeSet destinations,
        bool isFirstToKnow,
        NodeId? except = null,
        bool noDelete = false
    )
    {
        if (destinations.IsEmpty || state.Session.IsQuiet)
        {
            return state;
        }

        bool listsAll = ReportsInvalidRoutes || TellsEveryNeighbour(isFirstToKnow);
        bool forgetsTheTold = !noDelete && !KeepsToldPrecursors;
        var listed = new Unreachable[destinations.Count];
        int count = 0;
        NodeSet audience = default;
        foreach (var destination in destinations)
        {
            var precursors = (state.Routes[destination]?.Precursors ?? default).Remove(except ?? NodeId.None);
            precursors = PrecursorsToTell(destination, precursors);
            if (listsAll || !precursors.IsEmpty)
            {
                listed[count++] = Lost(state, destination);
                audience = audience.Union(precursors);
            }

            state = forgetsTheTold ? state.With(node.Routes.SetPrecursors(destination, default)) : state;
        }

        if (IsOutOfReach(state, audience))
        {
            return state;
        }

        var to = audience.Count == 1 && !BroadcastsEveryError ? audience.First() : NodeId.None;
        for (int first = 0; first < count; first += AodvError.MostDestinations)
        {
            var part = listed.AsSpan(first, Math.Min(count - first, AodvError.MostDestinations));
            state = SendError(node, state, ValueList.Create<Unreachable>(part), to, noDelete);
        }

        return state;
    }

    /// <summary>6.11: RERR_RATELIMIT. <paramref name="to"/> is none for a broadcast.</summary>
    private AodvState SendError(
        NodeContext node,
        AodvState state,
        ValueList<Unreachable> destinations,
        NodeId to,
        bool noDelete = false
    )
    {
        if (options.ErrorRateLimit > 0)
        {
            if (state.Session.Errors >= options.ErrorRateLimit)
            {
                return state;
            }

            OpenRateWindow(node, state.Session);
            state = state.With(state.Session with { Errors = state.Session.Errors + 1 });
        }

        if (to.IsNone)
        {
            node.Broadcast(new AodvError(destinations, noDelete), options.Jitter);
        }
        else
        {
            node.Unicast(to, new AodvError(destinations, noDelete));
        }

        return state;
    }
}
