namespace Manet.Checker.Tests.Timed;

/// <summary>
/// Node 0 calls at the start and sets an alarm; node 1 echoes. Node 0's state says which came first, so each threshold
/// is known by hand.
/// </summary>
internal sealed class Echo(Duration alarm, Duration jitter = default) : Protocol<string>
{
    private static readonly TimerKind Alarm = new("alarm", TimerRole.Timeout);

    public override IEnumerable<Property> OwnProperties => [Never("alarm"), Never("echo")];

    protected override string Start(NodeContext node)
    {
        if (node.Id.Index == 0)
        {
            node.Broadcast(new Call(), jitter);
            node.SetTimer(Alarm.Only, alarm);
        }

        return "waiting";
    }

    protected override string OnMessage(NodeContext node, string state, NodeId from, Message message)
    {
        if (node.Id.Index == 0)
        {
            return state == "waiting" ? "echo" : state;
        }

        node.Unicast(from, message);
        return state;
    }

    protected override string OnTimer(NodeContext node, string state, TimerId timer) =>
        state == "waiting" ? "alarm" : state;

    protected override string OnPacket(NodeContext node, string state, NodeId from, DataPacket packet) => state;

    protected override string OnNeighbourLost(NodeContext node, string state, NodeId neighbour) => state;

    protected override Forwarding Routes(string state) => NextHops.Empty;

    private static Property Never(string first) =>
        new($"never-{first}", "", Moment.Always, Reads.None, network =>
            network.State<string>(new(0)) == first ? new($"the {first} came first", []) : null
        )
        {
            Needs = Witness.MessageSent,
        };

    private sealed record Call : Message
    {
        public override string Kind => "CALL";

        public override int Bytes => 1;
    }
}
