using Manet.Protocols.Cbrp;
using Manet.Protocols.Tests.SourceRouting;
using static Manet.Protocols.Tests.Cbrp.CbrpDriving;

namespace Manet.Protocols.Tests.Cbrp;

/// <summary>Paragraph 4 of the paper's section 2.3. S looks for T.</summary>
public sealed class DiscoveryTests
{
    private static Router HeadBetweenClusters() =>
        Head("A").WithMember("B", heads: "AE").WithMember("C", heads: "A", adjacent: "F");

    [Fact]
    public void A_member_leaves_its_request_to_its_heads() =>
        Assert.Equal(
            ["set retry T 500ms", "broadcast RREQ(S#1 for T, record S) ~10ms"],
            Node("S").WithHead("A").WithMember("B", heads: "E").Discover("T")
        );

    [Fact]
    public void A_head_that_asks_names_its_gateways_itself() =>
        Assert.Equal(
            ["to B RREQ(A#1 for T, record A, E via B)", "to C RREQ(A#1 for T, record A, F via C)"],
            HeadBetweenClusters().Discover("T").Acts()
        );

    [Fact]
    public void A_head_records_itself_and_passes_a_request_to_each_adjacent_cluster_once()
    {
        var node = HeadBetweenClusters();

        Assert.Equal(
            ["to B RREQ(S#1 for T, record S-A, E via B)", "to C RREQ(S#1 for T, record S-A, F via C)"],
            node.HearRequest("S", "S")
        );
        Assert.Equal(node.Set("E F"), ((CbrpRequest)node.Sent[0]).Covered);
        Assert.Empty(node.HearRequest("B", "SE"));
        Assert.Empty(node.HearRequest("B", "AE"));
    }

    [Theory]
    [InlineData("SE", "A", "to C RREQ(S#1 for T, record S-E-A, F via C)")]
    [InlineData("SG", "AF", "to B RREQ(S#1 for T, record S-G-A, E via B)")]
    public void Clusters_that_the_request_has_passed_or_is_bound_for_are_left_out(
        string record,
        string covered,
        string sent
    ) => Assert.Equal([sent], HeadBetweenClusters().HearRequest("B", record, covered));

    [Fact]
    public void The_targets_head_unicasts_the_request_to_it() =>
        Assert.Equal(
            ["to T RREQ(S#1 for T, record S-A)"],
            HeadBetweenClusters().WithMember("T").HearRequest("S", "S", "E", "EB2")
        );

    [Fact]
    public void A_gateway_passes_a_request_to_its_head_or_to_a_second_gateway_and_is_not_recorded()
    {
        var node = Node("B").WithHead("A").WithHead("E").WithMember("D", heads: "FG");

        Assert.Equal(
            [
                "note gateway-used",
                "to E RREQ(S#1 for T, record S-A, E via E)",
                "to D RREQ(S#1 for T, record S-A, F via D, G via D)",
            ],
            node.HearRequest("A", "SA", "", "EB2", "FB3", "GB3", "HC3")
        );
        Assert.Empty(node.HearRequest("A", "SA", "", "GC3"));
    }

    [Fact]
    public void A_gateway_whose_head_is_further_than_stated_lets_the_request_end() =>
        Assert.Equal(
            ["note gateway-used"],
            Node("B").WithHead("A").WithMember("D", heads: "F").HearRequest("A", "SA", "", "FB2")
        );

    [Fact]
    public void A_member_that_is_addressed_as_a_head_acts_as_one() =>
        Assert.Equal(
            ["to D RREQ(S#1 for T, record S-B, E via D)"],
            Node("B").WithHead("A").WithMember("D", heads: "E").HearRequest("C", "S", "", "BB1")
        );

    [Fact]
    public void A_head_takes_up_its_members_request() =>
        Assert.Equal(2, HeadBetweenClusters().WithMember("S").HearRequest("S", "S").Length);

    [Fact]
    public void A_request_that_misses_its_gateway_takes_another_that_is_no_further()
    {
        var node = Head("A").WithMember("B", heads: "E").WithMember("C", heads: "E").WithMember("D", adjacent: "E");
        node.HearRequest("S", "S");

        Assert.Equal(["to C RREQ(S#1 for T, record S-A, E via C)"], node.Fail("B"));
        Assert.Empty(node.Fail("C"));
    }

    [Fact]
    public void A_request_that_misses_a_head_goes_round_by_a_neighbour()
    {
        var node = Node("B").WithHead("A").WithHead("E").WithMember("D", heads: "E");
        node.HearRequest("A", "SA", "", "EB2");

        Assert.Equal(["to D RREQ(S#1 for T, record S-A, E via D)"], node.Fail("E"));
    }

    [Fact]
    public void A_request_that_misses_its_target_goes_on_to_the_other_clusters()
    {
        var node = HeadBetweenClusters().WithMember("T");
        node.HearRequest("S", "S", covered: "E");

        Assert.Equal(
            ["to B RREQ(S#1 for T, record S-A, E via B)", "to C RREQ(S#1 for T, record S-A, F via C)"],
            node.Fail("T")
        );
    }

    [Fact]
    public void A_reply_that_misses_a_gateway_takes_another_and_a_bypassed_head_returns_to_the_route()
    {
        var node = Head("A").WithMember("B", adjacent: "E").WithMember("C", adjacent: "E").WithMember("T", links: "C");

        Assert.Equal(["note head-bypassed", "to C RREP(T, record S-E)"], node.HearReply("T", "SEA"));
        Assert.Equal(["to B RREP(A-T, record S-E)"], node.Fail("C"));
    }

    [Fact]
    public void A_reply_that_misses_a_head_goes_round_by_a_neighbour_but_only_once()
    {
        var node = Node("T").WithHead("E").WithMember("D", heads: "E");
        node.HearRequest("E", "SE");

        Assert.Equal(["to D RREP(T, record S-E)"], node.Fail("E"));
        Assert.Equal(["to E RREP(T, record S-E)"], node.HearReply("DT", "SE", hopsLeft: 1));
        Assert.Empty(node.Fail("E"));
    }

    [Fact]
    public void An_undecided_node_floods() =>
        Assert.Equal(["broadcast RREQ(S#1 for T, record S-B) ~10ms"], Node("B").HearRequest("S", "S"));

    [Fact]
    public void A_broadcast_over_a_one_way_link_is_ignored_but_a_gateway_is_trusted()
    {
        var node = Head("A").WithMember("B", heads: "F");
        node.HearHello("S", ClusterRole.Member, hearsNode: false);

        Assert.Empty(node.HearRequest("S", "S"));
        Assert.Single(node.HearRequest("S", "E", "", "AA1"));
    }

    [Fact]
    public void The_target_replies_towards_the_last_head()
    {
        Assert.Equal(["to E RREP(T, record S-A-E) ~10ms"], Node("T").WithHead("E").HearRequest("E", "SAE"));
        Assert.Equal(
            ["to C RREP(T, record S-A) ~10ms"],
            Head("T").WithMember("C", adjacent: "A").HearRequest("C", "SA")
        );
        Assert.Equal(["to S RREP(T, record S) ~10ms"], Node("T").HearRequest("S", "S"));
    }

    [Fact]
    public void A_head_puts_itself_on_the_route_and_aims_the_reply_at_the_head_before()
    {
        var node = HeadBetweenClusters().WithMember("T");

        Assert.Equal(["to C RREP(A-T, record S-F)"], node.HearReply("T", "SFA"));
        Assert.Equal(2, ((CbrpReply)node.Sent[0]).HopsLeft);
        Assert.Equal(["AT"], node.Cached());
    }

    [Theory]
    [InlineData("D", "to D RREP(T, record S-E)")]
    [InlineData("", "to T RREP(T, record S-E)")]
    public void A_head_picks_a_gateway_that_lets_it_be_bypassed(string linkOfTarget, string sent)
    {
        var node = HeadBetweenClusters()
            .WithMember("D", heads: "AE")
            .WithMember("T", linkOfTarget, heads: linkOfTarget.Length == 0 ? "E" : "");

        Assert.Equal(["note head-bypassed", sent], node.HearReply("T", "SEA"));
    }

    [Fact]
    public void A_gateway_puts_itself_on_the_route_once_and_never_leaves_it()
    {
        var node = Node("B").WithHead("A", links: "D").WithMember("D", links: "A", heads: "E");

        Assert.Equal(["to D RREP(B-A-T, record S-E)"], node.HearReply("AT", "SE", hopsLeft: 2));
        Assert.Equal(["to D RREP(B-T, record S-E)"], node.HearReply("ABT", "SE", hopsLeft: 2));
    }

    [Fact]
    public void A_reply_takes_no_more_hops_to_a_head_than_were_planned() =>
        Assert.Equal(
            ["to E RREP(B-A-T, record S-E)"],
            Node("B").WithHead("A").WithMember("D", heads: "E").HearReply("AT", "SE", hopsLeft: 1)
        );

    [Fact]
    public void The_reply_frees_the_sources_packets()
    {
        var node = Node("S").WithHead("A");
        node.Originate("T");

        Assert.Equal(["to A DATA(S to T, by S-A-B-T)"], node.HearReply("ABT", "S"));
        Assert.Null(node.Timer("retry", "T"));
    }

    [Fact]
    public void So_does_a_hello_from_the_target()
    {
        var node = Node("S");
        node.Originate("T");

        Assert.Equal(["broadcast RREQ(S#2 for T, record S) ~10ms"], node.Fire("retry", "T").Acts());
        Assert.Equal(["to T DATA(S to T, by S-T)"], node.HearHello("T", ClusterRole.Member));
    }
}
