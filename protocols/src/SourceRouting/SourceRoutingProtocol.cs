namespace Manet.Protocols.SourceRouting;

/// <summary>
/// What DSR and CBRP do alike: cache paths, buffer packets, ask with back-off, forward by the header and report broken
/// links. Sections are those of RFC 4728.
/// </summary>
internal abstract class SourceRoutingProtocol<TState>(SourceRoutingOptions options) : Protocol<TState>
    where TState : SourceRoutingState, IEquatable<TState>
{
    private static readonly TimerKind RetryTimer = new("retry", TimerRole.Retry);

    public override IEnumerable<Property> OwnProperties =>
        [SourceRoutingProperties.SourceRoutes, SourceRoutingProperties.NoRevisit];

    /// <summary>
    /// Sends a request with the id <see cref="SourceRoutingState.LastRequestId"/> through the whole network.
    /// </summary>
    protected abstract TState SendRequest(NodeContext node, TState state, NodeId target);

    /// <summary>The route for a packet that starts here, or an empty one.</summary>
    protected virtual ValueList<NodeId> ChooseRoute(NodeContext node, TState state, NodeId destination) =>
        state.Cache.Use(node, destination, options.RouteCacheTimeout);

    /// <summary>8.1.3: the header with which a packet takes a route that starts here.</summary>
    protected virtual SourceRoute RouteFor(NodeContext node, DataPacket packet, ValueList<NodeId> path) => new(path);

    /// <summary>8.1.5: sends a packet on the hop that its route has reached.</summary>
    protected virtual void Forward(NodeContext node, TState state, DataPacket packet, SourceRoute route) =>
        node.Forward(route.Addressee, packet with { Header = route });

    /// <summary>
    /// 8.1.1 and 8.1.4: a source sends by its cache or waits for a route; any other node learns from the header and
    /// obeys it.
    /// </summary>
    protected override TState OnPacket(NodeContext node, TState state, NodeId from, DataPacket packet)
    {
        if (packet.Header is not SourceRoute route)
        {
            return Originate(node, state, packet);
        }

        if (route.IsAtEnd)
        {
            node.Deliver(packet);
        }
        else
        {
            Forward(node, state, packet, route.Next);
        }

        return Learn(node, state.Reported.IsEmpty ? state : state with { Reported = default }, route);
    }

    protected override TState OnRouteWanted(NodeContext node, TState state, NodeId destination) =>
        Flood(node, state, destination, earlier: 0);

    protected override TState OnTimer(NodeContext node, TState state, TimerId timer)
    {
        if (timer.Kind == RouteCache.Timer)
        {
            return state with { Cache = state.Cache.Expire(timer) };
        }

        if (timer.Kind == RetryTimer)
        {
            return EndWait(node, state, timer.Subject);
        }

        // 8.2: a discovery ends with the last packet that waits for it.
        var buffer = state.Buffer.Expire(node, timer);
        foreach (var (target, _) in state.Floods)
        {
            if (state.Buffer.Holds(target) && !buffer.Holds(target))
            {
                state = Abandon(node, state, target, isWaiting: true);
            }
        }

        return state with
        {
            Buffer = buffer,
        };
    }

    protected override TState OnNeighbourLost(NodeContext node, TState state, NodeId neighbour) =>
        Forget(node, state, new Link(node.Id, neighbour));

    protected override Forwarding Routes(TState state) => NextHops.Empty;

    protected override IEnumerable<ValueList<NodeId>> SourceRoutes(TState state) => state.Cache.Paths;

    protected override bool HasRoute(TState state, NodeId destination) => state.Cache.Reaches(destination);

    protected override IEnumerable<DataPacket> Buffered(TState state) => state.Buffer.Packets;

    protected override IEnumerable<StateRow> Describe(TState state, NodeNames names) =>
        [
            .. state.Cache.Describe(names),
            .. state.Floods.Select(asking => new StateRow("floods", names[asking.Key], $"{asking.Value}")),
            .. state.BackOffs.Select(kept => new StateRow(
                "back-off",
                names[kept.Key],
                $"{kept.Value.Doublings}{(kept.Value.IsWaiting ? ", waiting" : "")}"
            )),
            .. state.Buffer.Describe(names),
        ];

    /// <summary>8.1.1, for a packet with no route yet, or one whose route has failed here.</summary>
    protected TState Originate(NodeContext node, TState state, DataPacket packet)
    {
        var destination = packet.Destination;
        if (ChooseRoute(node, state, destination) is { IsEmpty: false } path)
        {
            Forward(node, state, packet, RouteFor(node, packet, path));
            return state;
        }

        state = state with { Buffer = state.Buffer.Add(node, packet, options.BufferPackets, options.BufferTimeout) };
        if (state.Floods.Contains(destination))
        {
            return state;
        }

        if (!state.BackOffs.TryGet(destination, out var backOff))
        {
            return OnRouteWanted(node, state, destination);
        }

        // 8.2: no discovery starts before the back-off permits it.
        return backOff.IsWaiting
            ? state with
            {
                Floods = state.Floods.Set(destination, 0),
            }
            : Flood(node, state, destination, earlier: 0);
    }

    /// <summary>8.2.1: each flood for a target waits twice as long as the one before.</summary>
    protected TState Flood(NodeContext node, TState state, NodeId target, int earlier)
    {
        int doublings = state.BackOffs[target].After(earlier).Doublings;
        var wait = Duration.Min(options.RequestPeriod * (1L << doublings), options.MaxRequestPeriod);
        node.SetTimer(RetryTimer.For(target), wait);
        state = state with { Floods = state.Floods.Set(target, earlier + 1), LastRequestId = state.LastRequestId.Next };
        return SendRequest(node, state, target);
    }

    /// <summary>Ends a discovery, but not the wait after its last flood.</summary>
    protected virtual TState StopAsking(NodeContext node, TState state, NodeId target) =>
        state with
        {
            Floods = state.Floods.Remove(target),
        };

    /// <summary>4.3: whether a request is new. It is then remembered, in place of its source's oldest.</summary>
    protected bool IsNew(ref TState state, NodeId source, SeqNo id, NodeId target)
    {
        var seen = state.Seen[source];
        if (seen.Contains((id, target)))
        {
            return false;
        }

        var kept = seen.Count < options.RequestTableIds ? seen : seen[1..];
        state = state with { Seen = state.Seen.Set(source, kept.Add((id, target))) };
        return true;
    }

    /// <summary>3.3.1: a source route that is received or overheard is cached in both directions.</summary>
    protected TState Learn(NodeContext node, TState state, SourceRoute route)
    {
        var path = route.Path.AsSpan();
        state = Learn(node, state, path[(route.Position - 1)..]);
        return LearnBack(node, state, path[..route.Position]);
    }

    /// <summary>Caches the way back along a path that ends at a neighbour.</summary>
    protected TState LearnBack(NodeContext node, TState state, ReadOnlySpan<NodeId> toNeighbour)
    {
        Span<NodeId> back = stackalloc NodeId[toNeighbour.Length];
        toNeighbour.CopyTo(back);
        back.Reverse();
        return Learn(node, state, back);
    }

    /// <summary>
    /// Caches a path that starts at a neighbour. If this node is on it, only what follows this node counts.
    /// </summary>
    protected TState Learn(NodeContext node, TState state, ReadOnlySpan<NodeId> fromNeighbour)
    {
        var onward = fromNeighbour[(fromNeighbour.IndexOf(node.Id) + 1)..];
        Span<NodeId> path = stackalloc NodeId[onward.Length + 1];
        path[0] = node.Id;
        onward.CopyTo(path[1..]);
        var cache = state.Cache.Add(node, path, options);
        return cache.IsSameAs(state.Cache) ? state : OnRoutesGained(node, state with { Cache = cache });
    }

    /// <summary>4.2: new routes free the packets that wait for them, and end their discoveries.</summary>
    protected virtual TState OnRoutesGained(NodeContext node, TState state)
    {
        foreach (var (target, _) in state.BackOffs)
        {
            if (HasRoute(state, target))
            {
                node.CancelTimer(RetryTimer.For(target));
                state = state with { BackOffs = state.BackOffs.Remove(target) };
            }
        }

        foreach (var (target, _) in state.Floods)
        {
            if (HasRoute(state, target))
            {
                state = StopAsking(node, state, target);
                node.CancelTimer(RetryTimer.For(target));
                state = state with { Buffer = state.Buffer.Take(node, target, out var packets) };
                foreach (var packet in packets)
                {
                    state = Originate(node, state, packet);
                }
            }
        }

        return state;
    }

    /// <summary>8.3.5: every path over a broken link goes.</summary>
    protected static TState Forget(NodeContext node, TState state, Link broken)
    {
        var cache = state.Cache.Remove(node, broken);
        return cache.IsSameAs(state.Cache) ? state : state with { Cache = cache };
    }

    /// <summary>
    /// 8.3.1 and 3.4.2: a failed unicast breaks its link, and what is still queued for that link comes back too.
    /// </summary>
    protected TState BreakLink(NodeContext node, TState state, NodeId neighbour)
    {
        node.Recall(neighbour);
        return OnNeighbourLost(node, state, neighbour);
    }

    /// <summary>
    /// 8.3.4: tells the node that chose a route, if that is another, that its present hop has failed. 3.4.2: once for a
    /// whole queue.
    /// </summary>
    protected static TState ReportBreak(
        NodeContext node,
        TState state,
        SourceRoute failed,
        ValueList<NodeId> repaired = default
    )
    {
        var report = (failed.Path[0], failed.Addressee);
        if (failed.Position == 1 || state.Reported.Contains(report))
        {
            return state;
        }

        var back = new SourceRoute(failed.Travelled.Reversed());
        node.Unicast(back.Addressee, new RouteError(back, new Link(node.Id, failed.Addressee)) { Repaired = repaired });
        return state with { Reported = state.Reported.Add(report) };
    }

    /// <summary>8.1.5: passes a message on, unless its route ends here.</summary>
    protected static void Relay(NodeContext node, RoutedMessage message)
    {
        if (!message.Route.IsAtEnd)
        {
            var route = message.Route.Next;
            node.Unicast(route.Addressee, message with { Route = route });
        }
    }

    /// <summary>8.2.1: the wait after a flood ends with no route.</summary>
    private TState EndWait(NodeContext node, TState state, NodeId target)
    {
        if (state.BackOffs[target] is { IsWaiting: true } backOff)
        {
            state = state with { BackOffs = state.BackOffs.Set(target, backOff with { IsWaiting = false }) };
        }

        if (!state.Floods.TryGet(target, out int floods))
        {
            return state;
        }

        return floods <= options.RequestRetries
            ? Flood(node, state, target, floods)
            : Abandon(node, state with { Buffer = state.Buffer.GiveUp(node, target) }, target, isWaiting: false);
    }

    /// <summary>8.2.1: a discovery that ends with no route leaves its back-off to the next.</summary>
    private TState Abandon(NodeContext node, TState state, NodeId target, bool isWaiting)
    {
        int floods = state.Floods[target];
        state = StopAsking(node, state, target);
        if (!options.KeepBackOff)
        {
            node.CancelTimer(RetryTimer.For(target));
        }
        else if (floods > 0)
        {
            var backOff = state.BackOffs[target].After(floods) with { IsWaiting = isWaiting };
            state = state with { BackOffs = state.BackOffs.Set(target, backOff) };
        }

        return state;
    }
}
