using Manet.Model;

namespace Tutorial;

public sealed record News(Advertisement<Distance> Route) : Message
{
    public override string Kind => "NEWS";

    public override int Bytes => DataPacket.IpAndUdpBytes + 12;

    public override string Describe(NodeNames names) => $"NEWS({Route.Describe(names)})";
}

// These handlers need nothing but the table.
public sealed record Nothing;

// Each node announces itself every two seconds, and passes on at once whatever improves its summary.
public sealed class Eager() : TableProtocol<Nothing, Distance, Distance>(new Bottleneck(), Timers)
{
    private static readonly TimerKind Tick = new("tick", TimerRole.Periodic);

    private static readonly TableTiming Timers = new(Lifetime: Duration.Seconds(7))
    {
        Collection = Duration.Seconds(10),
        QuietTime = Duration.Seconds(10),
    };

    public override bool UsesCosts => true;

    public override Duration ConvergenceTime(int nodes) => Duration.Seconds(20);

    protected override Nothing Start(NodeContext node)
    {
        node.SetTimer(Tick.Only, Duration.Zero, jitter: Duration.Seconds(2));
        return new();
    }

    protected override Nothing OnTimer(NodeContext node, Nothing state, TimerId timer)
    {
        node.SetTimer(Tick.Only, Duration.Seconds(2));
        RaiseOwnNumber(node);
        node.Broadcast(new News(AdvertiseSelf(node)));
        return state;
    }

    protected override Nothing OnMessage(NodeContext node, Nothing state, NodeId from, Message message)
    {
        var heard = ((News)message).Route;
        var destination = heard.Destination;
        if (
            Hear(node, heard, node.CostTo(from))
            && Advertise(node, destination, through: from) is { } route
            && Table(node)[destination].Summary != TableBefore(node)[destination].Summary
        )
        {
            node.Broadcast(new News(route));
        }

        return state;
    }
}
