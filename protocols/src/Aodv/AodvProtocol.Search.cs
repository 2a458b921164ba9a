namespace Manet.Protocols.Aodv;

// 6.3 and 6.4: a node looks for a route.
public partial class AodvProtocol
{
    /// <inheritdoc/>
    protected override AodvState OnRouteWanted(NodeContext node, AodvState state, NodeId destination)
    {
        if (state.Session.Searches.TryGet(destination, out var search))
        {
            // An untimed search may never fire the retry timer, so a repeated request must not wait for it.
            var attempt = search.Phase == SearchPhase.Resting ? FirstAttempt(state, destination) : search;
            return Ask(node, state, destination, attempt);
        }

        node.Note(state.Routes[destination] is null ? "route-discovery" : "route-rediscovery");
        return Ask(node, state, destination, FirstAttempt(state, destination));
    }

    /// <summary>
    /// 6.4: a ring, like a localized query, is not yet the whole network. A postponed request has gone nowhere.
    /// </summary>
    protected override bool IsWidening(AodvState state, NodeId destination) =>
        state.Session.Searches.TryGet(destination, out var search)
        && search is { IsRepair: false, Phase: not SearchPhase.Resting }
        && (search.Ttl < options.NetDiameter || search.Locality > 0 || search.Phase == SearchPhase.Postponed);

    private AodvState Discover(NodeContext node, AodvState state, NodeId destination)
    {
        if (!state.Session.Searches.TryGet(destination, out var search))
        {
            return OnRouteWanted(node, state, destination);
        }

        return search.Phase == SearchPhase.Due ? Retry(node, state, destination) : state;
    }

    private static SeqNo? KnownNumber(AodvState state, NodeId destination) =>
        state.Routes[destination] is { HasNumber: true } known ? known.Number : null;

    private static AodvState Remember(AodvState state, NodeId destination, Search search) =>
        state.With(state.Session with { Searches = state.Session.Searches.Set(destination, search) });

    private Search FirstAttempt(AodvState state, NodeId destination)
    {
        int ttl = Math.Max(1, FirstTtl(state.Routes[destination]?.Hops));
        return Within(ttl) with { Locality = FirstLocality(state, destination) };
    }

    private Search Within(int ttl) => new(Math.Min(ttl, options.NetDiameter));

    /// <summary>A wider ring, twice the locality, a flood, another flood; null when none is left.</summary>
    private Search? NextAttempt(Search last)
    {
        if (last.Ttl < options.NetDiameter)
        {
            return last with { Ttl = Math.Clamp(NextTtl(last.Ttl), last.Ttl + 1, options.NetDiameter) };
        }

        if (last.Locality > 0)
        {
            return last with { Locality = NextLocality(last.Locality) };
        }

        return last.Retries < options.RequestRetries ? last with { Retries = last.Retries + 1 } : null;
    }

    /// <summary>RING_TRAVERSAL_TIME, or NET_TRAVERSAL_TIME with its back-off.</summary>
    private Duration WaitFor(AodvState state, NodeId destination, Search search)
    {
        long backoff = options.Backoff == BackoffRule.Exponential ? 1L << search.Retries : search.Retries + 1;
        long hops =
            search.Ttl < options.NetDiameter ? search.Ttl + options.TimeoutBuffer : options.NetDiameter * backoff;
        return MeasuredWait(state, destination, 2 * hops) ?? (options.NodeTraversalTime * (2 * hops));
    }

    private bool MayAsk(AodvSession session) =>
        !session.IsQuiet && (options.RequestRateLimit == 0 || session.Requests < options.RequestRateLimit);

    private AodvState Ask(NodeContext node, AodvState state, NodeId destination, Search search)
    {
        if (!MayAsk(state.Session))
        {
            node.CancelTimer(RetryTimer.For(destination));
            return Remember(state, destination, search with { Phase = SearchPhase.Postponed });
        }

        node.SetTimer(RetryTimer.For(destination), WaitFor(state, destination, search));
        state = Remember(state, destination, search with { Phase = SearchPhase.Waiting });
        return Originate(node, state, destination, KnownNumber(state, destination), search);
    }

    /// <summary>6.3: each request has the next RREQ ID and the originator's next sequence number.</summary>
    private AodvState Originate(NodeContext node, AodvState state, NodeId destination, SeqNo? wanted, Search search)
    {
        state = StartMeasuring(node, state, destination);
        var routes = node.Routes.RaiseOwnNumber(state.Routes.OwnNumber.Next);
        var session = state.Session with { LastRequestId = state.Session.LastRequestId.Next };
        if (options.RequestRateLimit > 0)
        {
            OpenRateWindow(node, session);
            session = session with { Requests = session.Requests + 1 };
        }

        var request = new AodvRequest(session.LastRequestId, routes.AdvertiseSelf(), destination, wanted, search.Ttl)
        {
            Marks =
                (options.Gratuitous ? RequestMarks.Gratuitous : 0)
                | (options.DestinationOnly ? RequestMarks.DestinationOnly : 0),
            Locality = search.Locality,
            Stamp = session.Latencies[destination].Stamp,
        };
        state = state with { Routes = routes, Session = session };
        Flood(node, state, request, chance: 1);
        return RecordSent(node, state, node.Id, request);
    }

    private AodvState SendPostponed(NodeContext node, AodvState state)
    {
        foreach (var (destination, search) in state.Session.Searches)
        {
            state = search.Phase == SearchPhase.Postponed ? Ask(node, state, destination, search) : state;
        }

        return state;
    }

    private AodvState Retry(NodeContext node, AodvState state, NodeId destination)
    {
        var search = state.Session.Searches[destination];
        if ((EndRest(node, state, destination, search) ?? AwaitPoll(node, state, destination, search)) is { } deferred)
        {
            return deferred;
        }

        if (search.IsRepair && !RepairsSilently)
        {
            // 6.12: a repair has one attempt, and then the break is reported after all.
            state = GiveUp(node, state, destination, "local-repair-failed");
            return Report(node, state, [destination], isFirstToKnow: true);
        }

        if (NextAttempt(search) is { } next)
        {
            return Ask(node, state, destination, next);
        }

        state = GiveUp(node, state, destination, "discovery-failed");
        return Rest(node, state, destination);
    }

    private static AodvState GiveUp(NodeContext node, AodvState state, NodeId destination, string note)
    {
        node.Note(note);
        node.CancelTimer(RetryTimer.For(destination));
        return state.With(
            state.Session with
            {
                Searches = state.Session.Searches.Remove(destination),
                Buffer = state.Session.Buffer.GiveUp(node, destination),
            }
        );
    }

    /// <summary>6.2: a new route carries the packets that waited for it, whichever message brought it.</summary>
    private AodvState EndSearch(NodeContext node, AodvState state, NodeId destination, Search search)
    {
        node.CancelTimer(RetryTimer.For(destination));
        var buffer = state.Session.Buffer.Take(node, destination, out var packets);
        state = state.With(
            state.Session with
            {
                Searches = state.Session.Searches.Remove(destination),
                Buffer = buffer,
            }
        );
        foreach (var packet in packets)
        {
            state = ReleaseLater(node, state, packet) ?? Forward(node, state, NodeId.None, packet);
        }

        return search.IsRepair ? FinishRepair(node, state, destination, search) : state;
    }
}
