namespace Manet.Protocols.Aodv;

// 6.5 and 6.6: a request is answered or sent on.
public partial class AodvProtocol
{
    /// <summary>6.5.</summary>
    private AodvState ProcessRequest(NodeContext node, AodvState state, NodeId from, AodvRequest request)
    {
        if (options.Blacklist && state.Session.Blacklist.Contains(from))
        {
            return state;
        }

        var origin = request.Origin.Destination;
        var seen = state.Seen[origin];
        bool isNew = !seen.Contains(request.Id);
        if (origin == node.Id || !(isNew || IsShorterDuplicate(state, request)))
        {
            return HearPreviousHop(node, state, from);
        }

        if (isNew)
        {
            node.SetTimer(SeenTimer.For(origin), options.PathDiscoveryTime);
            state = state with { Seen = state.Seen.Set(origin, seen.Add(request.Id)) };
        }

        state = WatchRequestSender(node, state, from);
        state = options.PreviousHopFirst ? HearPreviousHop(node, state, from, isNewRequest: true) : state;
        var routes = node.Routes.AcceptReverse(request.Origin);
        var back = routes.Relay(request.Origin);
        state = KeepReverseRouteInvalid(node, state, request.Origin)
            ?? LearnReverseRoute(node, state, routes, from, request.Origin);
        state = options.PreviousHopFirst
            ? state
            : HearPreviousHop(node, state, from, stated: origin, isNewRequest: true);
        if (state.Session.IsQuiet)
        {
            // 6.13: a request carries the newest number that is known for its destination.
            bool recallsOwnNumber = request.Destination == node.Id && request.Wanted is not null;
            return recallsOwnNumber ? state.With(node.Routes.RaiseOwnNumber(request.Wanted!.Value)) : state;
        }

        // 6.1: a request older than the entry that a break has left is stale, and no reply could return this way. Nor
        // can one be relayed whose number is exactly half way round from the entry's, and so neither older nor newer.
        return WayBack(state, origin) is null || back is null
            ? state
            : AnswerOrSendOn(node, state, from, request, back.Value);
    }

    private AodvState LearnReverseRoute(
        NodeContext node,
        AodvState state,
        RouteTable routes,
        NodeId from,
        Advertisement heard
    )
    {
        var origin = heard.Destination;
        if (options.Refresh == RefreshRule.Forward ? StandsOn(routes, from, heard) : routes.Valid(origin) is not null)
        {
            node.ExtendTimer(RouteTimer.For(origin), options.ReverseLifetime(heard.Hops + 1));
            return Activate(node, state, routes, origin);
        }

        return state;
    }

    /// <summary>6.6. <paramref name="back"/> is the originator's advertisement, one hop longer.</summary>
    private AodvState AnswerOrSendOn(
        NodeContext node,
        AodvState state,
        NodeId from,
        AodvRequest request,
        Advertisement back
    )
    {
        var destination = request.Destination;
        if (request.Has(RequestMarks.Answered))
        {
            return SendOn(node, state, from, request, back);
        }

        if (destination == node.Id)
        {
            state = AnswerAsDestination(node, state, request);
        }
        else if (IsAcrossSplitHorizon(state, from, destination))
        {
            return state;
        }
        else if (
            state.Routes.Valid(destination) is { IsConfirmed: true } known
            && CanAnswer(request, state.Routes.Advertise(destination)!.Value)
        )
        {
            state = AnswerFromTable(node, state, request, known, back);
        }
        else
        {
            return SendOn(node, state, from, request, back);
        }

        return SendOnAnswered(node, state, from, request, back);
    }

    /// <summary>6.1 and 6.6.1.</summary>
    private AodvState AnswerAsDestination(NodeContext node, AodvState state, AodvRequest request)
    {
        var own = state.Routes.OwnNumber;
        var wanted = request.Wanted ?? own;
        var raised = options.OwnNumber switch
        {
            OwnNumberRule.Max => wanted,
            OwnNumberRule.IfNext => wanted == own.Next ? wanted : own,
            _ => SeqNo.Newest(own, wanted).Next,
        };
        state = state.With(node.Routes.RaiseOwnNumber(raised));
        return Answer(node, state, state.Routes.AdvertiseSelf(), request.Origin.Destination, request.Stamp);
    }

    /// <summary>6.6.2 and 6.6.3.</summary>
    private AodvState AnswerFromTable(
        NodeContext node,
        AodvState state,
        AodvRequest request,
        Route known,
        Advertisement back
    )
    {
        var origin = request.Origin.Destination;
        var destination = request.Destination;
        var route = state.Routes.Advertise(destination)!.Value;
        node.Note("intermediate-reply");
        state = Answer(node, state, route, origin, request.Stamp, WantsAckForAnswer(known));
        state = AddPrecursor(node, state, origin, known.NextHop);
        return request.Has(RequestMarks.Gratuitous) ? Answer(node, state, back, destination) : state;
    }

    /// <summary>
    /// 6.5: the request goes on with the newest number known for its destination, which the table does not take.
    /// </summary>
    private AodvState SendOn(NodeContext node, AodvState state, NodeId from, AodvRequest request, Advertisement back)
    {
        if (CountStrayedHops(node, state, request) is not { } strayed || request.Ttl <= 1)
        {
            return state;
        }

        var known = KnownNumber(state, request.Destination);
        request = request with
        {
            Origin = back,
            Wanted = PendingTuple.Meets(known, request.Wanted) ? known : request.Wanted,
            Ttl = request.Ttl - 1,
            Strayed = strayed,
        };
        double chance = ForwardingChance(request, state.Session.Neighbours.Count);
        if (chance <= 0)
        {
            return state;
        }

        if (WaitsForAnother(state, request))
        {
            return Hold(node, state, from, request);
        }

        state = RecordSent(node, state, from, request);
        Flood(node, state, request, chance);
        return state;
    }

    /// <summary>6.9: a broadcast stands in for a hello, unless chance may withhold it.</summary>
    private void Flood(NodeContext node, AodvState state, AodvRequest request, double chance)
    {
        node.Broadcast(request, options.Jitter, chance);
        if (chance >= 1 && (options.Hellos == HelloPolicy.Always || state.Session.IsActive))
        {
            node.SetTimer(HelloTimer.Only, options.HelloInterval);
        }
    }
}
