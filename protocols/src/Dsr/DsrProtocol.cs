using Manet.Protocols.SourceRouting;

namespace Manet.Protocols.Dsr;

/// <summary>
/// Dynamic Source Routing over a MAC that needs two-way links and reports failed unicasts. Sections are those of RFC
/// 4728. This file takes each input to its handler, and maintains routes.
/// </summary>
internal partial class DsrProtocol(DsrOptions options) : SourceRoutingProtocol<DsrState>(options)
{
    private static readonly TimerKind HoldoffTimer = new("short-cut-holdoff", TimerRole.Timeout);

    public override IEnumerable<Property> OwnProperties =>
        [.. base.OwnProperties, DsrProperties.ShortCuts, RouteQuality.Delivery];

    public override bool Overhears => Options.Overhear;

    private DsrOptions Options { get; } = options;

    protected override DsrState Start(NodeContext node) => new();

    protected override DsrState OnMessage(NodeContext node, DsrState state, NodeId from, Message message)
    {
        if (message is DsrRequest request)
        {
            return ProcessRequest(node, state, request);
        }

        var routed = (RoutedMessage)message;
        Relay(node, routed);
        state = LearnFrom(node, state, from, routed);
        if (Options.SpreadErrors && routed is RouteError { Route: { IsAtEnd: true, Salvages: 0 } } error)
        {
            state = state with { LastError = error.Broken };
        }

        return state;
    }

    /// <summary>8.1.4: what is overheard teaches as much as what is received.</summary>
    protected override DsrState OnOverhear(NodeContext node, DsrState state, NodeId from, NodeId to, Message message)
    {
        if (message is not DataPacket { Header: SourceRoute route } packet)
        {
            return LearnFrom(node, state, from, (RoutedMessage)message);
        }

        return Learn(node, Options.Shorten ? OfferShortCut(node, state, from, packet.Source, route) : state, route);
    }

    protected override DsrState OnTimer(NodeContext node, DsrState state, TimerId timer) =>
        timer.Kind switch
        {
            var kind when kind == HoldoffTimer => EndHoldoff(state, timer.Subject, new NodeId(timer.Tag)),
            var kind when kind == NonPropagatingTimer => Flood(node, state, timer.Subject, earlier: 0),
            var kind when kind == PendingTimer => EndPending(node, state, timer.Subject),
            _ => base.OnTimer(node, state, timer),
        };

    /// <summary>
    /// 8.3.1, 8.3.4 and 8.3.6: the link is forgotten and reported. Only data is salvaged: a reply must test its own
    /// route.
    /// </summary>
    protected override DsrState OnSendFailed(NodeContext node, DsrState state, NodeId neighbour, Message message)
    {
        state = BreakLink(node, state, neighbour);
        if (message is not DataPacket { Header: SourceRoute route } packet)
        {
            return message is DsrReply reply ? ReportBreak(node, state, reply.Route) : state;
        }

        state = ReportBreak(node, state, route);
        if (route.IsAtSource || CanSalvage(state, route, packet.Destination))
        {
            return Originate(node, state, packet);
        }

        node.Drop(packet, DropCause.LinkBroken);
        return state;
    }

    /// <summary>
    /// 8.3.6: a salvaged packet's route starts here and says nothing of where it has been, so it may lead back there.
    /// </summary>
    protected override SourceRoute RouteFor(NodeContext node, DataPacket packet, ValueList<NodeId> path)
    {
        if (packet.Header is not SourceRoute { IsAtSource: false } failed)
        {
            return new(path);
        }

        node.Note("packet-salvaged");
        return new(path) { Salvages = failed.Salvages + 1, Passed = failed.Passed.Union([.. failed.Travelled]) };
    }

    protected override IEnumerable<StateRow> Describe(DsrState state, NodeNames names) =>
        [
            .. base.Describe(state, names),
            .. state.Offered.Select(source => new StateRow(
                "short-cut",
                names[source.Key],
                $"after {names.Set(source.Value)}"
            )),
            .. state.Pending.Describe(names),
            .. state.Held.Select(held => new StateRow(
                "held",
                $"{names[held.Source]}#{held.Id}",
                $"for {names[held.Target]}"
            )),
        ];

    private static DsrState EndHoldoff(DsrState state, NodeId source, NodeId sender)
    {
        var rest = state.Offered[source].Remove(sender);
        var offered = rest.IsEmpty ? state.Offered.Remove(source) : state.Offered.Set(source, rest);
        return state with { Offered = offered };
    }

    private bool CanSalvage(DsrState state, SourceRoute failed, NodeId destination) =>
        failed.Salvages < Options.MaxSalvages && (Options.SalvageByDiscovery || HasRoute(state, destination));

    /// <summary>
    /// 8.3.5, and 3.3.1: of a reply, only the links between its sender and the target are cached, since the rest are
    /// untested.
    /// </summary>
    private DsrState LearnFrom(NodeContext node, DsrState state, NodeId from, RoutedMessage message) =>
        message is DsrReply reply
            ? Learn(node, state, reply.Found.AsSpan()[reply.Found.IndexOf(from)..])
            : Learn(node, Forget(node, state, ((RouteError)message).Broken), message.Route);

    /// <summary>
    /// 3.4.3 and 8.1.5: a node that hears a packet before its turn sends the source the route without the nodes
    /// between.
    /// </summary>
    private DsrState OfferShortCut(NodeContext node, DsrState state, NodeId from, NodeId sender, SourceRoute route)
    {
        var source = Options.ShortCutsTo == ShortCutAddressee.Source ? sender : route.Path[0];
        int turn = route.Path.IndexOf(node.Id);
        if (turn <= route.Position || state.Offered[source].Contains(from))
        {
            return state;
        }

        // A salvaged packet's header no longer has the hops from its source.
        var toHere = source == route.Path[0] ? route.Travelled.Add(node.Id) : state.Cache.Find(source).Reversed();
        ValueList<NodeId> shortened = [.. toHere, .. route.Path[(turn + 1)..]];
        if (toHere.IsEmpty || !shortened.IsSimple())
        {
            return state;
        }

        node.Note("route-shortened");
        node.SetTimer(HoldoffTimer.For(source, from.Index), Options.GratuitousReplyHoldoff);
        Reply(node, shortened, replier: toHere.Count - 1);
        return state with { Offered = state.Offered.Set(source, state.Offered[source].Add(from)) };
    }
}
