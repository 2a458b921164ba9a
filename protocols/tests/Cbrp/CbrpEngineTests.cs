using Manet.Checker;
using Manet.Coyote;
using Manet.Protocols.Cbrp;

namespace Manet.Protocols.Tests.Cbrp;

/// <summary>
/// Each engine passes CBRP and catches a broken version. The true protocol's other claims are in examples/cbrp.yaml.
/// </summary>
public sealed class CbrpEngineTests
{
    private static readonly Outcome[] Good = [Outcome.Holds, Outcome.Passed, Outcome.Passed];
    private static readonly Outcome[] Caught = [Outcome.Violated, Outcome.Violated, Outcome.Violated];
    private static readonly Protocol Cbrp = Presets.Create("cbrp");

    // A and B are named first, so they are the heads, three hops apart.
    private static readonly Scenario FarHeads = Converged("A,B,S-A,A-x,x-y,y-B,B-T", "S:T");

    [Fact]
    public void Heads_that_never_resign_end_as_neighbours()
    {
        var scenario = Converged("A-B,B-C") with { Bounds = new(Changes: 1) };

        Assert.Equal(Good, Engines.Judge(Cbrp, "clusters", scenario));
        Assert.Equal(Caught, Engines.Judge(new NeverResigns(), "clusters", scenario, runs: 200));
    }

    [Fact]
    public void The_papers_election_read_literally_leaves_a_node_undecided() =>
        Assert.Equal(
            Caught,
            Engines.Judge(new LowestOfAllNeighbours(), "clusters", Scenario.Parse("A-B,B-C"), runs: 200)
        );

    [Fact]
    public void A_request_starves_if_clusters_three_hops_away_are_not_asked()
    {
        Assert.Equal(Outcome.Holds, Check(Cbrp, "discovery", FarHeads));
        Assert.Equal(Outcome.Violated, Check(new ShortSighted(), "discovery", FarHeads));
    }

    [Fact]
    public void From_a_converged_start_no_retry_hides_a_starved_request()
    {
        var protocol = new LosesFirstTry();

        Assert.Equal(Outcome.Violated, Check(protocol, "discovery", Converged("A-B,B-C", "A:C")));
        Assert.Equal(
            Outcome.Passed,
            Explorer
                .Explore(
                    protocol,
                    Scenario.Parse("A-B,B-C", "A:C"),
                    Property.Find(protocol, "discovery"),
                    new() { Threads = 1, Iterations = 3 }
                )
                .Outcome
        );
    }

    [Fact]
    public void An_answer_counts_though_its_route_expires_while_the_network_converges() =>
        Assert.Equal(
            Outcome.Holds,
            Check(Presets.Create("cbrp", "route-cache-timeout=1s"), "discovery", Scenario.Parse("A-B,B-C", "A:C"))
        );

    [Fact]
    public void A_reply_that_passes_a_gateway_twice_must_cut_the_loop_out()
    {
        // B is the only head within three hops of both A and C, and g is its only neighbour.
        var scenario = Converged("A,B,C,S-A,A-x,x-g,g-B,g-h,h-C,C-T", "S:T");

        Assert.Equal(Outcome.Holds, Check(Cbrp, "source-routes", scenario));
        Assert.Equal(Outcome.Violated, Check(new KeepsLoops(), "source-routes", scenario));
    }

    [Fact]
    public void Every_packet_crosses_a_static_grid() => Assert.Equal(1, Engines.OnGrid(Cbrp).DeliveryRatio);

    private static Scenario Converged(string links, params string[] requests) =>
        Scenario.Parse(links, requests) with
        {
            Start = StartState.Converged,
        };

    private static Outcome Check(Protocol protocol, string property, Scenario scenario) =>
        ExhaustiveSearch
            .Check(protocol, scenario, Property.Find(protocol, property), new() { Threads = 1, MaxStates = 200_000 })
            .Outcome;

    private sealed class NeverResigns() : CbrpProtocol(new())
    {
        protected override bool StaysHead(NodeId self, NodeSet neighbouringHeads) => true;
    }

    private sealed class LowestOfAllNeighbours() : CbrpProtocol(new())
    {
        protected override bool Competes(ClusterRole neighbour) => true;
    }

    private sealed class ShortSighted() : CbrpProtocol(new())
    {
        protected override IEnumerable<Leg> ClustersToAsk(Neighbourhood around) =>
            around.AdjacentClusters().Where(leg => leg.Hops == 2);
    }

    private sealed class LosesFirstTry() : CbrpProtocol(new())
    {
        protected override CbrpState SendRequest(NodeContext node, CbrpState state, NodeId target) =>
            state.Floods[target] == 1 ? state : base.SendRequest(node, state, target);
    }

    private sealed class KeepsLoops() : CbrpProtocol(new())
    {
        protected override ValueList<NodeId> Prepend(NodeId self, ValueList<NodeId> found) => found.Insert(0, self);
    }
}
