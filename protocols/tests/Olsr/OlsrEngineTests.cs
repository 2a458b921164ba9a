using Manet.Checker;
using Manet.Protocols.Olsr;

namespace Manet.Protocols.Tests.Olsr;

/// <summary>Each engine accepts OLSR, and catches a broken version of it.</summary>
public sealed class OlsrEngineTests
{
    private static readonly Outcome[] Accepted = [Outcome.Holds, Outcome.Passed, Outcome.Passed];
    private static readonly Outcome[] Caught = [Outcome.Violated, Outcome.Violated, Outcome.Violated];
    private static readonly Protocol Olsr = Presets.Create("olsr");

    [Theory]
    [InlineData("mpr-cover")]
    [InlineData("converged-mprs")]
    public void A_node_that_chooses_one_mpr_at_most_is_caught(string property)
    {
        var scenario = Scenario.Parse("A-B,B-C,C-D,D-E") with
        {
            Start = StartState.Converged,
            Bounds = new(Changes: 1),
        };

        Assert.Equal(Caught, Engines.Judge(new OneMpr(), property, scenario, runs: 60));
    }

    [Fact]
    public void A_node_that_forwards_no_tc_is_caught()
    {
        var chain = Scenario.Parse("A-B,B-C,C-D") with { Start = StartState.Converged, Bounds = new(Changes: 1) };

        Assert.Equal(Accepted, Engines.Judge(Olsr, "shortest-routes", chain));
        Assert.Equal(Caught, Engines.Judge(new NoFlooding(), "shortest-routes", chain));
    }

    [Fact]
    public void A_node_that_takes_every_link_for_symmetric_is_caught()
    {
        var oneWay = Scenario.Parse("A-B,B-C,A>C") with { Start = StartState.Converged, Bounds = new(Hellos: 1) };

        Assert.Equal(Outcome.Holds, ExhaustiveSearch.Check(Olsr, oneWay, OlsrProperties.ShortestRoutes).Outcome);
        Assert.Equal(
            Outcome.Violated,
            ExhaustiveSearch.Check(new Credulous(), oneWay, OlsrProperties.ShortestRoutes).Outcome
        );
    }

    [Fact]
    public void Every_engine_finds_a_transient_loop() =>
        Assert.Equal(
            Caught,
            Engines.Judge(
                Olsr,
                "loop-free",
                Scenario.Parse("A-B,A-D,B-D") with
                {
                    Start = StartState.Converged,
                    Bounds = new(Changes: 2),
                },
                runs: 100
            )
        );

    [Fact]
    public void On_a_grid_every_packet_takes_a_shortest_path_unless_tcs_are_not_forwarded()
    {
        var run = Engines.OnGrid(Olsr);

        Assert.Equal((1.0, (8 + 8 + 4 + 4 + 4) / 5.0), (run.DeliveryRatio, run.MeanHops));
        Assert.Equal(0, Engines.OnGrid(new NoFlooding()).Delivered);
    }

    private sealed class OneMpr() : OlsrProtocol(new())
    {
        protected override NodeSet SelectMprs(NodeMap<Neighbour> neighbours) =>
            [.. base.SelectMprs(neighbours).Take(1)];
    }

    private sealed class NoFlooding() : OlsrProtocol(new())
    {
        protected override bool Retransmits(OlsrState state, NodeId from, OlsrTc tc) => false;
    }

    private sealed class Credulous() : OlsrProtocol(new())
    {
        protected override bool Confirms(OlsrHello hello, NodeId self) => true;
    }
}
