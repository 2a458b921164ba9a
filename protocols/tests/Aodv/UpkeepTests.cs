using static Manet.Protocols.Tests.Aodv.AodvRouter;

namespace Manet.Protocols.Tests.Aodv;

/// <summary>RFC 3561, 6.2, 6.9 and 6.13: lifetimes, neighbours and reboots.</summary>
public sealed class UpkeepTests
{
    [Fact]
    public void Section_6_2_a_packet_prolongs_the_routes_ahead_and_in_the_literal_reading_those_behind()
    {
        Assert.Equal(["extend route D 3s", "extend route q 3s", "to q DATA(S to D)"], OnPath().Packet("m"));
        Assert.Equal(
            ["extend route D 3s", "extend route q 3s", "to q DATA(S to D)", "extend route S 3s", "extend route m 3s"],
            OnPath("refresh=both-ways").Packet("m")
        );
        Assert.Equal(["extend route q 3s", "to q DATA(x to q)"], OnPath("refresh=both-ways").Node.Originate("q"));
        Assert.Equal(["deliver DATA(A to x)", "extend route m 3s"], OnPath("refresh=both-ways").Packet("m", "A", "x"));
    }

    [Fact]
    public void A_packet_prolongs_no_route_to_its_next_hop_that_is_invalid_or_was_not_learnt_from_it()
    {
        var expired = OnPath();
        var ignoring = OnPath("previous-hop=ignore");
        expired.Node.Fire("route", "q");
        ignoring.Hello("q");

        Assert.All([expired, ignoring], x => Assert.Equal(["extend route D 3s", "to q DATA(S to D)"], x.Packet("m")));
    }

    [Theory]
    [InlineData("", "invalid, 2 hops, seq 6")]
    [InlineData("expiry=lapse", "invalid, 2 hops, seq 5")]
    [InlineData("broken=keep", "invalid, 2 hops, seq 5")]
    [InlineData("local-repair=anywhere repair-number=same", "invalid, 2 hops, seq 6")]
    public void Section_6_1_an_expired_route_is_invalid_and_nobody_is_told(string settings, string entry)
    {
        var x = OnPath(settings);

        Assert.Empty(x.Node.Fire("route", "D"));
        Assert.Equal(entry + ", precursors {m}", x.Route("D"));
    }

    [Fact]
    public void Section_6_11_an_invalid_entry_is_deleted_after_a_hold_down_that_data_restarts()
    {
        var x = OnPath("hold-down=15s");

        Assert.Equal(["set hold-down D 15s"], x.Node.Fire("route", "D"));
        Assert.Contains("set hold-down D 15s", x.Packet("m"));
        Assert.DoesNotContain("set hold-down D 15s", x.Node.Originate("D"));
        Assert.DoesNotContain("set hold-down A 15s", x.Packet("m", destination: "A"));
        x.Node.Fire("hold-down", "D");
        Assert.Null(x.Route("D"));
    }

    [Fact]
    public void A_hold_down_that_does_not_restart_ignores_packets_and_replies()
    {
        var x = OnPath("hold-down=15s hold-down-restarts=off forward-replies=as-received");
        x.Node.Fire("route", "D");

        Assert.DoesNotContain("set hold-down D 15s", (string[])[.. x.Packet("m"), .. x.Reply("q")]);
    }

    [Fact]
    public void Section_6_11_a_new_route_ends_the_hold_down()
    {
        var x = OnPath("hold-down=15s");
        x.Node.LoseNeighbour("q");

        Assert.Equal((Duration.Seconds(15), null), (x.Node.Timer("hold-down", "D"), x.Node.Timer("route", "D")));
        x.Reply("n", number: 6);
        Assert.Null(x.Node.Timer("hold-down", "D"));
        Assert.DoesNotContain("cancel hold-down D", x.Reply("n", number: 7));
    }

    [Theory]
    [InlineData("unless-broken", "seq 5 unconfirmed", "seq 5 unconfirmed", "invalid, 1 hop, seq 6")]
    [InlineData("keep-number", "seq 5 unconfirmed", "seq 5 unconfirmed", "via m, 1 hop, seq 6 unconfirmed")]
    [InlineData("forget-number", "no number", "no number", "via m, 1 hop, no number")]
    [InlineData("forget-on-request", "seq 5", "no number", "invalid, 1 hop, seq 6")]
    [InlineData("ignore", "seq 5", "seq 5", "invalid, 1 hop, seq 6")]
    public void Sections_6_2_and_6_5_the_readings_differ_on_a_sender_that_states_no_number(
        string rule,
        string afterError,
        string afterRequest,
        string afterBreak
    )
    {
        Assert.Equal("via m, 1 hop, " + afterError, After(x => x.Error("m")).Route("m"));
        Assert.Equal("via m, 1 hop, " + afterRequest, After(x => x.Request("m")).Route("m"));
        Assert.Equal(
            "via m, 1 hop, " + (rule == "forget-on-request" ? "no number" : "seq 6"),
            After(x => x.Request("m", origin: "m", number: 6, hops: 0)).Route("m")
        );
        var broken = After(x => x.Node.LoseNeighbour("m"));
        broken.Error("m");
        Assert.Equal(
            (afterBreak, afterBreak[0] == 'v'),
            (broken.Route("m"), broken.Node.Timer("route", "m") is not null)
        );

        AodvRouter After(Action<AodvRouter> act)
        {
            var x = new AodvRouter($"previous-hop={rule}");
            x.Hello("m", 5);
            act(x);
            return x;
        }
    }

    [Theory]
    [InlineData("fresher", "via D, 1 hop, seq 5 unconfirmed", "extend route D 3s")]
    [InlineData("overwrite", "via D, 1 hop, seq 4", "extend route D 2s")]
    public void Section_6_9_an_older_hello_shortens_the_route_and_read_literally_sets_its_number_back(
        string rule,
        string route,
        string lifetime
    )
    {
        var x = OnPath($"hello-number={rule}");

        Assert.Equal(["extend neighbour D 2.01s", lifetime], x.Hello("D", 4));
        Assert.Equal(route + ", precursors {m}", x.Route("D"));
    }

    [Fact]
    public void Section_6_9_hellos_repeat_and_a_request_puts_the_next_off()
    {
        var x = new AodvRouter("hellos=always");

        Assert.Equal(["set hello 0s ~1s"], x.Node.Started);
        Assert.Equal(["broadcast HELLO(sn 1) ~10ms", "set hello 1s"], x.Node.Fire("hello"));
        Assert.Equal("set hello 1s", x.Node.Discover("D")[^1]);
    }

    [Fact]
    public void Section_6_9_a_node_sends_hellos_only_while_it_is_on_an_active_route()
    {
        var x = OnPath("hellos=active");

        Assert.Null(x.Node.Timer("hello"));
        Assert.Equal(["set active 3s", "set hello 0s ~1s"], x.Packet("m")[^2..]);
        Assert.Equal("set active 3s", x.Packet("m")[^1]);
        Assert.Equal("set hello 1s", x.Node.Discover("A")[^1]);
        Assert.Equal(["cancel hello"], x.Node.Fire("active"));
        Assert.Equal(["deliver DATA(S to x)", "set active 3s", "set hello 0s ~1s"], x.Packet("m", destination: "x"));
    }

    [Fact]
    public void Section_6_9_a_neighbour_that_has_sent_a_hello_is_lost_when_it_falls_silent()
    {
        var x = OnPath("hellos=active");

        Assert.Null(x.Node.Row("neighbours"));
        x.Hello("q");
        Assert.Equal("{q}", x.Node.Row("neighbours"));
        Assert.Contains("extend neighbour q 2.01s", x.Ack("q"));
        Assert.Contains("extend neighbour q 2.01s", x.Packet("q", "D", "S"));
        Assert.Equal(["to m RERR(q dsn 2, D dsn 6)"], Sends(x.Node.Fire("neighbour", "q")));
        Assert.Null(x.Node.Row("neighbours"));
    }

    [Fact]
    public void Where_all_send_hellos_any_packet_starts_the_watch_and_a_break_ends_it()
    {
        var x = OnPath("hellos=always");

        Assert.Equal("{m, q}", x.Node.Row("neighbours"));
        Assert.Contains("cancel neighbour q", x.FailPacket("q"));
        Assert.DoesNotContain("cancel neighbour q", x.FailPacket("q"));
    }

    [Fact]
    public void Under_news_and_use_a_duplicate_shows_nothing_and_only_a_watched_neighbour_is_lost()
    {
        var x = OnPath("hellos=always evidence=news-and-use");
        x.Request("n");

        Assert.Equal("{m}", x.Node.Row("neighbours"));
        Assert.Equal(["drop DATA(S to D) link-broken"], x.FailPacket("q"));
        Assert.DoesNotContain(x.Node.Originate("D"), effect => effect.Contains("neighbour"));
        Assert.Equal(["extend neighbour q 3s", "extend neighbour m 3s"], x.Packet("m")[^2..]);
        Assert.Contains("extend neighbour q 3s", x.Reply("q"));
        Assert.Contains("extend neighbour n 3s", x.Ack("n"));
        Assert.Single(Sends(x.FailPacket("q")));
        Assert.Single(Sends(OnPath("evidence=news-and-use").FailPacket("q")));
    }

    [Fact]
    public void A_lazy_time_out_waits_for_a_sweep_and_is_forgiven_if_the_neighbour_speaks_first()
    {
        var x = OnPath("hellos=always lazy-timeouts=on");

        Assert.Empty((string[])[.. x.Node.Fire("neighbour", "m"), .. x.Node.Fire("neighbour", "q")]);
        Assert.Equal("{m, q}", x.Node.Row("overdue"));
        Assert.DoesNotContain("set sweep 0s", x.Hello("m"));
        Assert.Contains("set sweep 0s", x.Hello("n"));
        Assert.Equal(["to m RERR(q dsn 0, D dsn 6)"], Sends(x.Node.Fire("sweep")));
        Assert.Equal(
            ("{m, n}", null, Duration.Seconds(1)),
            (x.Node.Row("neighbours"), x.Node.Row("overdue"), x.Node.Timer("sweep"))
        );
        Assert.Contains("set sweep 0s", x.FailPacket("n"));
    }

    [Fact]
    public void Without_a_quiet_time_a_rebooted_node_starts_afresh()
    {
        var x = OnPath();

        Assert.Empty(x.Node.Restart());
        Assert.Equal(["own number: 1"], x.Node.Rows);
    }

    [Fact]
    public void Section_6_13_a_rebooted_node_says_nothing_and_asks_only_when_the_wait_is_over()
    {
        var x = new AodvRouter("quiet-time=15s hellos=always");

        Assert.Equal(["set quiet 15s", "set hello 0s ~1s"], x.Node.Restart());
        Assert.Empty(x.Request("m"));
        Assert.Empty(Sends([.. x.Node.Fire("hello"), .. x.Node.Originate("D")]));
        Assert.Equal(
            ["own number: 1", "search D: ttl 35, postponed", "buffered D: 1", "quiet: after a reboot"],
            x.Node.Rows
        );
        Assert.Equal(
            ["broadcast RREQ(x#1 for D, dsn unknown, osn 2, hops 0, ttl 35) ~10ms"],
            Sends(x.Node.Fire("quiet"))
        );
    }

    [Fact]
    public void Section_6_13_a_neighbours_packet_brings_an_error_and_restarts_the_wait()
    {
        var x = new AodvRouter("quiet-time=15s");
        x.Node.Restart();

        Assert.Equal(
            ["drop DATA(S to D) no-route", "set quiet 15s", "set rate 1s", "broadcast RERR(D dsn 0) ~10ms"],
            x.Packet("m")
        );
        Assert.Equal(["deliver DATA(S to x)"], x.Packet("m", destination: "x"));
    }

    [Fact]
    public void Section_6_13_read_literally_a_quiet_node_stores_routes_but_passes_nothing_on()
    {
        var x = new AodvRouter("quiet-time=15s quiet-learns=on errors=everyone");
        x.Node.Restart();

        Assert.Empty(Sends([.. x.Request("m"), .. x.Reply("q", wantsAck: true), .. x.Error("m", about: "S")]));
        Assert.Equal(("invalid, 2 hops, seq 6", "via q, 2 hops, seq 5"), (x.Route("S"), x.Route("D")));
    }
}
