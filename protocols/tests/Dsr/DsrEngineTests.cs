using Manet.Checker;
using Manet.Protocols.Dsr;
using Manet.Protocols.SourceRouting;
using Manet.Sim;

namespace Manet.Protocols.Tests.Dsr;

/// <summary>
/// Each engine passes DSR and catches a broken version. The true protocol's other claims are in examples/dsr.yaml.
/// </summary>
public sealed class DsrEngineTests
{
    private static readonly Outcome[] Good = [Outcome.Holds, Outcome.Passed, Outcome.Passed];
    private static readonly Outcome[] Caught = [Outcome.Violated, Outcome.Violated, Outcome.Violated];

    [Fact]
    public void Caching_an_overheard_route_from_its_addressee_invents_a_link()
    {
        var chain = Scenario.Parse("X-S,S-D") with { Bounds = new(Packets: 1) };

        Assert.Equal(Good, Engines.Judge(Presets.Create("dsr"), "source-routes", chain));
        Assert.Equal(Caught, Engines.Judge(new MistakesTheSender(), "source-routes", chain, runs: 200));
    }

    [Fact]
    public void An_unchecked_cached_reply_names_a_node_twice()
    {
        // X keeps a route through S after S's own has expired.
        var chain = Scenario.Parse("X-S,S-D", "X:D", "S:D") with { Bounds = new(Expiries: 1) };

        Assert.Equal(Outcome.Holds, Check(Presets.Create("dsr"), "source-routes", chain));
        Assert.Equal(Outcome.Violated, Check(new SplicesBlindly(), "source-routes", chain));
    }

    [Fact]
    public void Aggregation_that_never_releases_starves_a_request()
    {
        var chain = Scenario.Parse("D-S,S-X,X-T", "S:D", "T:D");

        Assert.Equal(Good, Engines.Judge(Presets.Create("dsr-agg", "overhear=off"), "discovery", chain));
        Assert.Equal(
            Caught,
            Engines.Judge(Presets.Create("dsr-agg", "overhear=off", "release-held=off"), "discovery", chain, runs: 1000)
        );
    }

    [Theory]
    [InlineData("dsr")]
    [InlineData("dsr-agg")]
    public void Every_packet_crosses_a_static_grid(string protocol) =>
        Assert.Equal(1, Engines.OnGrid(Presets.Create(protocol)).DeliveryRatio);

    [Theory]
    [InlineData("on", 50)]
    [InlineData("off", 120)]
    public void S8_2_1_rare_packets_for_a_node_out_of_reach_do_not_restart_the_back_off(string isKept, int requests)
    {
        var end = Duration.Seconds(600);
        var apart = new TimedScenario(Scenario.Parse("A,Z").Topology, end)
        {
            Flows = [new Flow(new(0), new(1), Duration.Seconds(1), end, Rate: 0.025)],
        };

        Assert.Equal(requests, Simulator.Run(Presets.Create("dsr", $"keep-back-off={isKept}"), apart).ControlPackets);
    }

    private static Outcome Check(Protocol protocol, string property, Scenario scenario) =>
        ExhaustiveSearch
            .Check(protocol, scenario, Property.Find(protocol, property), new() { Threads = 1, MaxStates = 200_000 })
            .Outcome;

    private sealed class MistakesTheSender() : DsrProtocol(new())
    {
        protected override DsrState OnOverhear(
            NodeContext node,
            DsrState state,
            NodeId from,
            NodeId to,
            Message message
        ) =>
            message is DataPacket { Header: SourceRoute route }
                ? Learn(node, state, route.Path.AsSpan()[route.Position..])
                : state;
    }

    private sealed class SplicesBlindly() : DsrProtocol(new())
    {
        protected override bool MayAnswerWith(ValueList<NodeId> route) => true;
    }
}
