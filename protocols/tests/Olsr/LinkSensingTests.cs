using Manet.Protocols.Olsr;
using static Manet.Protocols.Tests.Olsr.OlsrDriving;

namespace Manet.Protocols.Tests.Olsr;

/// <summary>Hellos, links and neighbours: RFC 3626, sections 6 to 8 and 13.</summary>
public sealed class LinkSensingTests
{
    [Fact]
    public void S3_5_the_first_hello_comes_at_a_random_time_and_jitter_shortens_each_interval()
    {
        var node = Node();

        Assert.Equal(["set hello 0s ~2s"], node.Started);
        Assert.Equal(["set hello 1.5s ~500ms", "broadcast HELLO()", "cancel forward"], node.Fire("hello"));
    }

    [Fact]
    public void S18_9_jitter_is_a_share_of_the_shorter_interval() =>
        Assert.Equal("set hello 9.5s ~500ms", Node("hello-interval=10s", "jitter=0.1").Fire("hello")[0]);

    [Fact]
    public void S6_2_a_hello_lists_each_link_under_its_code()
    {
        var node = Node().With("B").With("C", "G").With("E").With("F");
        node.HearHello("D");
        node.LoseNeighbour("E");

        Assert.Equal(["HELLO(sym {B, F}, mpr {C}, asym {D}, lost {E})"], node.Says("hello"));
        Assert.Equal("HELLO", node.Sent[0].Kind);
    }

    [Theory]
    [InlineData("on", 28 + 4 + 12 + 4 + (4 + 8) + (4 + 4) + (4 + 4) + (4 + 4))]
    [InlineData("off", 28 + 4 + 12 + 4 + (5 * 8))]
    public void S6_1_each_link_message_has_a_header_of_four_bytes(string grouped, int bytes)
    {
        var node = Node($"group-links={grouped}");
        node.Fire("hello");
        Assert.Equal(28 + 4 + 12 + 4, node.Sent[0].Bytes);

        node.With("B").With("C", "G").With("E").With("F").HearHello("D");
        node.LoseNeighbour("E");
        node.Fire("hello");
        Assert.Equal(bytes, node.Sent[0].Bytes);
    }

    [Theory]
    [InlineData("A", 3)]
    [InlineData("B", 5)]
    [InlineData("C", 7)]
    [InlineData("D", 1)]
    public void S18_8_a_hello_states_the_willingness_of_its_sender(string self, int willingness)
    {
        var node = new Router(Presets.Create("olsr", "willingness-step=2"), self, "A B C D");
        node.Fire("hello");

        Assert.Equal(willingness, ((OlsrPacket)node.Sent[0]).Hello!.Willingness);
    }

    [Fact]
    public void S7_1_1_a_hello_that_does_not_list_the_node_makes_an_asymmetric_link_and_nothing_else()
    {
        var node = Node();

        Assert.Equal(["set heard B 6s", "extend link B 6s"], node.HearHello("B", sym: "C"));
        Assert.Equal(["link B: asymmetric"], node.Rows);
    }

    [Theory]
    [InlineData("A", "")]
    [InlineData("", "A")]
    public void S7_1_1_a_hello_that_lists_the_node_makes_the_link_symmetric(string sym, string asym)
    {
        var node = Node();

        Assert.Equal(
            ["set heard B 6s", "set symmetric B 6s", "set link B 12s"],
            node.HearHello("B", sym: sym, asym: asym)
        );
        Assert.Equal(["route B: via B, 1 hop", "link B: symmetric"], node.Rows);
    }

    [Fact]
    public void S7_1_1_a_link_listed_as_lost_is_no_longer_symmetric()
    {
        var node = Node().With("B", "C");

        Assert.Equal(
            ["set heard B 6s", "extend link B 6s", "cancel symmetric B", "cancel selector B"],
            node.HearHello("B", sym: "C", lost: "A")
        );
        Assert.Equal(["link B: asymmetric"], node.Rows);
    }

    [Fact]
    public void S7_1_1_a_link_that_is_not_listed_stays_symmetric_until_its_time_ends()
    {
        var node = Node().With("B");

        Assert.Equal(["set heard B 6s", "extend link B 6s"], node.HearHello("B"));
        Assert.Equal("symmetric", node.Row("link", "B"));
    }

    [Fact]
    public void S4_2_1_a_silent_link_becomes_asymmetric_then_lost_then_forgotten()
    {
        var node = Node().With("B", "C");

        node.Fire("symmetric", "B");
        Assert.Equal(["link B: asymmetric"], node.Rows);
        Assert.Equal(["cancel heard B"], node.Fire("heard", "B"));
        Assert.Equal(["link B: lost"], node.Rows);
        node.Fire("link", "B");
        Assert.Empty(node.Rows);
    }

    [Fact]
    public void A_link_whose_last_time_ends_first_leaves_no_timer_and_no_tuple()
    {
        var node = Node().With("B", "C");

        Assert.Equal(["cancel heard B", "cancel symmetric B", "cancel selector B"], node.Fire("link", "B"));
        Assert.Equal(Node().State, node.State);
    }

    [Fact]
    public void S7_1_1_a_lost_link_that_is_heard_again_is_asymmetric()
    {
        var node = Node().With("B");
        node.LoseNeighbour("B");
        node.HearHello("B");

        Assert.Equal(["link B: asymmetric"], node.Rows);
    }

    [Fact]
    public void S8_2_1_two_hop_neighbours_are_the_other_symmetric_neighbours_in_the_latest_hello()
    {
        var node = Node();

        node.HearHello("B", sym: "A C", mpr: "D", asym: "E", lost: "F");
        Assert.Equal("{C, D}", node.Row("two-hop", "B"));
        node.HearHello("B", sym: "A D", lost: "C");
        Assert.Equal(
            ["route B: via B, 1 hop", "route D: via B, 2 hops", "link B: symmetric, MPR", "two-hop B: {D}"],
            node.Rows
        );
    }

    [Fact]
    public void A_hello_with_no_news_only_refreshes_timers()
    {
        var node = Node().ChosenBy("B", "C");
        object before = node.State;

        Assert.Equal(
            ["set heard B 6s", "set symmetric B 6s", "set link B 12s", "set selector B 6s"],
            node.HearHello("B", sym: "C", mpr: "A")
        );
        Assert.Same(before, node.State);
    }

    [Fact]
    public void S8_4_1_a_selector_is_kept_until_its_time_ends_even_if_it_chooses_another()
    {
        var node = Node().ChosenBy("B").With("B");

        Assert.Equal("symmetric, MPR selector", node.Row("link", "B"));
        node.Fire("selector", "B");
        Assert.Equal("symmetric", node.Row("link", "B"));
    }

    [Fact]
    public void S8_5_a_lost_neighbour_takes_its_two_hop_tuples_and_its_selection_and_another_mpr_is_chosen()
    {
        var node = Node().ChosenBy("B", "D E").With("C", "D");
        Assert.Equal("{B}", node.Mprs());

        Assert.Contains("note mpr-selected", node.Fire("symmetric", "B"));
        Assert.Equal(
            [
                "route C: via C, 1 hop",
                "route D: via C, 2 hops",
                "link B: asymmetric",
                "link C: symmetric, MPR",
                "two-hop C: {D}",
            ],
            node.Rows
        );
    }

    [Fact]
    public void S7_1_1_a_neighbour_that_is_gone_is_advertised_as_lost_for_a_hold_time()
    {
        var node = Node().With("B");

        Assert.Equal(
            ["extend link B 6s", "cancel heard B", "cancel symmetric B", "cancel selector B"],
            node.LoseNeighbour("B")
        );
        Assert.Equal(["link B: lost"], node.Rows);
    }

    [Theory]
    [InlineData("symmetric")]
    [InlineData("lost", "link-feedback=on")]
    public void S13_a_failed_send_drops_the_packet_and_breaks_the_link_only_with_feedback(
        string link,
        params string[] settings
    )
    {
        var node = Node(settings).With("B");

        Assert.Equal("drop DATA(A to B) link-broken", node.FailSend("B", node.Packet("A", "B"))[0]);
        Assert.Equal(link, node.Row("link", "B"));
    }

    [Fact]
    public void S13_a_link_reported_lost_stays_lost_for_a_hold_time_whatever_is_heard()
    {
        var node = Node("link-feedback=on").With("B", "C");
        node.FailSend("B", node.Packet("A", "B"));
        Assert.Equal(Duration.Seconds(6), node.Timer("lost-link", "B"));
        Assert.Equal(Duration.Seconds(6), node.Timer("link", "B"));

        node.ChosenBy("B", "C").HearTc("B", "C", "D");
        Assert.Equal(["link B: lost, though heard again"], node.Rows);
        Assert.Equal(["HELLO(lost {B})"], node.Says("hello"));

        node.Fire("lost-link", "B");
        Assert.Equal(["route B: via B, 1 hop", "link B: symmetric"], node.Rows);
    }

    [Theory]
    [InlineData("symmetric", "link B: asymmetric")]
    [InlineData("heard", "link B: lost")]
    public void S13_the_times_of_a_link_run_on_while_it_is_held_as_lost(string timer, string row)
    {
        var node = Node("link-feedback=on").With("B");
        node.FailSend("B", node.Packet("A", "B"));
        node.With("B").Fire(timer, "B");
        node.Fire("lost-link", "B");

        Assert.Equal([row], node.Rows);
    }

    [Fact]
    public void S13_a_held_link_that_is_forgotten_leaves_nothing_and_cannot_break_again()
    {
        var node = Node("link-feedback=on").With("B");
        node.FailSend("B", node.Packet("A", "B"));

        Assert.Contains("cancel lost-link B", node.Fire("link", "B"));
        Assert.Single(node.FailSend("B", node.Packet("A", "B")));
        Assert.Equal(Node().State, node.State);
    }

    [Fact]
    public void Without_the_hold_the_next_hello_revives_a_link_reported_lost()
    {
        var node = Node("link-feedback=on", "hold-lost-links=off").With("B");
        node.FailSend("B", node.Packet("A", "B"));

        Assert.Equal("symmetric", node.With("B").Row("link", "B"));
    }

    [Fact]
    public void A_node_would_notice_the_loss_of_any_link_that_it_still_hears()
    {
        var node = Node().With("B").With("D");
        node.HearHello("C");
        node.LoseNeighbour("D");

        Assert.Equal(node.Set("B C"), Presets.Create("olsr").NeighboursReliedOnIn(node.State));
    }
}
