using Manet.Protocols.Rules;

namespace Manet.Protocols.Babel;

/// <summary>
/// Babel (RFC 8966), with one wireless interface and one prefix for each router. The engine keeps the source table and
/// the route table, by <see cref="BabelRules"/>. This file takes each input to its handler, and sends packets.
/// </summary>
internal partial class BabelProtocol(BabelOptions options)
    : TableProtocol<BabelState, BabelDistance, BabelDistance>(
        new BabelRules(options.Feasibility),
        new(options.RouteExpiry) { Collection = options.Collection, QuietTime = options.QuietTime },
        options.Multipath
    )
{
    private static readonly TimerKind HelloTimer = new("hello", TimerRole.Periodic);
    private static readonly TimerKind UpdateTimer = new("update", TimerRole.Periodic);
    private static readonly TimerKind UrgentTimer = new("urgent", TimerRole.Deferred);
    private static readonly TimerKind CopyTimer = new("copy", TimerRole.Retry);
    private static readonly TimerKind RequestTimer = new("request", TimerRole.Retry);
    private static readonly TimerKind MissedHelloTimer = new("missed-hello", TimerRole.Timeout);
    private static readonly TimerKind IhuTimer = new("ihu-hold", TimerRole.Timeout);
    private static readonly TimerKind RefreshTimer = new("refresh", TimerRole.Timeout);
    private static readonly TimerKind HoldTimer = new("hold", TimerRole.Expiry);

    public static ProtocolPreset Preset { get; } =
        ProtocolPreset.Of(
            "babel",
            "Babel (RFC 8966), with ETX and seqno requests",
            new BabelOptions(),
            options => new BabelProtocol(options)
        );

    public override bool UsesCosts => true;

    public override IEnumerable<Property> OwnProperties => [Convergence.Routes, BabelProperties.LeastCost(Options)];

    private BabelOptions Options { get; } = options;

    /// <summary>
    /// Dead links and stale routes time out; then a change too small to trigger an update waits for a full one at each
    /// hop. Source table entries are not waited for: seqno requests are there to spare that wait.
    /// </summary>
    public override Duration ConvergenceTime(int nodes) =>
        (Options.QuietTime ?? Duration.Zero)
        + Duration.Max(Options.RouteExpiry, Options.IhuHoldTime)
        + (Options.UpdateInterval * nodes);

    /// <summary>3.8.2: a node may send a request at any time. At a start it spares the wait for full updates.</summary>
    protected override BabelState Start(NodeContext node)
    {
        SetPeriodic(node, UpdateTimer, Options.UpdateInterval);
        if (Options.RetractAtStart)
        {
            Send(node, NodeId.None, new Retraction(NodeId.None, Options.UpdateInterval));
        }

        return Schedule(node, new(), Urgent.Hello | Urgent.Dump | Urgent.Request);
    }

    protected override BabelState OnMessage(NodeContext node, BabelState state, NodeId from, Message message)
    {
        foreach (var tlv in ((BabelPacket)message).Tlvs)
        {
            state = tlv switch
            {
                Hello hello => OnHello(node, state, from, hello),
                Ihu ihu => ihu.Neighbour == node.Id ? OnIhu(node, state, from, ihu) : state,
                Update update => OnUpdate(node, state, from, update),
                Retraction retraction => OnRetraction(node, state, from, retraction),
                RouteRequest request => OnRouteRequest(node, state, request),
                _ => OnSeqnoRequest(node, state, from, (SeqnoRequest)tlv),
            };
        }

        return AfterSelection(node, state);
    }

    protected override BabelState OnTimer(NodeContext node, BabelState state, TimerId timer)
    {
        var (kind, subject, _) = timer;
        state = kind switch
        {
            _ when kind == HelloTimer => SendHello(node, state),
            _ when kind == UpdateTimer => SendPeriodicUpdate(node, state),
            _ when kind == UrgentTimer => SendUrgent(node, state),
            _ when kind == CopyTimer => SendCopies(node, state),
            _ when kind == RequestTimer => OnRequestTimeout(node, state, subject),
            _ when kind == MissedHelloTimer => OnMissedHello(node, state, subject),
            _ when kind == IhuTimer => OnIhuTimeout(node, state, subject),
            _ when kind == RefreshTimer => Refresh(node, state, subject),
            _ => state with { Held = state.Held.Remove(subject) },
        };
        return AfterSelection(node, state);
    }

    /// <summary>3.5.3: an expired route is as a retracted one.</summary>
    protected override BabelState OnExpired(NodeContext node, BabelState state, NodeId destination, NodeId neighbour) =>
        AfterSelection(node, state);

    /// <summary>3.7.3: with no source table entry, every route is feasible.</summary>
    protected override BabelState OnCollected(NodeContext node, BabelState state, NodeId destination) =>
        AfterSelection(node, state);

    protected override BabelState OnQuietTimeOver(NodeContext node, BabelState state) =>
        Schedule(node, state, Urgent.Request);

    protected override BabelState OnNeighbourLost(NodeContext node, BabelState state, NodeId neighbour) =>
        AfterSelection(node, Flush(node, state, neighbour));

    /// <summary>
    /// With several next hops, a packet's source decides which it takes, so that a flow stays in order.
    /// </summary>
    protected override BabelState OnPacket(NodeContext node, BabelState state, NodeId from, DataPacket packet)
    {
        if (Table(node).AllNextHops(packet.Destination) is not { Count: > 1 } hops)
        {
            return base.OnPacket(node, state, from, packet);
        }

        node.Forward(hops.ElementAt(packet.Source.Index % hops.Count), packet);
        return state;
    }

    protected override NodeSet NeighboursReliedOn(BabelState state, RuleTable<BabelDistance, BabelDistance> table) =>
        state.Neighbours.Keys;

    protected override IEnumerable<StateRow> Describe(
        BabelState state,
        RuleTable<BabelDistance, BabelDistance> table,
        NodeNames names
    ) => table.Describe(names).Concat(state.Describe(names));

    /// <summary>3.1: an interval is a promise, so jitter only shortens it.</summary>
    private static void SetPeriodic(NodeContext node, TimerKind timer, Duration interval) =>
        node.SetTimer(timer.Only, interval - (interval / 4), interval / 4);

    /// <summary>Sends to one neighbour, or to all if <paramref name="to"/> is none.</summary>
    private static void Send(NodeContext node, NodeId to, params IEnumerable<Tlv> tlvs)
    {
        foreach (var some in tlvs.Chunk(BabelPacket.MostTlvs))
        {
            if (to.IsNone)
            {
                node.Broadcast(new BabelPacket([.. some]));
            }
            else
            {
                node.Unicast(to, new BabelPacket([.. some]));
            }
        }
    }

    /// <summary>3.1: urgent TLVs wait a random time, and those that follow within it join them.</summary>
    private BabelState Schedule(NodeContext node, BabelState state, Urgent work, NodeSet updates = default)
    {
        if (!state.HasUrgentWork)
        {
            node.SetTimer(UrgentTimer.Only, Duration.Zero, Options.UrgentTimeout);
        }

        return state with
        {
            Urgent = state.Urgent | work,
            Triggered = state.Triggered.Union(updates),
        };
    }

    private BabelState SendUrgent(NodeContext node, BabelState state)
    {
        List<Tlv> tlvs = [];
        if (state.Urgent.HasFlag(Urgent.Hello))
        {
            state = AddHello(node, state, tlvs, isEarly: true);
        }

        var prefixes = state.Urgent.HasFlag(Urgent.Dump) ? Advertised(node, state) : default;
        tlvs.AddRange(Updates(node, prefixes.Union(state.Triggered)));
        if (state.Urgent.HasFlag(Urgent.Request))
        {
            tlvs.Add(new RouteRequest(NodeId.None));
        }

        Send(node, NodeId.None, tlvs);
        return AwaitCopies(node, state with { Urgent = Urgent.None, Triggered = default }, state.Triggered);
    }
}
