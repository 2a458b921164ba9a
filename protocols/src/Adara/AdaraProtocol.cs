namespace Manet.Protocols.Adara;

/// <summary>
/// Ad-hoc Demand-Aggregated Routing with Adaptation. Sections and algorithms are those of the ADARA paper.
/// This file takes each input to its handler, and keeps up links and lifetimes.
/// </summary>
public partial class AdaraProtocol(AdaraOptions options) : Protocol<AdaraState>
{
    private static readonly TimerKind HelloTimer = new("hello", TimerRole.Periodic);
    private static readonly TimerKind NeighbourTimer = new("neighbour", TimerRole.Timeout);
    private static readonly TimerKind RouteTimer = new("route", TimerRole.Expiry);
    private static readonly TimerKind PendingTimer = new("pending", TimerRole.Timeout);
    private static readonly TimerKind RetryTimer = new("retry", TimerRole.Retry);

    private readonly RouteReading reading = options.Reading;

    /// <inheritdoc/>
    public override IEnumerable<Property> OwnProperties => [RouteQuality.Delivery];

    /// <inheritdoc/>
    public override RouteReading Reading => reading;

    /// <summary>The chosen readings and timers.</summary>
    protected AdaraOptions Options { get; } = options;

    /// <inheritdoc/>
    protected override AdaraState Start(NodeContext node)
    {
        node.SetTimer(HelloTimer.Only, Duration.Zero, jitter: Options.HelloInterval);
        return new(new RouteTable(node.Id, Reading));
    }

    /// <inheritdoc/>
    protected override AdaraState OnMessage(NodeContext node, AdaraState state, NodeId from, Message message)
    {
        if (state.IsQuiet)
        {
            return state;
        }

        state = ProcessHello(node, state, from, ((AdaraMessage)message).Hsn);
        return message switch
        {
            AdaraRequest request => ProcessRequest(node, state, from, request),
            AdaraReply reply => ProcessReply(node, state, from, reply),
            AdaraError error => ProcessError(node, state, from, error),
            AdaraJoin join => ProcessJoin(node, state, from, join),
            _ => state,
        };
    }

    /// <inheritdoc/>
    protected override AdaraState OnTimer(NodeContext node, AdaraState state, TimerId timer)
    {
        if (timer.Kind == HelloTimer)
        {
            Broadcast(node, new AdaraHello(state.Routes.AdvertiseSelf()));
            return state;
        }

        return timer.Kind == RouteTimer ? state.With(HoldDown(node, state.Routes.Expire(timer.Subject), timer.Subject))
            : timer.Kind == HoldDownTimer ? state.With(state.Routes.Delete(timer.Subject))
            : timer.Kind == QuietTimer ? Start(node)
            : timer.Kind == NeighbourTimer ? OnNeighbourLost(node, state, timer.Subject)
            : timer.Kind == PendingTimer ? ClearPending(node, state, timer.Subject)
            : timer.Kind == RetryTimer ? Retry(node, state, timer.Subject)
            : state with { Buffer = state.Buffer.Expire(node, timer) };
    }

    /// <summary>Algorithm 1: every signalling packet gives a route to its sender.</summary>
    protected virtual AdaraState ProcessHello(NodeContext node, AdaraState state, NodeId from, Advertisement hsn)
    {
        // The jitter is allowed for, or a neighbour that lost one hello fewer than allowed would be given up.
        node.SetTimer(NeighbourTimer.For(from), (Options.HelloInterval * Options.AllowedHelloLoss) + Options.Jitter);
        return Learn(node, state, state.Routes.HearHello(hsn), from, hsn, Options.ActiveRouteTimeout);
    }

    /// <summary>Algorithm 5.</summary>
    protected virtual AdaraState ProcessError(NodeContext node, AdaraState state, NodeId from, AdaraError error)
    {
        NodeSet broken = default;
        bool hasPrecursor = false;
        foreach (var destination in error.Unreachable)
        {
            if (state.Routes.Valid(destination) is { } route && route.NextHop == from)
            {
                broken = broken.Add(destination);
                hasPrecursor |= !route.Precursors.IsEmpty;
            }
        }

        return Invalidate(node, state, broken, announce: hasPrecursor);
    }

    /// <summary>Section 3.4: an error states all the destinations whose routes the link's failure breaks.</summary>
    protected override AdaraState OnNeighbourLost(NodeContext node, AdaraState state, NodeId neighbour)
    {
        node.CancelTimer(NeighbourTimer.For(neighbour));
        state = Invalidate(node, state, state.Routes.Through(neighbour), announce: true);
        return Joins ? AbandonUpstream(node, state, neighbour) : state;
    }

    /// <inheritdoc/>
    protected override Forwarding Routes(AdaraState state) => state.Routes;

    /// <inheritdoc/>
    protected override IEnumerable<DataPacket> Buffered(AdaraState state) => state.Buffer.Packets;

    /// <inheritdoc/>
    protected override IEnumerable<StateRow> Describe(AdaraState state, NodeNames names) =>
        [.. state.Routes.Describe(names), .. state.Pending.Describe(names), .. state.Buffer.Describe(names)];

    /// <summary>Section 4: every packet is broadcast and carries the HSN, so each puts off the next hello.</summary>
    private void Broadcast(NodeContext node, AdaraMessage message)
    {
        node.Broadcast(message, Options.Jitter);
        node.SetTimer(HelloTimer.Only, Options.HelloInterval);
    }

    private AdaraState Invalidate(NodeContext node, AdaraState state, NodeSet broken, bool announce)
    {
        var routes = state.Routes;
        foreach (var destination in broken)
        {
            routes = HoldDown(node, routes.Invalidate(destination), destination);
            if (Options.Expiry == LifetimeRule.Invalidate)
            {
                node.CancelTimer(RouteTimer.For(destination));
            }
        }

        if (announce && !broken.IsEmpty)
        {
            Broadcast(node, new AdaraError(routes.AdvertiseSelf(), broken));
        }

        return state.With(routes);
    }

    /// <summary>
    /// Takes a table that has been offered an advertisement. A route that now stands on it lives longer, and frees what
    /// waited for it.
    /// </summary>
    private static AdaraState Learn(
        NodeContext node,
        AdaraState state,
        RouteTable routes,
        NodeId from,
        Advertisement heard,
        Duration lifetime
    )
    {
        var destination = heard.Destination;
        if (routes.Valid(destination) is not { } route || route.NextHop != from || route.Number != heard.Number)
        {
            return state.With(routes);
        }

        node.ExtendTimer(RouteTimer.For(destination), lifetime);
        if (ReferenceEquals(routes, state.Routes) || state.Routes.Valid(destination) is not null)
        {
            return state.With(routes);
        }

        node.CancelTimer(RetryTimer.For(destination));
        return state with
        {
            Routes = routes,
            Retries = state.Retries.Remove(destination),
            Buffer = state.Buffer.Forward(node, destination, from),
        };
    }
}
