using Manet.Protocols.Aodv;
using static Manet.Protocols.Tests.Aodv.AodvRouter;

namespace Manet.Protocols.Tests.Aodv;

/// <summary>RFC 3561, 6.7 and 6.8.</summary>
public sealed class ReplyTests
{
    [Fact]
    public void Section_6_7_a_reply_lays_the_forward_route_and_goes_on_by_the_reverse_one()
    {
        var x = new AodvRouter();
        x.Request("m");

        Assert.Equal(
            ["inherit route D 6s", "extend route q 3s", "to m RREP(D for S, dsn 5, hops 2) carrying route D"],
            x.Reply("q")
        );
        Assert.Equal(8, ((AodvReply)x.Node.Sent[0]).Ttl);
        Assert.Equal(
            [
                "own number: 1",
                "route S: via m, 2 hops, seq 2",
                "route m: via m, 1 hop, no number",
                "route q: via q, 1 hop, no number, precursors {m}",
                "route D: via q, 2 hops, seq 5, precursors {m}",
            ],
            x.Node.Rows
        );
    }

    [Theory]
    [InlineData(6u, 9, "via n, 10 hops, seq 6")]
    [InlineData(5u, 0, "via n, 1 hop, seq 5")]
    [InlineData(5u, 1, "via q, 2 hops, seq 5")]
    [InlineData(4u, 0, "via q, 2 hops, seq 5")]
    [InlineData(2147483654u, 0, "via q, 2 hops, seq 5")]
    public void Section_6_7_only_a_newer_or_shorter_route_replaces_a_valid_one(uint number, int hops, string route)
    {
        var x = OnPath();
        x.Reply("n", number, hops);

        Assert.Equal(route + ", precursors {m}", x.Route("D"));
    }

    [Theory]
    [InlineData("off", "via D, 1 hop, seq 5 unconfirmed")]
    [InlineData("on", "via n, 4 hops, seq 4")]
    public void Section_6_7_i_read_literally_any_reply_replaces_an_unconfirmed_entry(string yields, string route)
    {
        var x = new AodvRouter($"unconfirmed-yields={yields}");
        x.Hello("D", 5);
        x.Ack("D");
        x.Reply("n", number: 4, hops: 3);

        Assert.Equal(route, x.Route("D"));
    }

    [Theory]
    [InlineData("always", 4u, "dsn 5, hops 2")]
    [InlineData("if-updated", 4u, null)]
    [InlineData("if-updated", 6u, "dsn 6, hops 4")]
    public void Section_6_7_the_readings_differ_on_a_reply_that_changes_nothing(
        string rule,
        uint number,
        string? stated
    ) =>
        Assert.Equal(
            stated is null ? [] : [$"to m RREP(D for S, {stated}) carrying route D"],
            Sends(OnPath($"forward-replies={rule}").Reply("n", number, hops: 3))
        );

    [Fact]
    public void A_reply_that_is_passed_as_received_keeps_its_lifetime_too() =>
        Assert.Equal(
            ["inherit relayed 6s", "to m RREP(D for S, dsn 4, hops 4) carrying relayed", "cancel relayed"],
            OnPath("forward-replies=as-received").Reply("n", number: 4, hops: 3)[1..]
        );

    [Fact]
    public void A_reply_ends_where_its_ttl_or_the_reverse_route_does()
    {
        Assert.Empty(Sends(OnPath().Reply("q", number: 6, ttl: 1)));
        Assert.Single(Sends(OnPath().Reply("q", number: 6, ttl: 2)));
        Assert.Empty(Sends(OnPath().Reply("q", number: 6, origin: "A")));
    }

    [Theory]
    [InlineData("", 255)]
    [InlineData("exact-reply-ttl=on", 2)]
    public void A_reply_starts_with_the_ttl_of_data_or_with_just_enough(string settings, int ttl)
    {
        var x = new AodvRouter(settings);
        x.Request("m", about: "x");

        Assert.Equal(
            (ttl, Duration.Seconds(6)),
            x.Node.Sent[0] is AodvReply reply ? (reply.Ttl, reply.Lifetime) : default
        );
    }

    [Fact]
    public void A_stale_reply_ends_at_a_broken_route_unless_it_is_passed_as_received_which_restarts_the_hold_down()
    {
        var sound = OnPath();
        var passing = OnPath("forward-replies=as-received hold-down=15s");
        sound.Node.LoseNeighbour("q");
        passing.Node.LoseNeighbour("q");

        Assert.Empty(Sends(sound.Reply("n")));
        Assert.Equal("set hold-down D 15s", passing.Reply("n")[^1]);
    }

    [Theory]
    [InlineData("", null)]
    [InlineData("self-routes=on", "via q, 2 hops, seq 5")]
    public void A_reply_about_the_router_itself_goes_on_with_its_own_number(string settings, string? entry)
    {
        var x = OnPath(settings);

        Assert.Equal(["to m RREP(x for S, dsn 1, hops 0)"], Sends(x.Reply("q", about: "x")));
        Assert.Equal(entry is null ? null : entry + ", precursors {m}", x.Route("x"));
    }

    [Theory]
    [InlineData("forward", false)]
    [InlineData("control", true)]
    public void Section_6_7_the_reverse_route_lives_longer_for_a_reply_only_in_the_literal_reading(
        string refresh,
        bool isProlonged
    ) => Assert.Equal(isProlonged, OnPath($"refresh={refresh}").Reply("q", number: 6).Contains("extend route S 3s"));

    [Fact]
    public void Volatile_precursors_are_added_both_ways_and_lost_with_the_route()
    {
        var x = OnPath("volatile-precursors=on");

        Assert.Equal(
            ("via m, 2 hops, seq 2, precursors {q}", "via m, 1 hop, no number, precursors {q}"),
            (x.Route("S"), x.Route("m"))
        );
        x.Reply("m", number: 6, origin: "x");
        Assert.Equal(("via m, 2 hops, seq 6", "via m, 1 hop, no number"), (x.Route("D"), x.Route("m")));
    }

    [Fact]
    public void Section_5_4_the_a_flag_is_acknowledged_and_not_passed_on() =>
        Assert.Equal(
            ["to q RREP-ACK", "to m RREP(D for S, dsn 6, hops 2) carrying route D"],
            Sends(OnPath().Reply("q", number: 6, wantsAck: true))
        );

    [Theory]
    [InlineData("next-to-destination", 0, true)]
    [InlineData("next-to-destination", 1, false)]
    [InlineData("never", 0, false)]
    [InlineData("always", 1, true)]
    public void An_answer_asks_for_an_acknowledgement_as_the_option_says(string rule, int hops, bool asks)
    {
        var x = new AodvRouter($"reply-ack={rule}");
        x.Reply(hops == 0 ? "D" : "q", hops: hops, origin: "x");

        Assert.Equal(
            $"to m RREP(D for S, dsn 5, hops {hops + 1}{(asks ? ", A" : "")}) carrying route D",
            x.Request("m")[^1]
        );
    }

    [Fact]
    public void Section_6_8_an_acknowledgement_ends_the_wait()
    {
        var x = new AodvRouter("reply-ack=always blacklist=on");

        Assert.Equal(["to m RREP(x for S, dsn 1, hops 0, A)", "set ack m 50ms"], x.Request("m", about: "x")[^2..]);
        Assert.Equal(["cancel ack m", "extend route m 3s"], x.Ack("m"));
    }

    [Fact]
    public void Section_6_8_a_silent_neighbour_is_ignored_for_a_while_so_that_another_copy_counts()
    {
        var x = new AodvRouter("reply-ack=always blacklist=on");
        x.Request("m", about: "x");

        Assert.Equal(["note blacklisted", "cancel ack m", "set blacklist m 5.6s"], x.Node.Fire("ack", "m"));
        Assert.Equal("{m}", x.Node.Row("blacklist"));
        Assert.Empty(x.Request("m", id: 2, number: 3, about: "x"));
        Assert.Equal(["to n RREP(x for S, dsn 1, hops 0, A)"], Sends(x.Request("n", id: 2, number: 3, about: "x")));
        x.Node.Fire("blacklist", "m");
        Assert.Single(Sends(x.Request("m", id: 3, number: 4, about: "x")));
    }

    [Fact]
    public void Section_6_8_link_layer_feedback_on_a_reply_blacklists_too()
    {
        Assert.Contains("note blacklisted", OnPath("blacklist=on").FailReply("m"));
        Assert.DoesNotContain("note blacklisted", OnPath("blacklist=on").FailPacket("q"));
        Assert.DoesNotContain("note blacklisted", OnPath().FailReply("m"));
        Assert.Null(OnPath("blacklist=on").Node.Timer("ack", "m"));
    }

    [Fact]
    public void A_routed_reply_prolongs_the_route_to_its_neighbour_or_looks_for_one()
    {
        var lost = new AodvRouter("routed-unicasts=on previous-hop=ignore");

        Assert.Equal("extend route m 3s", OnPath("routed-unicasts=on").Reply("q", number: 6)[^1]);
        Assert.Equal(
            "extend route m 3s",
            OnPath("routed-unicasts=on error-to-source=on").Packet("n", destination: "A")[^1]
        );
        Assert.Equal(
            ["to q RREP-ACK", "broadcast RREQ(x#1 for q, dsn unknown, osn 2, hops 0, ttl 35) ~10ms"],
            Sends(lost.Reply("q", origin: "x", wantsAck: true))
        );
        Assert.Equal(["to q RREP(x for S, dsn 2, hops 0)"], Sends(lost.Request("q", about: "x")));
    }
}
