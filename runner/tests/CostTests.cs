using Manet.Checker;
using Manet.Coyote;
using Manet.Properties;
using Manet.Protocols;
using Manet.Sim;

namespace Manet.Runner.Tests;

/// <summary>Link costs and several next hops, through every engine.</summary>
public sealed class CostTests
{
    private static readonly Scenario Triangle = Scenario.Parse("D-A,D-B,A-B");
    private static readonly NodeId D = new(0);
    private static readonly NodeId A = new(1);
    private static readonly NodeId B = new(2);

    // Ties are taken as next hops only from level 2 on, which a triangle of equal costs never has.
    private static Gradient Sloppy => new(tiesFrom: 2);

    [Fact]
    public void A_loop_of_second_next_hops_is_found_only_when_costs_vary()
    {
        Assert.Equal(Outcome.Holds, Check(Sloppy, Triangle).Outcome);
        var verdict = Check(Sloppy, Triangle with { Costs = [1, 2] });
        Assert.Equal(Outcome.Violated, verdict.Outcome);

        var trace = Trace.FromJson(verdict.Trace!.ToJson());
        var end = trace.StepsOn(Sloppy)[^1];
        Assert.Equal(Outcome.Violated, trace.RunOn(Sloppy).Outcome);
        Assert.Equal(2, end.Links.Cost(A, D));
        Assert.Equal([D, B], end.Routes(A).AllNextHops(D));
        Assert.Equal(D, end.Routes(A).NextHop(D));
        Assert.Equal(D, end.Routes(B).NextHop(D));
    }

    [Theory]
    [InlineData(0, null, "each of the 4 assignments")]
    [InlineData(1, null, "each of the 8 assignments")]
    [InlineData(1, "A-D=1", "each of the 4 assignments")]
    public void Every_link_that_may_exist_and_has_no_stated_cost_is_varied(int changes, string? cost, string scope)
    {
        var line = Topology.Parse("D-A,A-B");
        var scenario = new Scenario(cost is null ? line : line.WithCost(cost))
        {
            Costs = [1, 2],
            Bounds = new(Changes: changes),
        };
        var verdict = Check(new Gradient(), scenario);
        Assert.Equal(Outcome.Holds, verdict.Outcome);
        Assert.Contains(scope, verdict.Summary);
    }

    [Fact]
    public void A_protocol_that_uses_no_costs_is_searched_once()
    {
        var scenario = Scenario.Parse("A-B,B-D", "A:D");
        Assert.Equal(
            Check(Presets.Create("aodv"), scenario).Summary,
            Check(Presets.Create("aodv"), scenario with { Costs = [1, 2, 3] }).Summary
        );
    }

    [Fact]
    public void The_samplers_draw_costs()
    {
        var options = new ExploreOptions { Threads = 1, Iterations = 50 };
        Assert.Equal(Outcome.Passed, Explorer.Explore(Sloppy, Triangle, Property.LoopFree, options).Outcome);
        Assert.Equal(
            Outcome.Violated,
            Explorer.Explore(Sloppy, Triangle with { Costs = [1, 2] }, Property.LoopFree, options).Outcome
        );

        // No network of four nodes has level 5 with equal costs.
        var fuzzed = Fuzzer.Fuzz(new Gradient(tiesFrom: 5), Property.LoopFree, new() { Threads = 1, MaxNodes = 4 });
        Assert.Equal(Outcome.Violated, fuzzed.Outcome);
        var shrunk = fuzzed.Trace!.Scenario.Topology;
        Assert.Contains(shrunk.Names.Ids, node => shrunk.Cost(node, D) > 1);
    }

    [Fact]
    public void The_simulator_times_a_loop_of_second_next_hops()
    {
        var scenario = new TimedScenario(Triangle.Topology.WithCost("A-D=2").WithCost("B-D=2"), Duration.Seconds(5))
        {
            Reboots = [new(Duration.Seconds(3), A)],
        };
        var loop = Assert.Single(Simulator.Run(Sloppy, scenario, new() { Radio = new IdealRadio() }).Loops);
        Assert.Equal([A, B], loop.Members.OrderBy(node => node.Index));
        Assert.Equal(Duration.Seconds(3), loop.Ended);
        Assert.Empty(Simulator.Run(new Gradient(), scenario, new() { Radio = new IdealRadio() }).Loops);
    }

    [Fact]
    public void Pictures_show_costs_and_every_next_hop()
    {
        var animation = TraceAnimation.Of(Sloppy, Check(Sloppy, Triangle with { Costs = [2] }).Trace!);
        Assert.Contains("n1 -> n2 [color=red", animation.ToGraphviz());
        Assert.Contains("label=\"2\"", animation.ToGraphviz());
        Assert.Contains("\"all_next_hops\"", animation.ToItf());
        Assert.Contains("\"hops\":[[0,0,2]]", animation.ToHtml());
    }

    [Fact]
    public void A_cost_keeps_its_fraction_and_its_direction_and_outlasts_its_link()
    {
        var topology = Topology.Parse("D-A,B").WithCost("A>D=1.25").WithCost("A-B=5").Link(A, B);
        Assert.Equal([1.25, 1, 5], [topology.Cost(A, D), topology.Cost(D, A), topology.Cost(B, A)]);
    }

    [Theory]
    [InlineData("A-B=0", "not a cost")]
    [InlineData("A-B=NaN", "not a cost")]
    [InlineData("A-B=1,5", "not a cost")]
    [InlineData("A-B", "write A-B=5")]
    [InlineData("A-A=2", "itself")]
    [InlineData("A-X=2", "'X'")]
    public void A_bad_cost_is_refused(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Triangle.Topology.WithCost(text)).Message);

    private static Verdict Check(Protocol protocol, Scenario scenario) =>
        ExhaustiveSearch.Check(protocol, scenario, Property.LoopFree, new() { Threads = 1 });

    private sealed record Level(int Value) : Message
    {
        public override string Kind => "LEVEL";

        public override int Bytes => 32;
    }

    private sealed record Slope(int Level, NodeId Best, NodeMap<int> Heard);

    /// <summary>The first node floods a level, and every lower neighbour is a next hop towards it.</summary>
    private sealed class Gradient(int tiesFrom = int.MaxValue) : Protocol<Slope>
    {
        public override bool UsesCosts => true;

        protected override Slope Start(NodeContext node)
        {
            if (node.Id == D)
            {
                node.Broadcast(new Level(0));
            }

            return new(node.Id == D ? 0 : int.MaxValue, NodeId.None, default);
        }

        protected override Slope OnMessage(NodeContext node, Slope state, NodeId from, Message message)
        {
            int heard = ((Level)message).Value;
            int level = heard + node.CostTo(from);
            if (level < state.Level)
            {
                node.Broadcast(new Level(level));
                state = state with { Level = level, Best = from };
            }

            return state with
            {
                Heard = state.Heard.Set(from, heard),
            };
        }

        protected override Slope OnPacket(NodeContext node, Slope state, NodeId from, DataPacket packet)
        {
            var hops = Routes(state).AllNextHops(packet.Destination);
            if (hops.IsEmpty)
            {
                node.Drop(packet, DropCause.NoRoute);
            }
            else
            {
                node.Forward(hops.Last(), packet);
            }

            return state;
        }

        protected override Slope OnNeighbourLost(NodeContext node, Slope state, NodeId neighbour) =>
            new(state.Level, state.Best == neighbour ? NodeId.None : state.Best, state.Heard.Remove(neighbour));

        protected override Forwarding Routes(Slope state)
        {
            var lower =
                from heard in state.Heard
                where heard.Value < state.Level || (heard.Value == state.Level && state.Level >= tiesFrom)
                select heard.Key;
            return state.Best.IsNone
                ? NextHops.Empty
                : new NextHops(
                    default(NodeMap<Hop>).Set(D, new(state.Best, state.Level)),
                    default(NodeMap<NodeSet>).Set(D, [.. lower])
                );
        }
    }
}
