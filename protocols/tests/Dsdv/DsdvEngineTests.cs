using Manet.Protocols.Dsdv;

namespace Manet.Protocols.Tests.Dsdv;

/// <summary>Each engine accepts DSDV, and catches a broken version of it.</summary>
public sealed class DsdvEngineTests
{
    private static readonly Outcome[] Accepted = [Outcome.Holds, Outcome.Passed, Outcome.Passed];
    private static readonly Outcome[] Caught = [Outcome.Violated, Outcome.Violated, Outcome.Violated];
    private static readonly Protocol Dsdv = Presets.Create("dsdv");
    private static readonly Scenario Chain = Scenario.Parse("A-B,B-D") with
    {
        Start = StartState.Converged,
        Bounds = new(Changes: 1, Hellos: 1),
    };

    [Fact]
    public void A_break_that_keeps_its_even_number_makes_a_loop()
    {
        Assert.Equal(Accepted, Engines.Judge(Dsdv, "loop-free", Chain));
        Assert.Equal(Caught, Engines.Judge(new NoOddNumbers(), "loop-free", Chain, runs: 200));
    }

    [Fact]
    public void A_node_that_counts_its_own_number_in_ones_is_caught()
    {
        Assert.Equal(Accepted, Engines.Judge(Dsdv, "number-parity", Chain));
        Assert.Equal(Caught, Engines.Judge(new CountsInOnes(), "number-parity", Chain));
    }

    [Fact]
    public void A_node_that_never_takes_a_new_number_cannot_mend_a_route()
    {
        var triangle = Scenario.Parse("A-B,B-D,A-D") with { Start = StartState.Converged, Bounds = new(Changes: 1) };

        Assert.Equal(Accepted, Engines.Judge(Dsdv, "converged-routes", triangle));
        Assert.Equal(Caught, Engines.Judge(new NeverRenumbers(), "converged-routes", triangle, runs: 100));
    }

    [Fact]
    public void On_a_grid_every_packet_arrives() => Assert.Equal(1.0, Engines.OnGrid(Dsdv).DeliveryRatio);

    private sealed class NoOddNumbers() : DsdvProtocol(new())
    {
        public override RouteReading Reading => base.Reading with { Broken = BrokenRule.Infinite };
    }

    private sealed class CountsInOnes() : DsdvProtocol(new())
    {
        protected override SeqNo OwnNumberAfter(SeqNo number) => number.Next;
    }

    private sealed class NeverRenumbers() : DsdvProtocol(new())
    {
        protected override SeqNo OwnNumberAfter(SeqNo number) => default;
    }
}
