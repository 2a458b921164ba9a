using Manet.Protocols.Cbrp;
using Manet.Protocols.Tests.SourceRouting;
using static Manet.Protocols.Tests.Cbrp.CbrpDriving;

namespace Manet.Protocols.Tests.Cbrp;

/// <summary>Paragraphs 2 and 3 of the paper's section 2.3.</summary>
public sealed class ClusterTests
{
    private static string? RoleAfter(Router node, int hellos)
    {
        for (int hello = 0; hello < hellos; hello++)
        {
            node.Fire("hello");
        }

        return node.Row("role");
    }

    [Fact]
    public void A_node_starts_undecided_and_says_hello_periodically()
    {
        var node = Node("B");

        Assert.Equal(["set hello 0s ~2s"], node.Started);
        Assert.Equal(
            ["broadcast HELLO(undecided, hears {}, links {}, heads {}, adjacent {}) ~10ms", "set hello 2s"],
            node.Fire("hello")
        );
    }

    [Fact]
    public void After_a_while_the_lowest_address_elects_itself_once()
    {
        var node = Node("B");
        node.HearHello("C", ClusterRole.Undecided);

        Assert.Equal("undecided", RoleAfter(node, hellos: 2));
        Assert.Equal(
            ["note head-elected", "broadcast HELLO(head, hears {C}, links {C}, heads {}, adjacent {}) ~10ms"],
            node.Fire("hello").Acts()
        );
        Assert.All(Enumerable.Range(0, 3), _ => Assert.Single(node.Fire("hello").Acts()));
    }

    [Theory]
    [InlineData(false, true, "undecided")]
    [InlineData(true, true, "head")]
    [InlineData(false, false, "head")]
    public void Only_an_undecided_two_way_neighbour_with_a_lower_address_stands_in_the_way(
        bool isMember,
        bool isTwoWay,
        string role
    )
    {
        var node = Node("B");
        node.HearHello("A", isMember ? ClusterRole.Member : ClusterRole.Undecided, hearsNode: isTwoWay);
        node.HearHello("C", ClusterRole.Undecided);

        Assert.Equal(role, RoleAfter(node, hellos: 3));
    }

    [Fact]
    public void A_head_answers_every_undecided_hello_at_once_and_nobody_else_does()
    {
        string[] triggered =
        [
            "note hello-triggered",
            "broadcast HELLO(head, hears {C}, links {}, heads {}, adjacent {}) ~10ms",
        ];
        var head = Head("B");

        Assert.Equal(triggered, head.HearHello("C", ClusterRole.Undecided, hearsNode: false));
        Assert.Equal(triggered, head.HearHello("C", ClusterRole.Undecided, hearsNode: false));
        Assert.Empty(head.HearHello("C", ClusterRole.Member));
        Assert.Empty(Node("B").WithHead("A").HearHello("C", ClusterRole.Undecided));
    }

    [Fact]
    public void A_node_joins_every_head_that_hears_it()
    {
        var node = Node("A").WithHead("B", links: "E").WithHead("C");
        node.HearHello("D", ClusterRole.Head, hearsNode: false);

        Assert.Equal(
            ["role: member of {B, C}", "neighbour B: links {A, E}", "neighbour C: links {A}", "neighbour D: one-way"],
            node.Rows
        );
        node.HearHello("C", ClusterRole.Member);
        Assert.Equal("member of {B}", RoleAfter(node, hellos: 3));
    }

    [Fact]
    public void A_member_that_loses_its_last_head_searches_afresh()
    {
        var node = Node("C");
        RoleAfter(node, hellos: 2);
        node.WithHead("A").WithHead("B");

        Assert.Equal(Duration.Seconds(5), node.Timer("neighbour", "A"));
        node.Fire("neighbour", "A");
        Assert.Equal("member of {B}", node.Row("role"));
        Assert.Equal(["cancel neighbour B"], node.LoseNeighbour("B"));
        Assert.Equal(["role: undecided"], node.Rows);
        Assert.Equal("undecided", RoleAfter(node, hellos: 2));
        Assert.Equal("head", RoleAfter(node, hellos: 1));
    }

    [Fact]
    public void News_from_a_neighbour_does_not_put_off_an_election()
    {
        var node = Node("A");
        RoleAfter(node, hellos: 2);

        Assert.Equal("head", RoleAfter(node.WithMember("B"), hellos: 1));
    }

    [Fact]
    public void Of_two_heads_that_meet_the_lower_address_stays()
    {
        var node = Head("B").WithHead("C");

        Assert.Equal("head", node.Row("role"));
        Assert.Equal("member of {A, C}", node.WithHead("A").Row("role"));
    }

    [Fact]
    public void A_member_announces_the_heads_of_its_neighbours() =>
        Assert.Equal(
            "broadcast HELLO(member, hears {A, C, D}, links {A, C, D}, heads {A}, adjacent {E, F}) ~10ms",
            Node("B")
                .WithHead("A")
                .WithMember("C", heads: "AE", adjacent: "G")
                .WithMember("D", heads: "F")
                .Fire("hello")[0]
        );

    [Fact]
    public void A_head_finds_the_nearest_gateway_to_each_cluster_within_three_hops()
    {
        var node = Head("A")
            .WithMember("B", heads: "A", adjacent: "EF")
            .WithMember("C", heads: "AE")
            .WithMember("D", heads: "AE");

        Assert.Equal(["cluster E: via C, 2 hops", "cluster F: via B, 3 hops"], node.Rows[^2..]);
        Assert.Null(node.Row("cluster", "A"));
    }

    [Fact]
    public void A_hello_with_no_news_makes_no_new_state()
    {
        var node = Node("B").WithHead("A");
        object before = node.State;

        Assert.Same(before, node.WithHead("A").State);
    }

    [Fact]
    public void Convergence_allows_for_time_outs_elections_down_a_chain_and_one_more_request() =>
        Assert.Equal(Duration.Seconds(5 + 34 + 10), Presets.Create("cbrp").ConvergenceTime(nodes: 5));
}
