using static Manet.Protocols.Tests.Dsdv.DsdvDriving;

namespace Manet.Protocols.Tests.Dsdv;

/// <summary>Which routes DSDV takes, and how they break.</summary>
public sealed class RouteSelectionTests
{
    private const string Trigger = "set triggered-update 0s ~1s";

    [Fact]
    public void A_new_route_is_used_at_once_and_triggers_an_update()
    {
        var node = Node();

        Assert.Equal(["set route D 45s", Trigger], node.Hear("B", "D", 4, hops: 1));
        Assert.Equal(["own number: 0", "route D: via B, 2 hops, seq 4", "to advertise D: yes"], node.Rows);
    }

    [Theory]
    [InlineData(6, 9, "via C, 10 hops, seq 6")]
    [InlineData(4, 1, "via C, 2 hops, seq 4")]
    [InlineData(4, 2, "via B, 3 hops, seq 4")]
    [InlineData(2, 1, "via B, 3 hops, seq 4")]
    public void A_newer_number_wins_and_then_a_shorter_route(uint number, int hops, string route)
    {
        var node = Node().Knowing("B", "D", 4, hops: 2);
        node.Hear("C", "D", number, hops);

        Assert.Equal(route, node.Row("route", "D"));
    }

    [Theory]
    [InlineData("B", 4, 2, "set route D 45s")]
    [InlineData("C", 4, 2)]
    [InlineData("B", 2, 2)]
    [InlineData("B", 4, 4)]
    public void Only_the_word_that_a_route_stands_on_keeps_it_alive(
        string from,
        uint number,
        int hops,
        params string[] effects
    )
    {
        var node = Node().Knowing("B", "D", 4, hops: 2);
        object before = node.State;

        Assert.Equal(effects, node.Hear(from, "D", number, hops));
        Assert.Same(before, node.State);
    }

    [Fact]
    public void A_lost_neighbour_gives_each_route_through_it_the_next_odd_number()
    {
        var node = Node().Knowing("B", "B", 2, hops: 0).Knowing("B", "D", 4, hops: 1).Knowing("C", "E", 8, hops: 1);

        Assert.Equal(["cancel route B", Trigger, "cancel route D"], node.LoseNeighbour("B"));
        Assert.Equal(["INCREMENTAL(A seq 6 hops 0, B seq 3 broken, D seq 5 broken)"], node.Dumps("triggered-update"));
        Assert.Equal("via C, 2 hops, seq 8", node.Row("route", "E"));
    }

    [Fact]
    public void A_stale_route_breaks_in_the_same_way()
    {
        var node = Node().Knowing("B", "D", 4, hops: 1);
        node.Fire("route", "D");

        Assert.Equal(["INCREMENTAL(A seq 2 hops 0, D seq 5 broken)"], node.Dumps("triggered-update"));
    }

    [Fact]
    public void Only_a_later_even_number_mends_a_broken_route()
    {
        var node = Node().Knowing("B", "D", 4, hops: 1);
        node.LoseNeighbour("B");
        node.Fire("triggered-update");

        Assert.Empty(node.Hear("C", "D", 4, hops: 1));
        Assert.Equal(["set route D 45s", Trigger], node.Hear("C", "D", 6, hops: 5));
    }

    [Theory]
    [InlineData("B", true)]
    [InlineData("C", true)]
    [InlineData("B", true, "withdrawal=next-hop")]
    [InlineData("C", false, "withdrawal=next-hop")]
    public void A_newer_infinite_metric_breaks_the_route_and_is_passed_on(
        string from,
        bool breaks,
        params string[] settings
    )
    {
        var node = Node(settings).Knowing("B", "D", 4, hops: 1);

        Assert.Equal(breaks ? ["cancel route D", Trigger] : [], node.HearBroken(from, "D", 7));
        Assert.Equal(
            [$"FULL(A seq 4 hops 0, D {(breaks ? "seq 7 broken" : "seq 4 hops 2")})"],
            node.Dumps("full-dump")
        );
    }

    [Fact]
    public void An_older_infinite_metric_is_answered_with_the_route()
    {
        var node = Node().Knowing("B", "D", 4, hops: 1);

        Assert.Equal([Trigger], node.HearBroken("B", "D", 3));
        Assert.Equal(["INCREMENTAL(A seq 2 hops 0, D seq 4 hops 2)"], node.Dumps("triggered-update"));
    }

    [Fact]
    public void An_infinite_metric_for_an_unknown_destination_is_no_news() =>
        Assert.Empty(Node().HearBroken("B", "D", 3));

    [Fact]
    public void A_node_reported_broken_takes_the_next_even_number_and_says_so()
    {
        var node = Node();

        Assert.Equal([Trigger], node.HearBroken("B", "A", 5));
        Assert.Equal(["INCREMENTAL(A seq 6 hops 0)"], node.Dumps("triggered-update"));
        Assert.Empty(node.HearBroken("B", "A", 5));
    }

    [Fact]
    public void A_node_outbids_a_number_from_before_its_reboot_but_not_its_present_one()
    {
        var node = Node();

        Assert.Empty(node.Hear("B", "A", 0, hops: 1));
        Assert.Equal([Trigger], node.Hear("B", "A", 8, hops: 1));
        Assert.Equal(["own number: 10"], node.Rows);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false, "link-feedback=on")]
    public void A_failed_send_drops_the_packet_and_breaks_the_link_only_with_feedback(
        bool keepsRoute,
        params string[] settings
    )
    {
        var node = Node(settings).Knowing("B", "D", 4, hops: 1);

        Assert.Equal("drop DATA(A to D) link-broken", node.FailSend("B", node.Packet("A", "D"))[0]);
        Assert.Equal(keepsRoute, node.Originate("D").Contains("to B DATA(A to D)"));
    }
}
