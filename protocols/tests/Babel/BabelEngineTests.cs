using Manet.Checker;

namespace Manet.Protocols.Tests.Babel;

public sealed class BabelEngineTests
{
    private static readonly Scenario Triangle = Scenario.Parse("D-A,D-B,A-B") with { Start = StartState.Converged };

    [Theory]
    [InlineData("loop-free", "multipath=on")]
    [InlineData("converged-routes", "link-sensing=two-of-three")]
    [InlineData("least-cost", "multipath=off")]
    public void Every_engine_finds_the_RFCs_promises_kept(string property, string setting) =>
        Assert.Equal(
            [Outcome.Holds, Outcome.Passed, Outcome.Passed],
            Engines.Judge(
                Presets.Create("babel", setting),
                property,
                Triangle with
                {
                    Bounds = new(Changes: 1),
                },
                runs: 8
            )
        );

    [Fact]
    public void Without_seqno_requests_a_cheaper_route_stays_unfeasible()
    {
        var protocol = Presets.Create("babel", "seqno-requests=off");

        // When A-D breaks, C is feasible for A and B is not.
        var links = Topology.Parse("D-A,A-B,B-D,A-C,C-D").WithCost("A-C=9").WithCost("C-D=0.5");
        var scenario = new Scenario(links) { Start = StartState.Converged, Bounds = new(Changes: 1) };
        var verdict = ExhaustiveSearch.Check(
            protocol,
            scenario,
            Property.Find(protocol, "least-cost"),
            new() { Threads = 1 }
        );
        Assert.Equal(Outcome.Violated, verdict.Outcome);
    }

    [Fact]
    public void A_fractional_cost_chooses_the_route()
    {
        var protocol = Presets.Create("babel");
        var scenario = Triangle with { Topology = Triangle.Topology.WithCost("A-D=2.5").WithCost("A-B=1.25") };
        var network = new Network(protocol, scenario, Property.LoopFree);
        var names = scenario.Names;
        var route = network.Routes(names.Find("A")).Hops.Single(hop => hop.Key == names.Find("D"));
        Assert.Equal(new Hop(names.Find("B"), 320 + 256), route.Value);
    }

    [Fact]
    public void A_grid_delivers_every_packet()
    {
        var result = Engines.OnGrid(Presets.Create("babel", "multipath=on"));
        Assert.Equal(result.Sent, result.Delivered);
        Assert.Empty(result.Loops);
    }
}
