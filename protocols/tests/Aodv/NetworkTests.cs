using Manet.Properties;
using Manet.Protocols.Aodv;
using Manet.Sim;

namespace Manet.Protocols.Tests.Aodv;

/// <summary>Whole networks: AODV's two properties, and every preset under the engines that audit its steps.</summary>
public sealed class NetworkTests
{
    public static TheoryData<string> Names => [.. AodvPresets.All.Select(preset => preset.Name)];

    private static string? Finding(Lockstep run, Property property) => property.Check(run.Network)?.Description;

    /// <summary>A's packet has met the broken link B-D, on a route that A learnt from D's request.</summary>
    private static Network AfterDrop(params string[] settings)
    {
        var scenario = Scenario.Parse("A-B,B-D,Z", "D:Z") with { Bounds = new(Losses: 1, Changes: 1, Packets: 1) };
        var network = new Network(Presets.Create("aodv", settings), scenario, RouteQuality.SourceInformed);
        var a = new NodeId(0);
        var b = new NodeId(1);
        var d = new NodeId(2);
        var z = new NodeId(3);
        network.Apply(new(EventKind.Request, d, z));
        while (network.Nodes.SelectMany(network.Owed).FirstOrDefault() is { } owed)
        {
            network.Apply(owed);
        }

        network.Apply(new(EventKind.LinkDown, b, d));
        network.Apply(new(EventKind.Packet, a, d));
        network.Apply(new(EventKind.Receive, b, a));
        return network;
    }

    [Fact]
    public void Shortest_route_names_a_detour_back_to_a_requester_in_an_undisturbed_network()
    {
        var ring = Scenario.Parse("S-D,D-A,A-C,C-B,B-S", "S:D") with { Bounds = new(Expiries: 1) };
        var run = new Lockstep(Presets.Create("aodv"), ring).Ask("S", "D").Drain();

        Assert.Equal(
            "longer route: the network is at rest and A's route to S has 3 hops, where 2 would do",
            Finding(run, RouteQuality.ShortestRoute)
        );
        run.Apply(new(EventKind.Timer, run["B"], run["C"]) { TimerName = "route" });
        Assert.Null(Finding(run, RouteQuality.ShortestRoute));

        var cured = new Lockstep(Presets.Create("aodv", "forward-answered=on"), ring).Ask("S", "D").Drain();
        Assert.Null(Finding(cured, RouteQuality.ShortestRoute));
    }

    [Fact]
    public void Source_informed_names_the_source_that_is_not_told() =>
        Assert.Equal(
            "uninformed source: B dropped A's packet for D, the network is at rest, and A's route still ends there",
            RouteQuality.SourceInformed.Check(AfterDrop("errors=precursors"))?.Description
        );

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Source_informed_is_met_by_an_error_even_if_that_is_lost(bool isLost)
    {
        var network = AfterDrop();
        network.Apply(new(isLost ? EventKind.Lose : EventKind.Receive, new(0), new(1)));

        Assert.Equal((null, isLost), (RouteQuality.SourceInformed.Check(network), network.HasRoute(new(0), new(2))));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Among_moving_nodes_every_step_keeps_to_the_route_rules_and_most_packets_arrive(string name)
    {
        var scenario = new RandomScenario
        {
            Nodes = 15,
            Width = 900,
            MinSpeed = 10,
            Flows = 4,
            Duration = Duration.Seconds(30),
        }.Generate(seed: 1);
        var result = Simulator.Run(Presets.Create(name), scenario, new() { AuditSteps = true });

        Assert.InRange(result.Delivered, 0.8 * result.Sent, result.Sent);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void No_message_circulates_for_ever(string name) =>
        Fuzzer
            .Fuzz(
                Presets.Create(name),
                Property.Terminates,
                new()
                {
                    Threads = 1,
                    Runs = 30,
                    MaxNodes = 6,
                    Reboots = 1,
                    Overtaking = true,
                }
            )
            .Expect(Outcome.Passed);
}
