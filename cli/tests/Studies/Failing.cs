namespace Manet.Cli.Tests.Studies;

/// <summary>A protocol that fails at its first packet.</summary>
public sealed class Failing(Action fail) : Protocol<NextHops>
{
    public static ProtocolPreset[] Presets =>
        [
            ProtocolPreset.Of("throws", "throws", new object(), _ => new Failing(() =>
                throw new InvalidOperationException("no packets, please")
            )),
            ProtocolPreset.Of("ends-the-process", "crashes", new object(), _ => new Failing(() => Environment.Exit(9))),
        ];

    protected override NextHops Start(NodeContext node) => NextHops.Empty;

    protected override NextHops OnMessage(NodeContext node, NextHops state, NodeId from, Message message) => state;

    protected override NextHops OnPacket(NodeContext node, NextHops state, NodeId from, DataPacket packet)
    {
        fail();
        return state;
    }

    protected override NextHops OnNeighbourLost(NodeContext node, NextHops state, NodeId neighbour) => state;

    protected override Forwarding Routes(NextHops state) => state;
}
