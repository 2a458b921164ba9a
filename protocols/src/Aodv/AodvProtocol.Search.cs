namespace Manet.Protocols.Aodv;

// 6.3 and 6.4: a node looks for a route.
internal sealed partial class AodvProtocol
{
    protected override AodvState OnRouteWanted(NodeContext node, AodvState state, NodeId destination)
    {
        if (state.Session.Searches.TryGet(destination, out var search))
        {
            // An untimed search may never fire the retry timer, so a repeated request must not wait for it.
            return Ask(
                node,
                state,
                destination,
                search.Phase == SearchPhase.Resting ? FirstAttempt(state, destination) : search
            );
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

    private AodvState Discover(NodeContext node, AodvState state, NodeId destination) =>
        !state.Session.Searches.TryGet(destination, out var search) ? OnRouteWanted(node, state, destination)
        : search.Phase == SearchPhase.Due ? Retry(node, state, destination)
        : state;

    private static SeqNo? KnownNumber(AodvState state, NodeId destination) =>
        state.Routes[destination] is { HasNumber: true } known ? known.Number : null;

    private static AodvState Remember(AodvState state, NodeId destination, Search search) =>
        state.With(state.Session with { Searches = state.Session.Searches.Set(destination, search) });

    private static AodvState Remember(AodvState state, NodeId destination, Latency latency) =>
        state.With(state.Session with { Latencies = state.Session.Latencies.Set(destination, latency) });

    private Search FirstAttempt(AodvState state, NodeId destination) =>
        options.Search switch
        {
            SearchRule.Ring when state.Routes[destination] is null => Within(options.TtlStart),
            SearchRule.Ring
                when state.Routes[destination]!.Hops is var hops
                    && !(options.FloodIfFar && hops >= options.TtlThreshold) => Within(hops + options.TtlMargin),
            SearchRule.Localized when state.Session.OnRouteTo.Contains(destination) => new(options.NetDiameter)
            {
                Locality = options.Locality,
            },
            _ => new(options.NetDiameter),
        };

    private Search Within(int ttl) => new(Math.Min(ttl, options.NetDiameter));

    /// <summary>A wider ring, twice the locality, a flood, another flood; null when none is left.</summary>
    private Search? NextAttempt(Search last)
    {
        if (last.Ttl < options.NetDiameter)
        {
            int wider = last.Ttl + options.TtlIncrement;
            return last with { Ttl = wider > options.TtlThreshold ? options.NetDiameter : Within(wider).Ttl };
        }

        return last.Locality > 0 ? last with { Locality = last.Locality == options.Locality ? 2 * last.Locality : 0 }
            : last.Retries < options.RequestRetries ? last with { Retries = last.Retries + 1 }
            : null;
    }

    /// <summary>RING_TRAVERSAL_TIME, or NET_TRAVERSAL_TIME with its back-off.</summary>
    private Duration WaitFor(Search search, Duration? measuredPerHop)
    {
        long hops =
            search.Ttl < options.NetDiameter
                ? search.Ttl + options.TimeoutBuffer
                : options.NetDiameter
                    * (options.Backoff == BackoffRule.Exponential ? 1L << search.Retries : search.Retries + 1);
        return measuredPerHop is { } perHop
            ? Duration.Min(perHop * (2 * hops), Latency.Longest)
            : options.NodeTraversalTime * (2 * hops);
    }

    private static AodvState Count(NodeContext node, AodvState state, NodeId destination, Latency latency)
    {
        if (latency.Elapsed < Latency.Longest)
        {
            node.SetTimer(LatencyTimer.For(destination), latency.Step);
        }

        return Remember(state, destination, latency);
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

        node.SetTimer(RetryTimer.For(destination), WaitFor(search, state.Session.Latencies[destination].PerHop));
        state = Remember(state, destination, search with { Phase = SearchPhase.Waiting });
        return Originate(node, state, destination, KnownNumber(state, destination), search);
    }

    /// <summary>6.3: each request has the next RREQ ID and the originator's next sequence number.</summary>
    private AodvState Originate(NodeContext node, AodvState state, NodeId destination, SeqNo? wanted, Search search)
    {
        state = options.MeasuredWait
            ? Count(node, state, destination, state.Session.Latencies[destination].Restart())
            : state;
        var routes = state.Routes.RaiseOwnNumber(state.Routes.OwnNumber.Next);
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
        return Aggregates(request) ? RecordSent(node, state, node.Id, request) : state;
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
        if (search.Phase == SearchPhase.Resting)
        {
            state = state.With(state.Session with { Searches = state.Session.Searches.Remove(destination) });
            return state.Session.Buffer.Holds(destination) ? OnRouteWanted(node, state, destination) : state;
        }

        if (search.Phase == SearchPhase.Waiting && options.RetryPoll > Duration.Zero)
        {
            node.SetTimer(RetryTimer.For(destination), Duration.Zero, jitter: options.RetryPoll);
            return Remember(state, destination, search with { Phase = SearchPhase.Due });
        }

        if (search.IsRepair && options.LocalRepair != RepairRule.PastMidpoint)
        {
            // 6.12: a repair has one attempt, and then the break is reported after all.
            return Report(
                node,
                GiveUp(node, state, destination, "local-repair-failed"),
                [destination],
                isFirstToKnow: true
            );
        }

        if (NextAttempt(search) is { } next)
        {
            return Ask(node, state, destination, next);
        }

        state = GiveUp(node, state, destination, "discovery-failed");
        if (options.RestAfterFailure is not { } rest)
        {
            return state;
        }

        node.SetTimer(RetryTimer.For(destination), rest);
        return Remember(state, destination, new Search { Phase = SearchPhase.Resting });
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
            bool waits = options.ReleaseGap > Duration.Zero;
            state = waits
                ? state.With(state.Session with { Leaving = state.Session.Leaving.Add(packet) })
                : Forward(node, state, NodeId.None, packet);
            if (state.Session.Leaving.Count == 1)
            {
                node.SetTimer(ReleaseTimer.Only, Duration.Zero);
            }
        }

        return search.IsRepair ? FinishRepair(node, state, destination, search) : state;
    }

    private AodvState Release(NodeContext node, AodvState state)
    {
        var leaving = state.Session.Leaving;
        if (leaving.Count > 1)
        {
            node.SetTimer(ReleaseTimer.Only, options.ReleaseGap);
        }

        return OnPacket(node, state.With(state.Session with { Leaving = leaving[1..] }), NodeId.None, leaving[0]);
    }
}
