namespace Manet.Model.Tests.Audits;

internal enum Slip
{
    ThrowsTableAway,
    CreditsAnother,
    CreditsAddressee,
    TakesStoredAdvertisement,
    ResendsStoredAdvertisement,
    Echoes,
    RollsBack,
    AdvertisesOldTable,
    RelaysFromScratchTable,
    StartsAfresh,
    SendsDefault,
    ForgesSelf,
    TakesRelayForHello,
    TakesFailedSend,

    // The theorem allows the rest.
    InvalidatesAfterSending,
    ReportsAnyNumber,
    LowersOwnNumber,
    HearsStranger,
}

/// <summary>
/// A distance-vector protocol with one slip. The seed picks the slip, when it is made, and a loop-free reading.
/// </summary>
internal sealed class Misuser(int seed) : Protocol<Misuser.State>
{
    private static readonly TimerKind Tick = new("tick", TimerRole.Periodic);
    private static readonly TimerKind Lifetime = new("lifetime", TimerRole.Expiry);

    public Slip Slip { get; } = (Slip)(seed % Enum.GetValues<Slip>().Length);

    public override RouteReading Reading { get; } =
        new Random(seed).Next(3) switch
        {
            0 => new(),
            1 => new() { Broken = BrokenRule.Keep },
            _ => new()
            {
                EqualNumber = EqualNumberRule.ShorterOrInvalid,
                Unnumbered = UnnumberedRule.KeepNumber,
                Error = ErrorRule.CopyIfNewer,
            },
        };

    public override bool Overhears => true;

    protected override State Start(NodeContext node)
    {
        node.SetTimer(Tick.Only, Duration.Seconds(1));
        var table = new RouteTable(node.Id, Reading);
        return new(table, table, Stored: null);
    }

    protected override State OnTimer(NodeContext node, State state, TimerId timer)
    {
        if (timer.Kind == Lifetime)
        {
            return state with { Table = state.Table.Expire(timer.Subject) };
        }

        var table = state.Table.RaiseOwnNumber(state.Table.OwnNumber.Next);
        node.SetTimer(Tick.Only, Duration.Seconds(1));
        node.Broadcast(new Update(table.AdvertiseSelf()));
        foreach (var (destination, route) in table.Entries)
        {
            if (table.Advertise(destination) is { } own)
            {
                node.Unicast(route.NextHop, new Update(own));
            }
        }

        return state with
        {
            Table = table,
            Old = table,
        };
    }

    protected override State OnMessage(NodeContext node, State state, NodeId from, Message message) =>
        OnOverhear(node, state, from, node.Id, message);

    protected override State OnOverhear(NodeContext node, State state, NodeId from, NodeId to, Message message)
    {
        var heard = ((Update)message).Route;
        var before = state.Table;
        var destination = heard.Destination;
        var table = before.Accept(from, heard);
        var sent = ReferenceEquals(table, before) ? null : table.Relay(heard);
        var another = new NodeId((from.Index + 1) % 4 == node.Id.Index ? (from.Index + 2) % 4 : (from.Index + 1) % 4);
        Slip? slip = Slips(node.Id, from, heard) ? Slip : null;
        node.SetTimer(Lifetime.For(destination), Duration.Seconds(1));
        sent = slip switch
        {
            Slip.ResendsStoredAdvertisement => state.Stored,
            Slip.Echoes => heard,
            Slip.AdvertisesOldTable => state.Old.Advertise(destination),
            Slip.RelaysFromScratchTable => new RouteTable(node.Id, Reading).Accept(from, heard).Relay(heard),
            Slip.SendsDefault => default(Advertisement),
            Slip.ForgesSelf => new RouteTable(destination, Reading, heard.Number.Next).AdvertiseSelf(),
            _ => sent,
        };
        table = slip switch
        {
            Slip.ThrowsTableAway => before,
            Slip.CreditsAnother => before.Accept(another, heard),
            Slip.CreditsAddressee when to != node.Id => before.Accept(to, heard),
            Slip.TakesStoredAdvertisement => table.Accept(from, state.Stored ?? heard),
            Slip.RollsBack => state.Old,
            Slip.StartsAfresh => new RouteTable(node.Id, Reading, table.OwnNumber).Accept(from, heard),
            Slip.TakesRelayForHello => before.HearHello(heard),
            Slip.InvalidatesAfterSending => table.Invalidate(destination),
            Slip.ReportsAnyNumber => table.HearError(destination, new((uint)seed % 7)),
            Slip.LowersOwnNumber when table.Entries.IsEmpty => new(node.Id, Reading, new SeqNo(0)),
            Slip.HearsStranger => table.HearUnnumbered(another),
            _ => table,
        };
        if (sent is { } advertisement)
        {
            node.Broadcast(new Update(advertisement));
        }

        return state with
        {
            Table = table,
            Stored = heard,
        };
    }

    protected override State OnSendFailed(NodeContext node, State state, NodeId neighbour, Message message)
    {
        state = OnNeighbourLost(node, state, neighbour);
        return Slip == Slip.TakesFailedSend
            ? state with
            {
                Table = state.Table.Accept(neighbour, ((Update)message).Route),
            }
            : state;
    }

    protected override State OnNeighbourLost(NodeContext node, State state, NodeId neighbour) =>
        state with
        {
            Table = state
                .Table.Through(neighbour)
                .Aggregate(state.Table, (table, destination) => table.Invalidate(destination)),
        };

    protected override State OnPacket(NodeContext node, State state, NodeId from, DataPacket packet) => state;

    protected override Forwarding Routes(State state) => state.Table;

    private bool Slips(NodeId node, NodeId from, Advertisement heard) =>
        new Random(
            seed + (node.Index * 7919) + (from.Index * 613) + ((int)heard.Number.Value * 104_729) + (heard.Hops * 31)
        ).Next(2 + (seed % 5)) == 0;

    internal sealed record State(RouteTable Table, RouteTable Old, Advertisement? Stored);

    private sealed record Update(Advertisement Route) : Message
    {
        public override string Kind => "UPDATE";

        public override int Bytes => 1;

        public override IEnumerable<Advertisement> Advertisements => [Route];
    }
}
