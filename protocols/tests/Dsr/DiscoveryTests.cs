using Manet.Protocols.Tests.SourceRouting;
using static Manet.Protocols.Tests.Dsr.DsrDriving;

namespace Manet.Protocols.Tests.Dsr;

public sealed class DiscoveryTests
{
    [Fact]
    public void S3_3_3_a_source_asks_its_neighbours_and_then_floods()
    {
        var node = Node("S");

        Assert.Equal(
            ["broadcast RREQ(S#1 for D, record S, one hop)", "set one-hop-request D 30ms"],
            node.Discover("D")
        );
        Assert.Equal(
            ["set retry D 500ms", "broadcast RREQ(S#2 for D, record S) ~10ms"],
            node.Fire("one-hop-request", "D")
        );
        Assert.Equal(["floods D: 1"], node.Rows);
    }

    [Fact]
    public void S8_2_1_the_wait_doubles_up_to_its_limit_and_at_last_the_packets_are_dropped()
    {
        var node = Node("S", "non-propagating=off", "request-retries=3", "max-request-period=3s");
        node.Originate("D");

        foreach (var (id, seconds) in new[] { (2, 1), (3, 2), (4, 3) })
        {
            Assert.Equal(
                [$"set retry D {seconds}s", $"broadcast RREQ(S#{id} for D, record S) ~10ms"],
                node.Fire("retry", "D")
            );
        }

        Assert.Equal(["drop DATA(S to D) no-route"], node.Fire("retry", "D").Acts());
        Assert.Equal(["back-off D: 4"], node.Rows);
        Assert.Contains("set retry D 3s", node.Originate("D"));
    }

    [Fact]
    public void S8_2_1_the_back_off_outlives_the_buffered_packets_and_ends_with_a_route()
    {
        var node = Node("S", "non-propagating=off");
        node.Originate("D");
        node.Fire("retry", "D");
        node.Fire("buffered-packet");

        Assert.Empty(node.Originate("D").Acts());
        Assert.Equal(["set retry D 2s", "broadcast RREQ(S#3 for D, record S) ~10ms"], node.Fire("retry", "D"));
        node.Fire("buffered-packet");
        Assert.Empty(node.Fire("retry", "D"));
        Assert.Contains("set retry D 4s", node.Originate("D"));

        node.Fire("buffered-packet");
        node.Knowing("SAD").LoseNeighbour("A");
        Assert.Null(node.Timer("retry", "D"));
        Assert.Contains("set retry D 500ms", node.Originate("D"));
    }

    [Fact]
    public void The_back_off_can_be_made_to_start_over_with_each_discovery()
    {
        var node = Node("S", "non-propagating=off", "keep-back-off=off");
        node.Originate("D");
        node.Fire("retry", "D");

        Assert.Contains("cancel retry D", node.Fire("buffered-packet"));
        Assert.Contains("set retry D 500ms", node.Originate("D"));
    }

    [Fact]
    public void S4_2_packets_share_one_discovery_and_leave_in_order_with_its_reply()
    {
        var node = Node("S");
        node.Originate("D", id: 1);
        node.Originate("E");
        node.Fire("one-hop-request", "D");

        Assert.Empty(node.Originate("D", id: 2).Acts());
        Assert.Equal(
            ["to A DATA(S to D, by S-A-D)", "to A DATA(S to D, by S-A-D)"],
            node.Receive("A", node.Reply("SAD", "DAS", 'S')).Acts()
        );
        Assert.Equal([1, 2], node.Sent.Select(packet => ((DataPacket)packet).Id));
        Assert.Equal(["cache A: S-A", "cache D: S-A-D", "floods E: 0", "buffered E: 1"], node.Rows);
        Assert.Equal(node["E"], Assert.Single(node.Buffered).Destination);
        Assert.Null(node.Timer("retry", "D"));
    }

    [Fact]
    public void S3_3_3_a_neighbours_answer_saves_the_flood()
    {
        var node = Node("S");
        node.Discover("D");

        Assert.Empty(node.Receive("A", node.Reply("SAD", "AS", 'S')).Acts());
        Assert.Null(node.Timer("one-hop-request", "D"));
    }

    [Fact]
    public void S8_2_a_discovery_ends_with_the_last_packet_that_waits_for_it()
    {
        var node = Node("S");
        node.Originate("D");
        node.Originate("D");
        node.Discover("E");

        Assert.Equal(["drop DATA(S to D) buffer-timeout"], node.Fire("buffered-packet").Acts());
        Assert.Equal(["floods D: 0", "floods E: 0", "buffered D: 1"], node.Rows);
        node.Fire("buffered-packet");
        Assert.Equal(["floods E: 0"], node.Rows);
    }

    [Fact]
    public void S8_2_2_a_relay_adds_itself_once_and_learns_the_way_back_from_every_copy()
    {
        var node = Node("B");

        Assert.Equal(["broadcast RREQ(S#1 for D, record S-A-B) ~10ms"], node.HearRequest("SA"));
        Assert.Empty(node.HearRequest("SC"));
        Assert.Equal(["cache A: B-A", "cache C: B-C", "cache S: B-C-S, B-A-S"], node.Rows);
    }

    [Fact]
    public void S8_2_2_a_request_that_names_the_node_is_dropped_and_teaches_no_loop()
    {
        var node = Node("A");

        Assert.Empty(node.HearRequest("SAB"));
        Assert.Equal(["AS"], node.Cached());
    }

    [Fact]
    public void S4_3_only_the_latest_ids_of_a_source_are_remembered_each_with_its_target()
    {
        var node = Node("A", "request-table-ids=2");
        node.HearRequest("S", id: 1);
        node.HearRequest("S", id: 2);

        Assert.Empty(node.HearRequest("S", id: 1));
        Assert.Single(node.HearRequest("S", "E", id: 1));
        Assert.Empty(node.HearRequest("S", id: 2));
        Assert.Single(node.HearRequest("S", id: 1));
    }

    [Theory]
    [InlineData("S", 1, 0)]
    [InlineData("S", 2, 1)]
    [InlineData("SA", 2, 0)]
    public void S3_3_3_a_request_goes_no_further_than_its_hop_limit(string record, int hopLimit, int broadcasts) =>
        Assert.Equal(broadcasts, Node("B").HearRequest(record, hopLimit: hopLimit).Length);

    [Fact]
    public void S8_2_4_the_target_answers_every_copy_along_its_own_record()
    {
        var node = Node("D");

        Assert.Equal(["to B RREP(S-A-B-D, by D-B-A-S) ~10ms"], node.HearRequest("SAB"));
        Assert.Equal(["to C RREP(S-C-D, by D-C-S) ~10ms"], node.HearRequest("SC"));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(63)]
    public void S8_2_3_a_cached_route_answers_and_the_request_ends(int hopLimit) =>
        Assert.Equal(
            ["note cached-reply", "to S RREP(S-B-C-D, by B-S) ~10ms"],
            Node("B").Knowing("BCD").HearRequest("S", hopLimit: hopLimit)
        );

    [Theory]
    [InlineData(63, "on", "to C RERR(E-F, by B-C-D, salvage 15)")]
    [InlineData(1, "on")]
    [InlineData(63, "off")]
    public void S8_2_3_the_error_on_an_answered_flood_goes_on_to_the_target(
        int hopLimit,
        string isOn,
        params string[] onward
    ) =>
        Assert.Equal(
            ["note cached-reply", "to S RREP(S-B-C-D, by B-S) ~10ms", .. onward],
            Node("B", $"forward-errors={isOn}").Knowing("BCD").HearRequest("S", hopLimit: hopLimit, broken: "EF")
        );

    [Fact]
    public void S8_2_3_the_target_forgets_the_link_of_such_an_error_and_does_not_spread_it()
    {
        var node = Node("D").Knowing("DEF");
        var error = node.Error("EF", "BCD", 'D');
        node.Receive("C", error with { Route = error.Route with { Salvages = 15 } });

        Assert.Equal(["DCB", "DC", "DE"], node.Cached());
        Assert.Equal(["broadcast RREQ(D#1 for F, record D, one hop)"], node.Discover("F").Acts());
    }

    [Fact]
    public void S3_3_2_a_cached_route_that_would_repeat_a_node_does_not_answer() =>
        Assert.Equal(
            ["broadcast RREQ(A#1 for E, record A-B-C-F) ~10ms"],
            Node("F").Knowing("FCDE").HearRequest("ABC", "E")
        );

    [Fact]
    public void Cached_replies_can_be_turned_off() =>
        Assert.Equal(
            ["broadcast RREQ(S#1 for D, record S-B) ~10ms"],
            Node("B", "cached-replies=off").Knowing("BCD").HearRequest("S")
        );

    [Fact]
    public void S3_3_1_a_relay_of_a_reply_caches_only_the_links_towards_the_target()
    {
        var node = Node("B");

        Assert.Equal(
            ["to A RREP(S-A-B-C-D, by D-C-B-A-S)"],
            node.Receive("C", node.Reply("SABCD", "DCBAS", 'B')).Acts()
        );
        Assert.Equal(["BC", "BCD"], node.Cached());
    }

    [Fact]
    public void S3_3_1_an_overheard_reply_is_cached_through_its_sender_and_not_relayed()
    {
        var node = Node("E");

        Assert.Empty(node.Overhear("B", "A", node.Reply("SABD", "DBAS", 'A')).Acts());
        Assert.Equal(["EB", "EBD"], node.Cached());
    }
}
