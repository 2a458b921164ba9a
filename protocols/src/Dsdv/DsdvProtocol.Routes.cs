namespace Manet.Protocols.Dsdv;

// What a node does with each entry of an update, and when it passes the news on.
internal partial class DsdvProtocol
{
    /// <summary>A better route is used at once, whenever it may be advertised.</summary>
    private DsdvState HearRoute(NodeContext node, DsdvState state, NodeId from, Advertisement heard)
    {
        var destination = heard.Destination;
        var routes = node.Routes.Accept(heard);

        // Only the word that a route stands on keeps it alive. Were the hops not compared, a loop left by a reboot
        // would never expire.
        if (
            routes.Valid(destination) is not { } route
            || (route.NextHop, route.Number, route.Hops) != (from, heard.Number, heard.Hops + 1)
        )
        {
            return state;
        }

        node.SetTimer(RouteTimer.For(destination), Options.HoldTime);
        if (ReferenceEquals(routes, state.Routes))
        {
            return state;
        }

        var before = state.Routes.Valid(destination);
        var settling = Measure(state, destination, isNewNumber: before?.Number != route.Number);
        state = state with
        {
            Routes = routes,
            Changed = state.Changed.Add(destination),
            SettlingTimes = state.SettlingTimes.Set(destination, settling),
        };
        return before is null
            ? Trigger(node, state with { Buffer = state.Buffer.Forward(node, destination, from) })
            : Damp(node, state, destination, before.Hops, route.Hops);
    }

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
    private DsdvState Damp(NodeContext node, DsdvState state, NodeId destination, int hopsBefore, int hops)
    {
        bool isUnsettled = state.Unsettled.TryGet(destination, out int settledHops);
        settledHops = isUnsettled ? settledHops : hopsBefore;
        if (hops <= settledHops)
        {
            return hops < settledHops || Options.Trigger == TriggerRule.Number
                ? Announce(node, state, destination)
                : Settle(node, state, destination);
        }

        if (isUnsettled)
        {
            return state;
        }

        node.Note("advertisement-delayed");
        node.SetTimer(SettlingTimer.For(destination), state.SettlingTimes[destination]!.Average * 2);
        return state with { Unsettled = state.Unsettled.Set(destination, settledHops) };
    }

    /// <summary>A new number closes the measurement for the one before it, which joins the average.</summary>
    private SettlingTime Measure(DsdvState state, NodeId destination, bool isNewNumber)
    {
        if (state.SettlingTimes[destination] is not { } last)
        {
            return new(Options.SettlingTime, state.Ticks, state.Ticks);
        }

        if (!isNewNumber)
        {
            return last with { BestAt = state.Ticks };
        }

        double weight = Options.SettlingWeight;
        var took = Options.Tick * (last.BestAt - last.FirstAt);
        var average = Duration.Seconds((weight * last.Average.TotalSeconds) + ((1 - weight) * took.TotalSeconds));
        return new(average, state.Ticks, state.Ticks);
    }

    private DsdvState Announce(NodeContext node, DsdvState state, NodeId destination) =>
        Trigger(node, Settle(node, state, destination) with { Changed = state.Changed.Add(destination) });

    private static DsdvState Settle(NodeContext node, DsdvState state, NodeId destination)
    {
        if (!state.Unsettled.Contains(destination))
        {
            return state;
        }

        node.CancelTimer(SettlingTimer.For(destination));
        return state with { Unsettled = state.Unsettled.Remove(destination) };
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
