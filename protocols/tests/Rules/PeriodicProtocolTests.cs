using Manet.Checker;
using Manet.Protocols.Rules;

namespace Manet.Protocols.Tests.Rules;

public class PeriodicProtocolTests
{
    [Theory]
    [InlineData("babel-rules")]
    [InlineData("aomdv-rules")]
    [InlineData("adara-multipath-rules")]
    public void Sound_rules_get_every_engine(string name)
    {
        var triangle = Scenario.Parse("A-B,A-D,B-D") with { Bounds = new(Hellos: 3, Changes: 1) };
        Assert.Equal(
            [Outcome.Holds, Outcome.Passed, Outcome.Passed],
            Engines.Judge(Presets.Create(name), "loop-free", triangle, runs: 5)
        );

        var result = Engines.OnGrid(Presets.Create(name));
        Assert.Empty(result.Loops);
        Assert.InRange(result.Delivered, result.Sent * 9 / 10, result.Sent);
    }

    [Theory]
    [InlineData(false, "via B, metric 2")]
    [InlineData(true, "via B, metric 2, or via {C}")]
    public void An_update_replaces_all_of_its_senders_routes(bool isMultipath, string both)
    {
        var protocol = PeriodicProtocol.Of(new AomdvRules(), new() { Multipath = isMultipath });
        Router[] routers = [.. "ABCD".Select(name => new Router(protocol, $"{name}", "A B C D"))];
        var fromD = Update(routers[3]);
        routers[1].Receive("D", fromD);
        routers[2].Receive("D", fromD);
        routers[0].Receive("B", Update(routers[1]));
        routers[0].Receive("C", Update(routers[2]));
        Assert.Equal(both, routers[0].Row("route", "D"));

        routers[1].LoseNeighbour("D");
        Assert.Equal("(Number 3, Hops 255)", routers[1].Row("summary", "D"));
        routers[0].Receive("B", Update(routers[1]));
        Assert.Equal("via C, metric 2", routers[0].Row("route", "D"));
    }

    [Fact]
    public void A_rebooted_node_is_owed_routes_only_after_its_quiet_time()
    {
        var protocol = Presets.Create("babel-rules", "quiet-time=60s");
        var scenario = Scenario.Parse("A-B", "A:B") with { Bounds = new(Reboots: 1) };
        ExhaustiveSearch
            .Check(protocol, scenario, Property.Find(protocol, "recovery"), new() { Threads = 1 })
            .Expect(Outcome.Holds);
    }

    // A shorter run gives a loop of two nodes whose updates cross, so this looks for the textbook's loop itself.
    [Fact]
    public void Split_horizon_does_not_stop_a_loop_of_three_nodes()
    {
        var scenario = Scenario.Parse("A-B,B-C,A-C,C-D") with
        {
            Start = StartState.Converged,
            Bounds = new(Hellos: 3, Changes: 1),
        };
        var a = scenario.Names.Find("A");
        var d = scenario.Names.Find("D");
        var noCircle = new Property("no-circle", "", Moment.Always, Reads.None, network =>
        {
            NodeId Next(NodeId node) => node.IsNone ? node : network.Routes(node).NextHop(d);
            return Next(Next(Next(a))) == a ? new("a loop of three nodes", [a]) : null;
        });
        ExhaustiveSearch
            .Check(Presets.Create("distance-vector"), scenario, noCircle, new() { Threads = 1 })
            .Expect(Outcome.Violated);
    }

    private static Message Update(Router router)
    {
        router.Fire("update");
        return router.Sent.Single();
    }
}
