namespace Manet.Protocols.Babel;

// RFC 8966, 3.8: route requests and seqno requests.
internal partial class BabelProtocol
{
    private const int MostResends = 3;

    /// <summary>3.8.1.1. Answers are multicast, and the urgent timer limits the rate of dumps.</summary>
    private BabelState OnRouteRequest(NodeContext node, BabelState state, RouteRequest request) =>
        request.Prefix.IsNone
            ? Schedule(node, state, Urgent.Dump)
            : Schedule(node, state, Urgent.None, [request.Prefix]);

    /// <summary>3.8.1.2.</summary>
    private BabelState OnSeqnoRequest(NodeContext node, BabelState state, NodeId from, SeqnoRequest request)
    {
        var prefix = request.Prefix;
        if (prefix == node.Id)
        {
            if (request.Number.IsNewerThan(SeqNo16.Of(Table(node).OwnNumber)))
            {
                node.Note("number-raised");
                RaiseOwnNumber(node);
            }

            return Schedule(node, state, Urgent.None, [prefix]);
        }

        if (EntryFor(node, prefix).Selected is not { } route)
        {
            return state;
        }

        return request.Number.IsNewerThan(route.Heard.Number)
            ? ForwardRequest(node, state, from, request)
            : Schedule(node, state, Urgent.None, [prefix]);
    }

    /// <summary>3.8.1.2: to one next hop that is not the requester, a feasible one if there is any.</summary>
    private BabelState ForwardRequest(NodeContext node, BabelState state, NodeId from, SeqnoRequest request)
    {
        if (request.HopCount < 2 || IsRedundant(state, request))
        {
            return state;
        }

        var entry = EntryFor(node, request.Prefix);
        var next = entry
            .Routes.Where(route => route.Key != from && route.Value.Extended is not null)
            .OrderBy(route => (route.Key != entry.NextHop, !route.Value.IsPermitted, route.Value.Extended?.Metric))
            .Select(route => route.Key)
            .FirstOrDefault(NodeId.None);
        if (next.IsNone)
        {
            return state;
        }

        node.Note("request-forwarded");
        return SendRequest(node, state, next, request with { HopCount = (byte)(request.HopCount - 1) }, resends: 0);
    }

    /// <summary>3.8.2.1 and 3.8.2.2: asks a neighbour, or all, for the number after the source table's.</summary>
    private BabelState RequestNumber(NodeContext node, BabelState state, NodeId prefix, NodeId to, int resends)
    {
        if (!Options.SeqnoRequests || EntryFor(node, prefix).Summary is not { } distance)
        {
            return state;
        }

        // A starving node must ask, whatever it has sent before.
        var request = new SeqnoRequest(prefix, distance.Number.Next);
        return !to.IsNone && IsRedundant(state, request) ? state : SendRequest(node, state, to, request, resends);
    }

    /// <summary>3.8.2.1 and appendix B: a starving node asks again, and waits twice as long each time.</summary>
    private BabelState OnRequestTimeout(NodeContext node, BabelState state, NodeId prefix)
    {
        int resends = state.Requests[prefix].ResendsLeft;
        state = state.WithoutRequest(prefix);
        if (resends == 0 || !IsStarving(node, prefix))
        {
            return state;
        }

        state = RequestNumber(node, state, prefix, NodeId.None, resends - 1);
        if (state.Requests.Contains(prefix))
        {
            node.SetTimer(RequestTimer.For(prefix), Options.RequestTimeout * (2 << (MostResends - resends)));
        }

        return state;
    }

    /// <summary>3.8.2.3: a selected route that is about to expire is asked for.</summary>
    private BabelState Refresh(NodeContext node, BabelState state, NodeId prefix)
    {
        Send(node, Table(node).NextHop(prefix), new RouteRequest(prefix));
        return state;
    }

    private static bool IsRedundant(BabelState state, SeqnoRequest request) =>
        state.Requests.TryGet(request.Prefix, out var pending) && !request.Number.IsNewerThan(pending.Number);

    /// <summary>Whether the node has no feasible route, and an unfeasible one.</summary>
    private bool IsStarving(NodeContext node, NodeId prefix) =>
        EntryFor(node, prefix) is { NextHop.IsNone: true } entry
        && entry.Routes.Any(route => route.Value.Extended is not null);

    private BabelState SendRequest(NodeContext node, BabelState state, NodeId to, SeqnoRequest request, int resends)
    {
        Send(node, to, request);
        var prefix = request.Prefix;
        var pending = new PendingRequest(request.Number, resends);
        node.SetTimer(RequestTimer.For(prefix), Options.RequestTimeout);
        bool isAnswered = EntryFor(node, prefix).Selected?.Extended is { } route && pending.IsAnsweredBy(route);
        return state with
        {
            Requests = state.Requests.Set(prefix, pending),
            Answered = isAnswered ? state.Answered.Add(prefix) : state.Answered.Remove(prefix),
        };
    }
}
