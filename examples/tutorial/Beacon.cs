using Manet.Model;

namespace Tutorial;

// A node's state. Records, and the model's collections, are immutable and equal by content.
public sealed record BeaconState(RouteTable Routes);

// The one message: the sender's own number, and every route that it has.
public sealed record Vector(ValueList<Advertisement> Routes) : Message
{
    public override string Kind => "VECTOR";

    public override int Bytes => DataPacket.IpAndUdpBytes + (12 * Routes.Count);

    public override IEnumerable<Advertisement> Advertisements => Routes;

    public override string Describe(NodeNames names) =>
        $"VECTOR({string.Join("; ", Routes.Select(route => Show(route, names)))})";

    private static string Show(Advertisement route, NodeNames names) =>
        $"{names[route.Destination]} seq {route.Number} hops {route.Hops}";
}

// Each [Option] can be changed with --set.
public sealed record BeaconOptions
{
    [Option("what is left of a route whose next hop is gone")]
    public BrokenRule Broken { get; init; } = BrokenRule.Infinite;

    [Option("the time between a node's vectors", Min = 0.01)]
    public Duration Interval { get; init; } = Duration.Seconds(1);
}

// A distance-vector protocol: every node broadcasts its table at intervals, and takes any better route that it hears.
public sealed class Beacon(BeaconOptions options) : Protocol<BeaconState>
{
    private static readonly TimerKind Tick = new("tick", TimerRole.Periodic);
    private static readonly TimerKind Silence = new("silence", TimerRole.Timeout);

    public static ProtocolPreset Preset { get; } =
        ProtocolPreset.Of("beacon", "a small distance vector", new BeaconOptions(), chosen => new Beacon(chosen));

    // The route table and the proof both follow this reading of the route rules.
    public override RouteReading Reading { get; } = new() { Broken = options.Broken };

    public override Duration ConvergenceTime(int nodes) => options.Interval * (nodes + 4);

    protected override BeaconState Start(NodeContext node)
    {
        node.SetTimer(Tick.Only, Duration.Zero, jitter: options.Interval);
        return new(new RouteTable(node.Id, Reading));
    }

    protected override BeaconState OnTimer(NodeContext node, BeaconState state, TimerId timer)
    {
        if (timer.Kind == Silence)
        {
            return OnNeighbourLost(node, state, timer.Subject);
        }

        var routes = state.Routes.RaiseOwnNumber(state.Routes.OwnNumber.Next);
        var known = routes.Entries.Keys.Select(routes.Advertise).OfType<Advertisement>();
        node.Broadcast(new Vector([routes.AdvertiseSelf(), .. known]));
        node.SetTimer(Tick.Only, options.Interval);
        return new(routes);
    }

    protected override BeaconState OnMessage(NodeContext node, BeaconState state, NodeId from, Message message)
    {
        node.SetTimer(Silence.For(from), options.Interval * 3);
        return new(message.Advertisements.Aggregate(state.Routes, (routes, heard) => routes.Accept(from, heard)));
    }

    protected override BeaconState OnNeighbourLost(NodeContext node, BeaconState state, NodeId neighbour) =>
        new(
            state
                .Routes.Through(neighbour)
                .Aggregate(state.Routes, (routes, destination) => routes.Invalidate(destination))
        );

    protected override BeaconState OnPacket(NodeContext node, BeaconState state, NodeId from, DataPacket packet)
    {
        if (packet.Destination == node.Id)
        {
            node.Deliver(packet);
        }
        else if (state.Routes.Valid(packet.Destination) is { } route)
        {
            node.Forward(route.NextHop, packet);
        }
        else
        {
            node.Drop(packet, DropCause.NoRoute);
        }

        return state;
    }

    protected override Forwarding Routes(BeaconState state) => state.Routes;
}
