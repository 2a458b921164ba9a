namespace Manet.Protocols.Dsdv;

// What a node does with each entry of an update, and when it passes the news on.
internal partial class DsdvProtocol
{
    /// <summary>
    /// A better route is used at once, whenever it may be advertised. An update names no destination twice, so its
    /// entries can be taken together.
    /// </summary>
    private DsdvState HearRoutes(NodeContext node, DsdvState state, NodeId from, ValueList<Advertisement> update)
    {
        var earlier = state.Routes;
        var routes = node.Routes.AcceptAll(update);
        var settlingTimes = state.SettlingTimes.ToBuilder();
        Span<NodeId> changed = stackalloc NodeId[update.Count];
        int changes = 0;
        state = ReferenceEquals(routes, earlier) ? state : state with { Routes = routes };
        foreach (var heard in update)
        {
            var destination = heard.Destination;
            if (destination == node.Id)
            {
                state = HearOwnNumber(node, state, heard.Number);
                continue;
            }

            // Only the word that a route stands on keeps it alive. Were the hops not compared, a loop left by a reboot
            // would never expire.
            if (
                routes.NextHop(destination) != from
                || routes[destination] is not { } route
                || (route.Number, route.Hops) != (heard.Number, heard.Hops + 1)
            )
            {
                continue;
            }

            node.SetTimer(RouteTimer.For(destination), Options.HoldTime);
            var before = ReferenceEquals(routes, earlier) ? route : earlier[destination];
            if (before == route)
            {
                continue;
            }

            var settling = Measure(state, destination, before, route);
            settlingTimes.Set(destination, settling);
            changed[changes++] = destination;
            state = before is not { IsValid: true }
                ? Trigger(node, Release(node, state, destination, from))
                : Damp(node, state, destination, before.Hops, route.Hops, settling);
        }

        return changes == 0
            ? state
            : state with
            {
                Changed = state.Changed.Union(NodeSet.Create(changed[..changes])),
                SettlingTimes = settlingTimes.ToArray(),
            };
    }

    private static DsdvState Release(NodeContext node, DsdvState state, NodeId destination, NodeId nextHop) =>
        state.Buffer.Holds(destination)
            ? state with
            {
                Buffer = state.Buffer.Forward(node, destination, nextHop),
            }
            : state;

    /// <summary>
    /// An infinite metric with a newer number breaks the route. One with an older number is answered with the route.
    /// </summary>
    private DsdvState HearBroken(NodeContext node, DsdvState state, NodeId from, BrokenRoute broken)
    {
        if (state.Routes.Valid(broken.Destination) is not { } route)
        {
            return state;
        }

        if (route.Number.IsNewerThan(broken.Number))
        {
            return Announce(node, state, broken.Destination);
        }

        return Options.Withdrawal == WithdrawalRule.Anyone || route.NextHop == from
            ? Withdraw(node, state, node.Routes.HearError(broken.Destination, broken.Number), broken.Destination)
            : state;
    }

    /// <summary>
    /// A node that is reported broken, or that has forgotten its number in a reboot, outbids what it hears of itself.
    /// </summary>
    private DsdvState HearOwnNumber(NodeContext node, DsdvState state, SeqNo number) =>
        number.IsNewerThan(state.Routes.OwnNumber)
            ? Trigger(node, state with { Routes = node.Routes.RaiseOwnNumber(OwnNumberAfter(number)) })
            : state;

    /// <summary>
    /// Takes a table in which a route has just broken, and tells the neighbours without waiting for it to settle.
    /// </summary>
    private DsdvState Withdraw(NodeContext node, DsdvState state, RouteTable routes, NodeId destination)
    {
        node.CancelTimer(RouteTimer.For(destination));
        return Announce(node, state with { Routes = routes }, destination);
    }

    /// <summary>
    /// A new number often comes first by a longer path. Such a route is not advertised for twice the average settling
    /// time, and if one as short as before arrives meanwhile, there is no news.
    /// </summary>
    private DsdvState Damp(
        NodeContext node,
        DsdvState state,
        NodeId destination,
        int hopsBefore,
        int hops,
        SettlingTime settling
    )
    {
        bool isUnsettled = state.Unsettled[destination] > 0;
        int settledHops = isUnsettled ? state.Unsettled[destination] : hopsBefore;
        if (hops <= settledHops)
        {
            return hops < settledHops || Options.Trigger == TriggerRule.Number
                ? Trigger(node, Settle(node, state, destination))
                : Settle(node, state, destination);
        }

        if (isUnsettled)
        {
            return state;
        }

        node.Note("advertisement-delayed");
        node.SetTimer(SettlingTimer.For(destination), settling.Average * 2);
        return state with { Unsettled = state.Unsettled.Set(destination, settledHops) };
    }

    /// <summary>A new number closes the measurement for the one before it, which joins the average.</summary>
    private SettlingTime Measure(DsdvState state, NodeId destination, Route? before, Route route)
    {
        if (before is null)
        {
            return new(Options.SettlingTime, state.Ticks, state.Ticks);
        }

        var last = state.SettlingTimes[destination];
        if (before.IsValid && before.Number == route.Number)
        {
            return last with { BestAt = state.Ticks };
        }

        double weight = Options.SettlingWeight;
        var took = Options.Tick * (last.BestAt - last.FirstAt);
        var average = Duration.Seconds((weight * last.Average.TotalSeconds) + ((1 - weight) * took.TotalSeconds));
        return new(average, state.Ticks, state.Ticks);
    }

    private DsdvState Announce(NodeContext node, DsdvState state, NodeId destination)
    {
        state = state.Changed.Contains(destination) ? state : state with { Changed = state.Changed.Add(destination) };
        return Trigger(node, Settle(node, state, destination));
    }

    private static DsdvState Settle(NodeContext node, DsdvState state, NodeId destination)
    {
        if (state.Unsettled[destination] == 0)
        {
            return state;
        }

        node.CancelTimer(SettlingTimer.For(destination));
        return state with { Unsettled = state.Unsettled.Set(destination, 0) };
    }

    private DsdvState Trigger(NodeContext node, DsdvState state)
    {
        if (state.IsTriggered)
        {
            return state;
        }

        node.SetTimer(TriggerTimer.Only, Duration.Zero, jitter: Options.TriggerDelay);
        return state with { IsTriggered = true };
    }
}
