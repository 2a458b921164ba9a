namespace Manet.Protocols.Aodv;

/// <summary>
/// Ad hoc On-Demand Distance Vector routing. Sections are those of RFC 3561. This file takes each input to its handler,
/// and keeps up the lifetimes of routes.
/// </summary>
internal sealed partial class AodvProtocol(AodvOptions options) : Protocol<AodvState>
{
    private static readonly TimerKind RouteTimer = new("route", TimerRole.Expiry);
    private static readonly TimerKind HoldDownTimer = new("hold-down", TimerRole.Expiry);
    private static readonly TimerKind RetryTimer = new("retry", TimerRole.Retry);
    private static readonly TimerKind HelloTimer = new("hello", TimerRole.Periodic);
    private static readonly TimerKind ReleaseTimer = new("release", TimerRole.Deferred);
    private static readonly TimerKind SeenTimer = new("seen", TimerRole.Timeout);
    private static readonly TimerKind NeighbourTimer = new("neighbour", TimerRole.Timeout);
    private static readonly TimerKind SweepTimer = new("sweep", TimerRole.Timeout);
    private static readonly TimerKind ActiveTimer = new("active", TimerRole.Timeout);
    private static readonly TimerKind LatencyTimer = new("latency", TimerRole.Timeout);
    private static readonly TimerKind RelayedTimer = new("relayed", TimerRole.Timeout);
    private static readonly TimerKind AckTimer = new("ack", TimerRole.Timeout);
    private static readonly TimerKind BlacklistTimer = new("blacklist", TimerRole.Timeout);
    private static readonly TimerKind RateTimer = new("rate", TimerRole.Timeout);
    private static readonly TimerKind QuietTimer = new("quiet", TimerRole.Timeout);
    private static readonly TimerKind PendingTimer = new("pending", TimerRole.Timeout);
    private static readonly TimerKind OnRouteTimer = new("on-route", TimerRole.Timeout);

    public override RouteReading Reading { get; } = options.Reading;

    public override RouteTiming? Timing => options.Timing;

    public override int HopLimit => options.DataTtl;

    public override Duration JitterStep => options.JitterStep;

    public override IEnumerable<Property> OwnProperties =>
        [RouteQuality.ShortestRoute, RouteQuality.SourceInformed, RouteQuality.Delivery, AodvProperties.PrecursorsTold];

    protected override AodvState Start(NodeContext node)
    {
        if (options.Hellos == HelloPolicy.Always)
        {
            StartHellos(node);
        }

        return new(new RouteTable(node.Id, Reading));
    }

    /// <summary>6.13: a node that has lost its numbers waits until no neighbour can be routing through it.</summary>
    protected override AodvState Restart(NodeContext node)
    {
        if (options.QuietTime is not { } quiet)
        {
            return Start(node);
        }

        node.SetTimer(QuietTimer.Only, quiet);
        return Start(node).With(new AodvSession { IsQuiet = true });
    }

    protected override AodvState OnMessage(NodeContext node, AodvState state, NodeId from, Message message)
    {
        if (state.Session.IsQuiet && !options.QuietLearns)
        {
            return state;
        }

        state = Heard(node, state, from);
        return message switch
        {
            AodvRequest request => ProcessRequest(node, state, from, request),
            AodvReply reply => ProcessReply(node, state, from, reply),
            AodvHello hello => ProcessHello(node, state, from, hello),
            AodvError error => ProcessError(node, state, from, error),
            _ => ProcessAck(node, state, from),
        };
    }

    protected override AodvState OnTimer(NodeContext node, AodvState state, TimerId timer)
    {
        var (kind, subject, session) = (timer.Kind, timer.Subject, state.Session);
        return kind == RouteTimer ? Expire(node, state, subject)
            : kind == SeenTimer ? state with { Seen = state.Seen.Remove(subject) }
            : kind == HelloTimer ? SendHello(node, state)
            : kind == HoldDownTimer ? state.With(state.Routes.Delete(subject))
            : kind == NeighbourTimer ? TimeOut(node, state, subject)
            : kind == SweepTimer ? Sweep(node, state)
            : kind == ReleaseTimer ? Release(node, state)
            : kind == RetryTimer ? Retry(node, state, subject)
            : kind == LatencyTimer ? Count(node, state, subject, session.Latencies[subject].Tick())
            : kind == RateTimer ? SendPostponed(node, state.With(session with { Requests = 0, Errors = 0 }))
            : kind == QuietTimer ? SendPostponed(node, state.With(session with { IsQuiet = false }))
            : kind == ActiveTimer ? StopHellos(node, state)
            : kind == AckTimer ? Blacklist(node, state, subject)
            : kind == BlacklistTimer ? state.With(session with { Blacklist = session.Blacklist.Remove(subject) })
            : kind == PendingTimer ? state.With(session with { Pending = session.Pending.Clear(subject) })
            : kind == OnRouteTimer ? state.With(session with { OnRouteTo = session.OnRouteTo.Remove(subject) })
            : state.With(session with { Buffer = session.Buffer.Expire(node, timer) });
    }

    protected override Forwarding Routes(AodvState state) => state.Routes;

    protected override IEnumerable<DataPacket> Buffered(AodvState state) =>
        state.Session.Buffer.Packets.Concat(state.Session.Leaving);

    protected override IEnumerable<StateRow> Describe(AodvState state, NodeNames names) =>
        [.. state.Routes.Describe(names), .. state.Session.Describe(names)];

    /// <summary>
    /// Whether the valid route to an advertised destination goes through the advertiser, with that number.
    /// </summary>
    private static bool StandsOn(RouteTable routes, NodeId from, Advertisement heard) =>
        routes.Valid(heard.Destination) is { } route && route.NextHop == from && route.Number == heard.Number;

    /// <summary>
    /// 6.2: takes a table that has a valid route to a destination. If the route is new, it ends the search for it.
    /// </summary>
    private AodvState Activate(NodeContext node, AodvState state, RouteTable routes, NodeId destination)
    {
        if (ReferenceEquals(routes, state.Routes) || state.Routes.Valid(destination) is not null)
        {
            return state.With(routes);
        }

        if (options.HoldDown is not null)
        {
            node.CancelTimer(HoldDownTimer.For(destination));
        }

        return state.Session.Searches.TryGet(destination, out var search)
            ? EndSearch(node, state.With(routes), destination, search)
            : state.With(routes);
    }

    /// <summary>6.2: a valid route lives for at least another ACTIVE_ROUTE_TIMEOUT.</summary>
    private void Prolong(NodeContext node, AodvState state, NodeId destination)
    {
        if (state.Routes.Valid(destination) is not null)
        {
            node.ExtendTimer(RouteTimer.For(destination), options.ActiveRouteTimeout);
        }
    }

    private AodvState Expire(NodeContext node, AodvState state, NodeId destination)
    {
        HoldDown(node, destination);
        return state.With(
            options.Expiry == LifetimeEnd.Lapse
                ? state.Routes.Expire(destination)
                : state.Routes.Invalidate(destination)
        );
    }

    /// <summary>
    /// 6.11: the lifetime of a route that has become invalid turns into the time until it is deleted.
    /// </summary>
    private void Retire(NodeContext node, NodeId destination)
    {
        node.CancelTimer(RouteTimer.For(destination));
        HoldDown(node, destination);
    }

    private void HoldDown(NodeContext node, NodeId destination)
    {
        if (options.HoldDown is { } period)
        {
            node.SetTimer(HoldDownTimer.For(destination), period);
        }
    }

    /// <summary>Both rate limits count within one second, which starts with the first message.</summary>
    private static void OpenRateWindow(NodeContext node, AodvSession session)
    {
        if (session is { Requests: 0, Errors: 0 })
        {
            node.SetTimer(RateTimer.Only, Duration.Seconds(1));
        }
    }
}
