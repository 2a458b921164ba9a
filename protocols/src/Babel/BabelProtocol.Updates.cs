using Manet.Protocols.Rules;

namespace Manet.Protocols.Babel;

// RFC 8966, 3.5 to 3.7: taking updates, and sending them. The table selects the feasible route of least metric (3.6).
internal partial class BabelProtocol
{
    /// <summary>3.5.3. An unfeasible update is kept, and unselects its route.</summary>
    private BabelState OnUpdate(NodeContext node, BabelState state, NodeId from, Update update)
    {
        var prefix = update.Route.Destination;
        bool wasSelected = EntryFor(node, prefix).NextHop == from;
        if (!Hear(node, update.Route, CostTo(node, state, from)))
        {
            return state;
        }

        var entry = EntryFor(node, prefix);
        if (entry.NextHop == from)
        {
            node.SetTimer(RefreshTimer.For(prefix), update.Interval * 3);
        }

        // 3.8.2.2. Where that was the last feasible route, the request goes to all neighbours instead.
        bool isWanted =
            entry.Routes[from] is { IsPermitted: false, Extended: { } offered }
            && (
                entry.Selected?.Extended is { } selected
                    ? wasSelected || offered.Metric < selected.Metric
                    : !wasSelected
            );
        return isWanted ? RequestNumber(node, state, prefix, from, resends: 0) : state;
    }

    /// <summary>3.5.3 and 4.6.9.</summary>
    private BabelState OnRetraction(NodeContext node, BabelState state, NodeId from, Retraction retraction)
    {
        if (retraction.Prefix.IsNone)
        {
            RetractAll(node, from);
        }
        else
        {
            Retract(node, retraction.Prefix, from);
        }

        return state;
    }

    /// <summary>3.6: triggered updates and requests follow from what the step has changed.</summary>
    private BabelState AfterSelection(NodeContext node, BabelState state)
    {
        var before = TableBefore(node);
        var after = Table(node);
        if (after.Entries.IsSameAs(before.Entries))
        {
            return state;
        }

        foreach (var prefix in after.DifferencesFrom(before).Union(state.Answered))
        {
            if (after[prefix].Selected?.Extended is { } route)
            {
                state = OnSelected(node, state, prefix, before[prefix].Selected?.Extended, route);
            }
            else if (!before.NextHop(prefix).IsNone)
            {
                state = OnLost(node, state, prefix);
            }
        }

        return state;
    }

    /// <summary>
    /// 3.7.2 and 3.8.1.2: an update is triggered by a new route, by the answer to a request, and by a change of metric
    /// that is significant, which here is a whole hop's.
    /// </summary>
    private BabelState OnSelected(
        NodeContext node,
        BabelState state,
        NodeId prefix,
        BabelDistance? old,
        BabelDistance route
    )
    {
        bool isAnswer = state.Requests.TryGet(prefix, out var request) && request.IsAnsweredBy(route);
        if (isAnswer)
        {
            node.Note("request-answered-with-new-number");
            node.CancelTimer(RequestTimer.For(prefix));
            state = state.WithoutRequest(prefix);
        }

        if (state.Held.Contains(prefix))
        {
            node.CancelTimer(HoldTimer.For(prefix));
            state = state with { Held = state.Held.Remove(prefix) };
        }

        bool isNews = old is not { } earlier || Math.Abs(route.Metric - earlier.Metric) >= Options.NominalCost;
        return isAnswer || isNews ? Schedule(node, state, Urgent.None, [prefix]) : state;
    }

    /// <summary>3.5.4, 3.7.2 and 3.8.2.1: the prefix is retracted and held, and a new number is asked for.</summary>
    private BabelState OnLost(NodeContext node, BabelState state, NodeId prefix)
    {
        node.Note("route-retracted");
        node.CancelTimer(RefreshTimer.For(prefix));
        node.SetTimer(HoldTimer.For(prefix), Options.RouteExpiry);
        state = Schedule(node, state with { Held = state.Held.Add(prefix) }, Urgent.None, [prefix]);
        return IsStarving(node, prefix) ? RequestNumber(node, state, prefix, NodeId.None, MostResends) : state;
    }

    /// <summary>3.7.1.</summary>
    private BabelState SendPeriodicUpdate(NodeContext node, BabelState state)
    {
        SetPeriodic(node, UpdateTimer, Options.UpdateInterval);
        Send(node, NodeId.None, Updates(node, Advertised(node, state)));
        return state;
    }

    /// <summary>3.7.2: a triggered update is repeated, since nothing acknowledges it.</summary>
    private BabelState AwaitCopies(NodeContext node, BabelState state, NodeSet sent)
    {
        if (Options.Copies == 1 || sent.IsEmpty)
        {
            return state;
        }

        node.SetTimer(CopyTimer.Only, Options.UrgentTimeout, Options.UrgentTimeout);
        return state with
        {
            CopiesLeft = sent.Aggregate(state.CopiesLeft, (left, prefix) => left.Set(prefix, Options.Copies - 1)),
        };
    }

    private BabelState SendCopies(NodeContext node, BabelState state)
    {
        Send(node, NodeId.None, Updates(node, state.CopiesLeft.Keys));
        NodeMap<int> left = default;
        foreach (var (prefix, copies) in state.CopiesLeft)
        {
            left = copies > 1 ? left.Set(prefix, copies - 1) : left;
        }

        if (!left.IsEmpty)
        {
            node.SetTimer(CopyTimer.Only, Options.UrgentTimeout, Options.UrgentTimeout);
        }

        return state with
        {
            CopiesLeft = left,
        };
    }

    /// <summary>
    /// 3.7: the node's own prefix, those of its selected routes, and those that it has lately retracted.
    /// </summary>
    private NodeSet Advertised(NodeContext node, BabelState state) =>
        [node.Id, .. Table(node).Hops.Select(route => route.Key), .. state.Held];

    /// <summary>3.7 and 3.7.3. A wireless link is not transitive, so there is no split horizon (3.7.4).</summary>
    private List<Tlv> Updates(NodeContext node, NodeSet prefixes)
    {
        List<Tlv> updates = [];
        foreach (var prefix in prefixes)
        {
            updates.Add(
                (prefix == node.Id ? AdvertiseSelf(node) : Advertise(node, prefix)) is { } route
                    ? new Update(route, Options.UpdateInterval)
                    : new Retraction(prefix, Options.UpdateInterval)
            );
        }

        return updates;
    }
}
