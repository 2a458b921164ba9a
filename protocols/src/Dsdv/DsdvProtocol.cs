namespace Manet.Protocols.Dsdv;

/// <summary>
/// Destination-Sequenced Distance-Vector routing, by Perkins and Bhagwat. A destination gives itself even numbers, and
/// a node that loses a route gives it the next odd one. This file takes each input to its handler, sends dumps and
/// forwards data.
/// </summary>
internal partial class DsdvProtocol(DsdvOptions options) : Protocol<DsdvState>
{
    private static readonly TimerKind DumpTimer = new("full-dump", TimerRole.Periodic);
    private static readonly TimerKind TriggerTimer = new("triggered-update", TimerRole.Deferred);
    private static readonly TimerKind SettlingTimer = new("settling", TimerRole.Deferred);
    private static readonly TimerKind RouteTimer = new("route", TimerRole.Expiry);
    private static readonly TimerKind TickTimer = new("tick", TimerRole.Timeout);

    public static ProtocolPreset Preset { get; } =
        ProtocolPreset.Of(
            "dsdv",
            "DSDV, with full and incremental dumps and settling times",
            new DsdvOptions(),
            options => new DsdvProtocol(options)
        );

    /// <summary>
    /// A newer number wins, then a shorter route. A break adds one to the number, and an infinite metric counts only if
    /// it is newer.
    /// </summary>
    public override RouteReading Reading { get; } =
        new()
        {
            EqualNumber = EqualNumberRule.ShorterOrInvalid,
            Broken = BrokenRule.Bump,
            Error = ErrorRule.CopyIfNewer,
            Expiry = ExpiryRule.Invalidate,
        };

    public override bool EngineKeepsRoutes => true;

    public override IEnumerable<Property> OwnProperties =>
        [DsdvProperties.NumberParity, Convergence.Routes, DsdvProperties.FullDump];

    private DsdvOptions Options { get; } = options;

    /// <summary>
    /// Stale routes expire; then a destination takes a new number, which at worst waits for a full dump at every hop.
    /// </summary>
    public override Duration ConvergenceTime(int nodes) => Options.HoldTime + (Options.UpdateInterval * (nodes + 1));

    protected override DsdvState Start(NodeContext node)
    {
        node.SetTimer(
            DumpTimer.Only,
            Duration.Zero,
            jitter: Duration.Min(Options.TriggerDelay, Options.UpdateInterval)
        );
        SetTickTimer(node);
        return new(node.Routes.SetOwnNumber(new SeqNo(0)));
    }

    protected override DsdvState OnMessage(NodeContext node, DsdvState state, NodeId from, Message message)
    {
        var update = (DsdvUpdate)message;
        state = HearRoutes(node, state, from, update.Routes);
        foreach (var broken in update.Broken)
        {
            state =
                broken.Destination == node.Id
                    ? HearOwnNumber(node, state, broken.Number)
                    : HearBroken(node, state, from, broken);
        }

        return state;
    }

    protected override DsdvState OnTimer(NodeContext node, DsdvState state, TimerId timer)
    {
        if (timer.Kind == TickTimer)
        {
            SetTickTimer(node);
            return state with { Ticks = state.Ticks + 1 };
        }

        var kind = timer.Kind;
        return kind switch
        {
            _ when kind == DumpTimer => SendPeriodicUpdate(node, state),
            _ when kind == TriggerTimer => SendTriggeredUpdate(node, state),
            _ when kind == SettlingTimer => Announce(node, state, timer.Subject),
            _ when kind == RouteTimer => Withdraw(node, state, node.Routes.Expire(timer.Subject), timer.Subject),
            _ => state with { Buffer = state.Buffer.Expire(node, timer) },
        };
    }

    /// <summary>A packet with no route waits for one, at its source or at a relay.</summary>
    protected override DsdvState OnPacket(NodeContext node, DsdvState state, NodeId from, DataPacket packet)
    {
        if (packet.Destination == node.Id)
        {
            node.Deliver(packet);
        }
        else if (state.Routes.Valid(packet.Destination) is { } route)
        {
            node.Forward(route.NextHop, packet);
        }
        else if (IsBufferFullFor(state, packet.Destination))
        {
            node.Drop(packet, DropCause.BufferFull);
        }
        else
        {
            return state with { Buffer = state.Buffer.Add(node, packet, Options.BufferPackets, Options.BufferTimeout) };
        }

        return state;
    }

    /// <summary>Every route through a lost neighbour gets an infinite metric and the next odd number.</summary>
    protected override DsdvState OnNeighbourLost(NodeContext node, DsdvState state, NodeId neighbour)
    {
        foreach (var destination in state.Routes.Through(neighbour))
        {
            state = Withdraw(node, state, node.Routes.Invalidate(destination), destination);
        }

        return state;
    }

    protected override DsdvState OnSendFailed(NodeContext node, DsdvState state, NodeId neighbour, Message message)
    {
        state = base.OnSendFailed(node, state, neighbour, message);
        return Options.LinkFeedback ? OnNeighbourLost(node, state, neighbour) : state;
    }

    protected override Forwarding Routes(DsdvState state) => state.Routes;

    protected override IEnumerable<DataPacket> Buffered(DsdvState state) => state.Buffer.Packets;

    protected override IEnumerable<StateRow> Describe(DsdvState state, NodeNames names) => state.Describe(names);

    /// <summary>The first even number after a given one.</summary>
    protected virtual SeqNo OwnNumberAfter(SeqNo number) => new SeqNo(number.Value | 1).Next;

    private bool IsBufferFullFor(DsdvState state, NodeId destination) =>
        state.Buffer.Packets.Count(waiting => waiting.Destination == destination) >= Options.BufferPerDestination;

    /// <summary>
    /// Only this dump takes a new number. If triggered ones did too, each could trigger the next for ever.
    /// </summary>
    private DsdvState SendPeriodicUpdate(NodeContext node, DsdvState state)
    {
        var jitter = Options.UpdateInterval / 4;
        node.SetTimer(DumpTimer.Only, Options.UpdateInterval - jitter, jitter);
        var routes = node.Routes.RaiseOwnNumber(OwnNumberAfter(state.Routes.OwnNumber));
        return SendFullDump(node, state with { Routes = routes });
    }

    /// <summary>An incremental dump, which must fit in one packet beside the node's own entry.</summary>
    private DsdvState SendTriggeredUpdate(NodeContext node, DsdvState state)
    {
        node.Note("update-triggered");
        var destinations = state.Changed.Except(state.Unsettled.Keys);
        if (destinations.Count >= Options.PacketRoutes)
        {
            return SendFullDump(node, state);
        }

        Dump(node, state.Routes, destinations, isFull: false);
        return state with
        {
            IsTriggered = false,
            Changed = Options.RepeatChanges ? state.Changed : state.Changed.Except(destinations),
        };
    }

    /// <summary>A full dump tells all, so nothing is left to trigger or to wait for.</summary>
    private DsdvState SendFullDump(NodeContext node, DsdvState state)
    {
        Dump(node, state.Routes, state.Routes.Destinations, isFull: true);
        node.CancelTimer(TriggerTimer.Only);
        foreach (var destination in state.Unsettled.Keys)
        {
            node.CancelTimer(SettlingTimer.For(destination));
        }

        return state with
        {
            Changed = default,
            Unsettled = default,
            IsTriggered = false,
        };
    }

    private void Dump(NodeContext node, RouteTable table, NodeSet destinations, bool isFull)
    {
        int most = Math.Min(destinations.Count + 1, Options.PacketRoutes);
        Span<Advertisement> routes = stackalloc Advertisement[most];
        Span<BrokenRoute> broken = stackalloc BrokenRoute[most];
        routes[0] = table.AdvertiseSelf();
        int routeCount = 1;
        int brokenCount = 0;
        foreach (var destination in destinations)
        {
            if (routeCount + brokenCount == most)
            {
                Send(routes[..routeCount], broken[..brokenCount]);
                routeCount = 0;
                brokenCount = 0;
            }

            if (table.Advertise(destination) is { } route)
            {
                routes[routeCount++] = route;
            }
            else
            {
                broken[brokenCount++] = new(destination, table[destination]!.Number);
            }
        }

        Send(routes[..routeCount], broken[..brokenCount]);

        void Send(ReadOnlySpan<Advertisement> valid, ReadOnlySpan<BrokenRoute> infinite) =>
            node.Broadcast(new DsdvUpdate(isFull, ValueList.Create(valid), ValueList.Create(infinite)));
    }

    private void SetTickTimer(NodeContext node)
    {
        if (Options.SettlingWeight < 1)
        {
            node.SetTimer(TickTimer.Only, Options.Tick);
        }
    }
}
