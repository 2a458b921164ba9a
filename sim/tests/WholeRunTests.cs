using System.Text.Json;
using Manet.Protocols;

namespace Manet.Sim.Tests;

public class WholeRunTests
{
    // Congested, fast and still sending at the end, so that packets meet every fate.
    private static readonly TimedScenario Busy = new RandomScenario
    {
        Nodes = 14,
        Width = 1000,
        MaxSpeed = 40,
        Duration = Duration.Seconds(20),
        Flows = 8,
        Rate = 25,
        Drain = Duration.Zero,
    }.Generate(seed: 2) with
    {
        Reboots = [new(Duration.Seconds(10), new(1)), new(Duration.Seconds(12), new(5))],
    };

    public static IEnumerable<object[]> EveryProtocolAndRadio =>
        from preset in Presets.All
        from radio in Radio.Names
        select new object[] { preset.Name, radio };

    [Theory]
    [MemberData(nameof(EveryProtocolAndRadio))]
    public void Every_packet_is_delivered_dropped_or_still_queued(string protocol, string radio)
    {
        var result = Busy.Run(Radio.Create(radio), Presets.Create(protocol));
        Assert.Equal(Busy.Flows.Sum(flow => flow.PacketsBefore(Busy.Duration)), result.Sent);
        Assert.Equal(result.Sent, result.Delivered + result.Dropped + result.Queued);
        Assert.NotEqual(0, result.Delivered);
    }

    [Fact]
    public void A_packet_that_a_protocol_forgets_is_unaccounted() =>
        Assert.Equal(1, Line.Of([0, 200], Line.Packet(0, 1)).Run(Radio.Ns3, new Forgetful()).Unaccounted);

    [Theory]
    [InlineData("ns3")]
    [InlineData("ns2")]
    public void A_seed_decides_the_whole_result(string radio)
    {
        string Run(int seed) => JsonSerializer.Serialize(Busy.Run(Radio.Create(radio), Presets.Create("adara"), seed));
        string[] results = [.. new[] { 1, 1, 2 }.AsParallel().AsOrdered().Select(Run)];
        Assert.Equal(results[0], results[1]);
        Assert.NotEqual(results[0], results[2]);
    }

    [Fact]
    public void A_loop_is_timed_from_the_change_that_closes_it_to_the_one_that_opens_it()
    {
        var loop = Assert.Single(Line.Of([0, 200, 400]).Run(new IdealRadio(), new Looping()).Loops);
        Assert.Equal(new RoutingLoop(new(2), [new(1), new(0)], Duration.Seconds(3), Duration.Seconds(6)), loop);
    }

    [Fact]
    public void A_capture_holds_each_hop_as_IP_and_UDP()
    {
        using var stream = new MemoryStream();
        Simulator.Run(
            new FixedRoutes(),
            Line.Of([0, 200, 400], Line.Packet(0, 2) with { PayloadBytes = 2 }),
            new(),
            new PacketCapture(stream)
        );
        // The file's header, then for each hop the record's header, Ethernet, IP and UDP.
        string expected = """
            4D3CB2A1 02000400 00000000 00000000 00000400 01000000
            01000000 00000000 2C000000 2C000000 02000A000002 02000A000001 0800
            4500001E 00000000 401166CC 0A000001 0A000003 00090009 000A0000 0000
            01000000 40420F00 2C000000 2C000000 02000A000003 02000A000002 0800
            4500001E 00000000 3F1167CC 0A000001 0A000003 00090009 000A0000 0000
            """;
        Assert.Equal(string.Concat(expected.Where(char.IsAsciiHexDigit)), Convert.ToHexString(stream.ToArray()));
    }

    private sealed class Forgetful : FixedRoutes
    {
        protected override NextHops OnPacket(NodeContext node, NextHops state, NodeId from, DataPacket packet) => state;
    }

    /// <summary>Node 0 routes to 2 through 1. From 3 s to 6 s node 1 routes back.</summary>
    private sealed class Looping : FixedRoutes
    {
        private static readonly TimerKind Turn = new("turn", TimerRole.Timeout);

        protected override NextHops Start(NodeContext node)
        {
            if (node.Id.Index == 1)
            {
                node.SetTimer(Turn.For(new(0)), Duration.Seconds(3));
                node.SetTimer(Turn.For(new(2)), Duration.Seconds(6));
            }

            return node.Id.Index == 0 ? Via(new(1)) : NextHops.Empty;
        }

        protected override NextHops OnTimer(NodeContext node, NextHops state, TimerId timer) => Via(timer.Subject);

        private static NextHops Via(NodeId next) => new(default(NodeMap<Hop>).Set(new(2), new Hop(next, 2)));
    }
}
