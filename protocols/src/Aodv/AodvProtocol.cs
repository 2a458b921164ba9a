namespace Manet.Protocols.Aodv;

/// <summary>
/// Ad hoc On-Demand Distance Vector routing, by RFC 3561. A subclass overrides the decisions that it makes otherwise.
/// </summary>
/// <param name="options">The reading, variants and parameters; start from one of <see cref="AodvPresets"/>.</param>
// This file takes each input to its handler, and keeps up the lifetimes of routes. The handlers cite the RFC's
// sections, and call the layers (Ns2, Ns3, Variants, Aggregation) at named points.
public partial class AodvProtocol(AodvOptions options) : Protocol<AodvState>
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

    /// <inheritdoc/>
    public override RouteReading Reading { get; } = options.Reading;

    /// <summary>So a subclass cannot step outside the route rules.</summary>
    public sealed override bool EngineKeepsRoutes => true;

    /// <inheritdoc/>
    public override RouteTiming? Timing => options.Timing;

    /// <inheritdoc/>
    public override int HopLimit => options.DataTtl;

    /// <inheritdoc/>
    public override Duration JitterStep => options.JitterStep;

    /// <inheritdoc/>
    public override IEnumerable<Property> OwnProperties =>
        [RouteQuality.ShortestRoute, RouteQuality.SourceInformed, RouteQuality.Delivery, AodvProperties.PrecursorsTold];

    /// <summary>The options that it was made with.</summary>
    protected AodvOptions Options => options;

    /// <inheritdoc/>
    protected override AodvState Start(NodeContext node)
    {
        if (options.Hellos == HelloPolicy.Always)
        {
            StartHellos(node);
        }

        return new(node.Routes.Table);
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

    /// <inheritdoc/>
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

    /// <inheritdoc/>
    protected override AodvState OnTimer(NodeContext node, AodvState state, TimerId timer)
    {
        var kind = timer.Kind;
        var subject = timer.Subject;
        var session = state.Session;
        return kind switch
        {
            _ when kind == RouteTimer => Expire(node, state, subject),
            _ when kind == SeenTimer => state with { Seen = state.Seen.Remove(subject) },
            _ when kind == HelloTimer => SendHello(node, state),
            _ when kind == HoldDownTimer => state.With(node.Routes.Delete(subject)),
            _ when kind == NeighbourTimer => TimeOut(node, state, subject),
            _ when kind == SweepTimer => Sweep(node, state),
            _ when kind == ReleaseTimer => Release(node, state),
            _ when kind == RetryTimer => Retry(node, state, subject),
            _ when kind == LatencyTimer => RunLatencyClock(node, state, subject, session.Latencies[subject].Tick()),
            _ when kind == RateTimer => SendPostponed(node, state.With(session with { Requests = 0, Errors = 0 })),
            _ when kind == QuietTimer => SendPostponed(node, state.With(session with { IsQuiet = false })),
            _ when kind == ActiveTimer => StopHellos(node, state),
            _ when kind == AckTimer => Blacklist(node, state, subject),
            _ when kind == BlacklistTimer => state.With(session with { Blacklist = session.Blacklist.Remove(subject) }),
            _ when kind == PendingTimer => state.With(session with { Pending = session.Pending.Clear(subject) }),
            _ when kind == OnRouteTimer => state.With(session with { OnRouteTo = session.OnRouteTo.Remove(subject) }),
            _ => state.With(session with { Buffer = session.Buffer.Expire(node, timer) }),
        };
    }

    /// <inheritdoc/>
    protected override Forwarding Routes(AodvState state) => state.Routes;

    /// <inheritdoc/>
    protected override IEnumerable<DataPacket> Buffered(AodvState state) =>
        state.Session.Buffer.Packets.Concat(state.Session.Leaving);

    /// <inheritdoc/>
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
        bool lapses = options.Expiry == LifetimeEnd.Lapse;
        return state.With(lapses ? node.Routes.Expire(destination) : node.Routes.Invalidate(destination));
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
