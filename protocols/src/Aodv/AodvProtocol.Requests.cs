namespace Manet.Protocols.Aodv;

// 6.5 and 6.6: a request is answered or sent on.
internal sealed partial class AodvProtocol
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
        if (origin == node.Id || !(isNew || IsShorter(state, request)))
        {
            return HearPreviousHop(node, state, from);
        }

        if (isNew)
        {
            node.SetTimer(SeenTimer.For(origin), options.PathDiscoveryTime);
            state = state with { Seen = state.Seen.Set(origin, seen.Add(request.Id)) };
        }

        state = WatchesByUse ? Watch(node, state, from, HelloTimeout) : state;
        var routes = state.Routes.AcceptReverse(from, request.Origin);
        var back = routes.Relay(request.Origin);
        state = HearPreviousHop(
            node,
            LearnReverseRoute(node, state, routes, from, request.Origin),
            from,
            stated: origin,
            isNewRequest: true
        );

        // 6.1: a request older than the entry that a break has left is stale, and no reply could return this way. Nor
        // can one be relayed whose number is exactly half way round from the entry's, and so neither older nor newer.
        return WayBack(state, origin) is null || back is null || state.Session.IsQuiet
            ? state
            : AnswerOrSendOn(node, state, from, request, back.Value);
    }

    private bool IsShorter(AodvState state, AodvRequest request) =>
        options.ShorterDuplicates
        && state.Routes.Valid(request.Origin.Destination) is { } back
        && back.Number == request.Origin.Number
        && request.Origin.Hops + 1 < back.Hops;

    private AodvState LearnReverseRoute(
        NodeContext node,
        AodvState state,
        RouteTable routes,
        NodeId from,
        Advertisement heard
    )
    {
        var origin = heard.Destination;
        if (options.InvalidReverse && state.Routes[origin] is { IsValid: false })
        {
            if (options.HoldDown is not null)
            {
                node.ExtendTimer(HoldDownTimer.For(origin), options.ReverseLifetime(heard.Hops + 1));
            }

            return state.With(routes.Invalidate(origin));
        }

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
        var known = state.Routes[request.Destination];
        if (request.Has(RequestMarks.Answered))
        {
            return SendOn(node, state, from, request, back);
        }

        if (request.Destination == node.Id)
        {
            state = AnswerAsDestination(node, state, request);
        }
        else if (options.SplitHorizon && known?.NextHop == from)
        {
            return state;
        }
        else if (
            known is { IsValid: true, IsConfirmed: true }
            && PendingTuple.Meets(known.Number, request.Wanted)
            && !request.Has(RequestMarks.DestinationOnly)
        )
        {
            state = AnswerFromTable(node, state, request, known, back);
        }
        else
        {
            return SendOn(node, state, from, request, back);
        }

        return options.ForwardAnswered
            ? SendOn(node, state, from, request with { Marks = request.Marks | RequestMarks.Answered }, back)
            : state;
    }

    /// <summary>6.1 and 6.6.1.</summary>
    private AodvState AnswerAsDestination(NodeContext node, AodvState state, AodvRequest request)
    {
        var own = state.Routes.OwnNumber;
        var wanted = request.Wanted ?? own;
        state = state.With(
            state.Routes.RaiseOwnNumber(
                options.OwnNumber switch
                {
                    OwnNumberRule.Max => wanted,
                    OwnNumberRule.IfNext => wanted == own.Next ? wanted : own,
                    _ => SeqNo.Newest(own, wanted).Next,
                }
            )
        );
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
        var (origin, destination) = (request.Origin.Destination, request.Destination);
        node.Note("intermediate-reply");
        state = Answer(
            node,
            state,
            state.Routes.Advertise(destination)!.Value,
            origin,
            request.Stamp,
            wantsAck: options.ReplyAck == AckRule.NextToDestination && known.Hops == 1
        );
        state = AddPrecursor(state, origin, known.NextHop);
        return request.Has(RequestMarks.Gratuitous) ? Answer(node, state, back, destination) : state;
    }

    /// <summary>
    /// 6.5: the request goes on with the newest number known for its destination, which the table does not take.
    /// </summary>
    private AodvState SendOn(NodeContext node, AodvState state, NodeId from, AodvRequest request, Advertisement back)
    {
        int strayed =
            request.Locality == 0 || state.Session.OnRouteTo.Contains(request.Destination) ? 0 : request.Strayed + 1;
        if (strayed > request.Locality)
        {
            node.Note("request-strayed");
            return state;
        }

        if (request.Ttl <= 1)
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
        if (Aggregates(request))
        {
            if (WaitsForAnother(state, request))
            {
                return Hold(node, state, from, request);
            }

            state = RecordSent(node, state, from, request);
        }

        Flood(node, state, request, ForwardingChance(state.Session));
        return state;
    }

    /// <summary>AODV_EXT: with n neighbours, 1 if n is at most d, else d * Cf / n.</summary>
    private double ForwardingChance(AodvSession session) =>
        options.DensityThreshold == 0 || session.Neighbours.Count <= options.DensityThreshold
            ? 1
            : options.DensityThreshold * options.DensityFactor / session.Neighbours.Count;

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
