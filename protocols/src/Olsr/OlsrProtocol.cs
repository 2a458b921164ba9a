namespace Manet.Protocols.Olsr;

/// <summary>
/// Optimized Link State Routing on one interface. Sections are those of RFC 3626.
/// This file takes each input to its handler, and forwards data.
/// </summary>
internal partial class OlsrProtocol(OlsrOptions options) : Protocol<OlsrState>
{
    private static readonly TimerKind HelloTimer = new("hello", TimerRole.Periodic);
    private static readonly TimerKind TcTimer = new("tc", TimerRole.Periodic);
    private static readonly TimerKind ForwardTimer = new("forward", TimerRole.Deferred);
    private static readonly TimerKind SymmetricTimer = new("symmetric", TimerRole.Timeout);
    private static readonly TimerKind HeardTimer = new("heard", TimerRole.Timeout);
    private static readonly TimerKind LinkTimer = new("link", TimerRole.Timeout);
    private static readonly TimerKind LostTimer = new("lost-link", TimerRole.Timeout);
    private static readonly TimerKind SelectorTimer = new("selector", TimerRole.Timeout);
    private static readonly TimerKind DuplicateTimer = new("duplicate", TimerRole.Timeout);
    private static readonly TimerKind TopologyTimer = new("topology", TimerRole.Expiry);

    public static ProtocolPreset Preset { get; } =
        ProtocolPreset.Of("olsr", "OLSR (RFC 3626) on one interface", new OlsrOptions(), Create);

    public override IEnumerable<Property> OwnProperties =>
        [
            OlsrProperties.MprCover,
            OlsrProperties.ConvergedMprs,
            OlsrProperties.ShortestRoutes,
            OlsrProperties.LatestTc,
            OlsrProperties.LinkSensing,
        ];

    private OlsrOptions Options { get; } = options;

    /// <summary>
    /// A link that now works one way stays symmetric for two hold times, four hellos take a new link as far as an MPR
    /// selection, and a former selector is held once more. What is left of older TCs then has to expire, and a fresh
    /// one to cross the network. A link that the link layer broke is first held as lost.
    /// </summary>
    public override Duration ConvergenceTime(int nodes) =>
        (Options.NeighbourHoldTime * (Options.LinkFeedback && Options.HoldLostLinks ? 4 : 3))
        + (Options.HelloInterval * 4)
        + Duration.Max(Options.TopologyHoldTime, Options.DuplicateHold)
        + Options.TcInterval
        + (Options.MaxJitter * (2 * nodes));

    private static OlsrProtocol Create(OlsrOptions options) => new(options);

    protected override OlsrState Start(NodeContext node)
    {
        node.SetTimer(HelloTimer.Only, Duration.Zero, jitter: Options.InStep ? Duration.Zero : Options.HelloInterval);
        if (Options.InStep)
        {
            Repeat(node, TcTimer, Options.TcInterval);
        }

        var first = new OlsrNumber((ushort)Options.FirstNumber);
        return new(
            Options.WillingnessOf(node.Id),
            new OlsrTc(node.Id, first, new AdvertisedLinks(first, Destinations: []))
        )
        {
            IsAdvertising = Options.InStep,
        };
    }

    /// <summary>Section 3.4: the messages of a packet are taken in turn.</summary>
    protected override OlsrState OnMessage(NodeContext node, OlsrState state, NodeId from, Message message)
    {
        var packet = (OlsrPacket)message;
        state = packet.Hello is { } hello ? ProcessHello(node, state, from, hello) : state;
        return ReceiveTcs(node, state, from, packet.Tcs);
    }

    protected override OlsrState OnTimer(NodeContext node, OlsrState state, TimerId timer)
    {
        var kind = timer.Kind;
        var subject = timer.Subject;
        return kind switch
        {
            _ when kind == DuplicateTimer => ForgetDuplicate(state, subject, new OlsrNumber((ushort)timer.Tag)),
            _ when kind == HelloTimer => SendHello(node, state),
            _ when kind == TcTimer => SendTc(node, state),
            _ when kind == ForwardTimer => Flush(node, state, hello: null),
            _ when kind == SelectorTimer => SetSelectors(node, state, state.Selectors.Remove(subject)),
            _ when kind == TopologyTimer => ExpireTopology(node, state, subject),
            _ when kind == SymmetricTimer => LoseSymmetry(node, state, subject),
            _ when kind == HeardTimer => LoseLink(node, state, subject),
            _ when kind == LostTimer => EndHold(node, state, subject),
            _ => ForgetLink(node, state, subject),
        };
    }

    /// <summary>Section 11.3: packets follow the routing table, and none waits for a route.</summary>
    protected override OlsrState OnPacket(NodeContext node, OlsrState state, NodeId from, DataPacket packet)
    {
        if (packet.Destination == node.Id)
        {
            node.Deliver(packet);
        }
        else if (state.Routes.NextHop(packet.Destination) is { IsNone: false } next)
        {
            node.Forward(next, packet);
        }
        else
        {
            node.Drop(packet, DropCause.NoRoute);
        }

        return state;
    }

    /// <summary>Section 7.1.1: the link is lost as by silence, and is advertised so until it is heard again.</summary>
    protected override OlsrState OnNeighbourLost(NodeContext node, OlsrState state, NodeId neighbour)
    {
        node.ExtendTimer(LinkTimer.For(neighbour), Options.NeighbourHoldTime);
        return LoseLink(node, state, neighbour);
    }

    /// <summary>Section 13.</summary>
    protected override OlsrState OnSendFailed(NodeContext node, OlsrState state, NodeId neighbour, Message message)
    {
        state = base.OnSendFailed(node, state, neighbour, message);
        if (!Options.LinkFeedback)
        {
            return state;
        }

        return Options.HoldLostLinks ? HoldLost(node, state, neighbour) : OnNeighbourLost(node, state, neighbour);
    }

    protected override Forwarding Routes(OlsrState state) => state.Routes;

    protected override NodeSet NeighboursReliedOn(OlsrState state)
    {
        NodeSet heard = default;
        foreach (var (neighbour, status) in state.Links)
        {
            heard = status == LinkStatus.Lost ? heard : heard.Add(neighbour);
        }

        return heard;
    }

    protected override IEnumerable<StateRow> Describe(OlsrState state, NodeNames names) => state.Describe(names);
}
