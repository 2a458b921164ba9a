namespace Manet.Protocols.Adara;

/// <summary>
/// Ad-hoc Demand-Aggregated Routing with Adaptation. Sections and algorithms are those of the ADARA paper.
/// This file takes each input to its handler. AdaraProtocol.Algorithms.cs has the published algorithms, and the repair
/// and forgetting are layers over them.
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

    /// <summary>
    /// True of this class itself. A subclass holds the table in its state and is audited, unless it says true too.
    /// </summary>
    public override bool EngineKeepsRoutes => GetType() == typeof(AdaraProtocol);

    /// <summary>The chosen readings and timers.</summary>
    protected AdaraOptions Options { get; } = options;

    /// <inheritdoc/>
    protected override AdaraState Start(NodeContext node)
    {
        node.SetTimer(HelloTimer.Only, Duration.Zero, jitter: Options.HelloInterval);
        return new(FirstTable(node));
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
    protected override AdaraState OnTimer(NodeContext node, AdaraState state, TimerId timer) =>
        timer.Kind switch
        {
            var kind when kind == HelloTimer => SendHello(node, state),
            var kind when kind == RouteTimer => Expire(node, state, timer.Subject),
            var kind when kind == NeighbourTimer => OnNeighbourLost(node, state, timer.Subject),
            var kind when kind == PendingTimer => ClearPending(node, state, timer.Subject),
            var kind when kind == RetryTimer => Retry(node, state, timer.Subject),
            var kind when kind == HoldDownTimer => Delete(node, state, timer.Subject),
            var kind when kind == QuietTimer => Start(node),
            _ => state with { Buffer = state.Buffer.Expire(node, timer) },
        };

    /// <summary>Section 3.4: an error states all the destinations whose routes the link's failure breaks.</summary>
    protected override AdaraState OnNeighbourLost(NodeContext node, AdaraState state, NodeId neighbour)
    {
        node.CancelTimer(NeighbourTimer.For(neighbour));
        state = Invalidate(node, state, state.Routes.Through(neighbour), announce: true);
        return AfterNeighbourLost(node, state, neighbour);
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

    private AdaraState SendHello(NodeContext node, AdaraState state)
    {
        Broadcast(node, new AdaraHello(state.Routes.AdvertiseSelf()));
        return state;
    }
}
