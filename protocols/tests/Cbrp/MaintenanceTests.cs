using Manet.Protocols.SourceRouting;
using Manet.Protocols.Tests.SourceRouting;
using static Manet.Protocols.Tests.Cbrp.CbrpDriving;

namespace Manet.Protocols.Tests.Cbrp;

/// <summary>Paragraph 5 of the paper's section 2.3.</summary>
public sealed class MaintenanceTests
{
    [Fact]
    public void A_packet_goes_to_the_furthest_node_of_its_route_that_is_a_neighbour()
    {
        var node = Node("A").WithMember("B");

        Assert.Equal(["to B DATA(S to T, by S-A-B-C-D-T)"], node.ReceiveData("SABCDT"));
        Assert.Equal(
            ["note route-shortened", "to D DATA(S to T, by S-A-D-T)"],
            node.WithMember("C").WithMember("D").ReceiveData("SABCDT")
        );
    }

    [Fact]
    public void Without_shortening_a_later_neighbour_serves_only_as_a_repair()
    {
        var node = Node("A", "shorten=off").WithMember("C").WithMember("E", links: "T");

        Assert.Equal(["to B DATA(S to T, by S-A-B-C-T)"], node.ReceiveData("SABCT"));
        Assert.Equal("to C DATA(S to T, by S-A-C-T)", node.Fail("B")[^1]);
    }

    [Theory]
    [InlineData("B", "S-A-E-B-C-T")]
    [InlineData("BC", "S-A-E-C-T")]
    [InlineData("CT", "S-A-E-T")]
    public void A_break_is_mended_through_a_neighbour_and_the_source_is_told_how(
        string linksOfNeighbour,
        string repaired
    )
    {
        var node = Node("A").WithMember("B", links: "C").WithMember("E", linksOfNeighbour);
        node.ReceiveData("SABCT");

        Assert.Equal(
            [
                "note route-repaired",
                $"to S RERR(A-B, by A-S, repaired {repaired})",
                $"to E DATA(S to T, by {repaired})",
            ],
            node.Fail("B")
        );
        Assert.Equal(repaired[2..], node.Row("cache", "T"));
        Assert.Null(node.Row("neighbour", "B"));
    }

    [Theory]
    [InlineData("S", "local-repair=on")]
    [InlineData("E", "local-repair=off")]
    public void A_packet_is_dropped_if_its_only_detour_leads_back_or_repair_is_off(string neighbour, string setting)
    {
        var node = Node("A", setting).WithMember(neighbour, links: "B");
        node.ReceiveData("SABT");

        Assert.Equal(["to S RERR(A-B, by A-S)", "drop DATA(S to T, by S-A-B-T) link-broken"], node.Fail("B"));
    }

    [Fact]
    public void A_source_repairs_its_own_first_hop_or_else_asks_again()
    {
        var node = Node("S").Knowing("SABT").WithMember("E", links: "B");
        node.Originate("T");

        Assert.Equal(["note route-repaired", "to E DATA(S to T, by S-E-B-T)"], node.Fail("A"));
        Assert.Equal(["broadcast RREQ(S#1 for T, record S) ~10ms"], node.Fail("E"));
    }

    [Fact]
    public void An_error_replaces_the_broken_route_with_the_repaired_one_on_its_way()
    {
        var node = Node("A").Knowing("ABCT");
        var error = new RouteError(node.Route("BAS", 'A'), node.Link("BC")) { Repaired = node.Path("SABET") };

        Assert.Equal(["to S RERR(B-C, by B-A-S, repaired S-A-B-E-T)"], node.Receive("B", error).Acts());
        Assert.Equal(["AB", "ABE", "ABET"], node.Cached());
    }

    [Fact]
    public void A_failed_routing_message_costs_the_neighbour_and_its_routes()
    {
        var node = Node("T").WithHead("E").Knowing("TEA");
        node.HearRequest("E", "SE");

        Assert.Empty(node.Fail("E"));
        Assert.Equal(["role: undecided"], node.Rows);
    }
}
