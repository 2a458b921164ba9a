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
        var unsettled = state.Unsettled.ToBuilder();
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
                || routes.Advertise(destination) is not { } route
                || (route.Number, route.Hops) != (heard.Number, heard.Hops + 1)
            )
            {
                continue;
            }

            node.SetTimer(RouteTimer.For(destination), Options.HoldTime);
            var before = earlier.Advertise(destination);
            if (before == route && earlier.NextHop(destination) == from)
            {
                continue;
            }

            var settling =
                before is null && earlier[destination] is null
                    ? new(Options.SettlingTime, state.Ticks, state.Ticks)
                    : Measure(state, destination, isNewNumber: before?.Number != route.Number);
            settlingTimes.Set(destination, settling);
            changed[changes++] = destination;
            if (before is not { Hops: var hopsBefore })
            {
                state = Trigger(node, Release(node, state, destination, from));
            }
            else if (Damp(node, unsettled, destination, hopsBefore, route.Hops, settling))
            {
                state = Trigger(node, state);
            }
        }

        return changes == 0
            ? state
            : state with
            {
                Changed = state.Changed.Union(NodeSet.Create(changed[..changes])),
                SettlingTimes = settlingTimes.ToArray(),
                Unsettled = unsettled.ToArray(),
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
    /// time, and if one as short as before arrives meanwhile, there is no news. True if there is news.
    /// </summary>
    private bool Damp(
        NodeContext node,
        NodeArray<int>.Builder unsettled,
        NodeId destination,
        int hopsBefore,
        int hops,
        SettlingTime settling
    )
    {
        bool isUnsettled = unsettled[destination] > 0;
        int settledHops = isUnsettled ? unsettled[destination] : hopsBefore;
        if (isUnsettled && hops <= settledHops)
        {
            node.CancelTimer(SettlingTimer.For(destination));
            unsettled.Set(destination, 0);
        }
        else if (!isUnsettled && hops > settledHops)
        {
            node.Note("advertisement-delayed");
            node.SetTimer(SettlingTimer.For(destination), settling.Average * 2);
            unsettled.Set(destination, settledHops);
        }

        return hops < settledHops || (hops == settledHops && Options.Trigger == TriggerRule.Number);
    }

    /// <summary>A new number closes the measurement for the one before it, which joins the average.</summary>
    private SettlingTime Measure(DsdvState state, NodeId destination, bool isNewNumber)
    {
        var last = state.SettlingTimes[destination];
        if (!isNewNumber)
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
        if (state.Unsettled[destination] > 0)
        {
            node.CancelTimer(SettlingTimer.For(destination));
            state = state with { Unsettled = state.Unsettled.Set(destination, 0) };
        }

        return Trigger(node, state);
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
