using Manet.Protocols.Aodv;
using static Manet.Protocols.Tests.Aodv.AodvRouter;

namespace Manet.Protocols.Tests.Aodv;

/// <summary>RFC 3561, 6.3 and 6.4, and query localization: how a source looks for a route.</summary>
public sealed class SearchTests
{
    /// <summary>Each attempt's request and wait, until the source gives up.</summary>
    private static List<string> Attempts(AodvRouter x)
    {
        List<string> attempts = [];
        for (x.Node.Discover("D"); x.Node.Sent.Length > 0 && attempts.Count < 20; x.Node.Fire("retry", "D"))
        {
            attempts.Add($"{x.Node.Row("search", "D")}: {x.Node.Timer("retry", "D")}");
        }

        return attempts;
    }

    private static AodvRouter AfterBreak(int distance, string settings, string protocol = "aodv")
    {
        var x = new AodvRouter(settings, protocol);
        x.Reply("q", hops: distance - 1, origin: "x");
        x.Node.LoseNeighbour("q");
        return x;
    }

    [Fact]
    public void Section_6_3_a_first_request_has_the_next_id_and_number_and_the_unknown_flag()
    {
        var x = new AodvRouter();

        Assert.Empty(x.Node.Started);
        Assert.Equal(
            [
                "note route-discovery",
                "set retry D 2.8s",
                "set rate 1s",
                "broadcast RREQ(x#1 for D, dsn unknown, osn 2, hops 0, ttl 35) ~10ms",
            ],
            x.Node.Discover("D")
        );
        Assert.Equal(
            ["set retry D 5.6s", "broadcast RREQ(x#2 for D, dsn unknown, osn 3, hops 0, ttl 35) ~10ms"],
            x.Node.Fire("retry", "D")
        );
    }

    [Fact]
    public void Section_6_3_a_later_request_asks_for_the_last_known_number_and_sets_the_chosen_flags()
    {
        string[] effects = AfterBreak(2, "gratuitous=on destination-only=on").Node.Discover("D");

        Assert.Equal("note route-rediscovery", effects[0]);
        Assert.Equal(["broadcast RREQ(x#1 for D, dsn 6, osn 2, hops 0, ttl 35, G, D) ~10ms"], Sends(effects));
    }

    [Theory]
    [InlineData("aodv", "", "ttl 35: 2.8s", "ttl 35, retry 1: 5.6s", "ttl 35, retry 2: 11.2s")]
    [InlineData(
        "aodv",
        "search=ring request-retries=0",
        "ttl 1: 240ms",
        "ttl 3: 400ms",
        "ttl 5: 560ms",
        "ttl 7: 720ms",
        "ttl 35: 2.8s"
    )]
    [InlineData("aodv", "search=ring request-retries=0 net-diameter=4", "ttl 1: 240ms", "ttl 3: 400ms", "ttl 4: 320ms")]
    [InlineData(
        "aodv-ers",
        "request-retries=0",
        "ttl 1: 80ms",
        "ttl 3: 240ms",
        "ttl 5: 400ms",
        "ttl 7: 560ms",
        "ttl 35: 2.8s"
    )]
    [InlineData("aodv-ql", "request-retries=0", "ttl 35: 2.8s")]
    [InlineData(
        "aodv-ns3",
        "",
        "ttl 1: 240ms",
        "ttl 3: 400ms",
        "ttl 5: 560ms",
        "ttl 7: 720ms",
        "ttl 35: 2.8s",
        "ttl 35, retry 1: 5.6s"
    )]
    [InlineData(
        "aodv-ns2",
        "retry-poll=0 measured-wait=off",
        "ttl 30: 1.8s",
        "ttl 30, retry 1: 3.6s",
        "ttl 30, retry 2: 5.4s",
        "ttl 30, retry 3: 7.2s"
    )]
    public void Section_6_4_rings_widen_and_floods_back_off(
        string protocol,
        string settings,
        params string[] expected
    ) => Assert.Equal(expected, Attempts(new AodvRouter(settings, protocol)));

    [Theory]
    [InlineData("aodv", "search=ring", 4, "ttl 6: 640ms", "ttl 35: 2.8s")]
    [InlineData("aodv", "search=ring", 9, "ttl 11: 1.04s", "ttl 35: 2.8s")]
    [InlineData("aodv", "search=ring", 34, "ttl 35: 2.8s")]
    [InlineData("aodv-ers", "", 5, "ttl 5: 400ms", "ttl 7: 560ms", "ttl 35: 2.8s")]
    [InlineData("aodv-ns2", "retry-poll=0", 6, "ttl 8: 480ms", "ttl 30: 1.8s")]
    [InlineData("aodv-ns2", "retry-poll=0", 7, "ttl 30: 1.8s")]
    [InlineData("aodv-ql", "", 3, "ttl 35, within 2: 2.8s", "ttl 35, within 4: 2.8s", "ttl 35: 2.8s")]
    public void Section_6_4_a_search_after_a_break_starts_from_the_last_route(
        string protocol,
        string settings,
        int distance,
        params string[] expected
    ) => Assert.Equal(expected, Attempts(AfterBreak(distance, settings + " request-retries=0", protocol)));

    [Fact]
    public void A_source_localizes_its_query_only_for_tau_after_it_last_used_the_route()
    {
        var x = AfterBreak(3, "", "aodv-ql");

        Assert.Equal(("{D}", Duration.Seconds(10)), (x.Node.Row("on route to"), x.Node.Timer("on-route", "D")));
        Assert.EndsWith("ttl 35, strayed 0 of 2) ~10ms", x.Node.Discover("D")[^1]);

        x = AfterBreak(3, "", "aodv-ql");
        x.Node.Fire("on-route", "D");
        Assert.EndsWith("ttl 35) ~10ms", x.Node.Discover("D")[^1]);
    }

    [Fact]
    public void Section_6_3_packets_wait_in_order_behind_one_request_and_leave_with_the_reply()
    {
        var x = new AodvRouter();

        Assert.Single(Sends(x.Node.Originate("D", id: 1)));
        Assert.Equal(["set buffered-packet #1 30s"], x.Node.Originate("D", id: 2));
        Assert.Equal(("2", 2), (x.Node.Row("buffered", "D"), x.Node.Buffered.Count()));
        Assert.Equal(["to q DATA(x to D)", "to q DATA(x to D)"], Sends(x.Reply("q", origin: "x")));
        Assert.Equal([1, 2], x.Node.Sent.Cast<DataPacket>().Select(packet => packet.Id));
        Assert.Null(x.Node.Timer("retry", "D"));
        Assert.Equal(
            ["own number: 2", "route q: via q, 1 hop, no number", "route D: via q, 2 hops, seq 5"],
            x.Node.Rows
        );
    }

    [Fact]
    public void Section_6_3_any_message_that_gives_the_route_ends_the_search()
    {
        var x = new AodvRouter();
        x.Node.Originate("D");
        x.Node.Originate("m");

        Assert.Equal(
            ["to m DATA(x to D)", "to m DATA(x to m)"],
            Sends(x.Request("m", origin: "D", about: "A", ttl: 1))
        );
    }

    [Fact]
    public void Section_6_3_a_failed_search_drops_its_packets()
    {
        var x = new AodvRouter("request-retries=0");
        x.Node.Originate("D");

        Assert.Equal(
            ["note discovery-failed", "cancel retry D", "cancel buffered-packet", "drop DATA(x to D) no-route"],
            x.Node.Fire("retry", "D")
        );
        Assert.Equal(["own number: 2"], x.Node.Rows);
    }

    [Fact]
    public void A_packet_leaves_the_buffer_when_it_is_full_or_has_waited_too_long()
    {
        var x = new AodvRouter("buffer-packets=1");
        x.Node.Originate("D");

        Assert.Contains("drop DATA(x to D) buffer-full", x.Node.Originate("D"));
        Assert.Contains("drop DATA(x to D) buffer-timeout", x.Node.Fire("buffered-packet"));
        Assert.Empty(x.Node.Buffered);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_source_that_rests_asks_again_afterwards_only_if_a_packet_has_come(bool hasPacket)
    {
        var x = new AodvRouter("request-retries=0 rest-after-failure=10s");
        x.Node.Discover("D");

        Assert.Equal(["note discovery-failed", "cancel retry D", "set retry D 10s"], x.Node.Fire("retry", "D"));
        Assert.Equal("resting", x.Node.Row("search", "D"));
        Assert.Empty(hasPacket ? Sends(x.Node.Originate("D")) : []);
        Assert.Equal(hasPacket ? 1 : 0, Sends(x.Node.Fire("retry", "D")).Length);
        Assert.Equal(hasPacket ? "ttl 35" : null, x.Node.Row("search", "D"));
    }

    [Fact]
    public void A_repeated_wish_for_a_route_repeats_the_present_attempt_or_ends_a_rest()
    {
        var x = new AodvRouter("request-retries=1 rest-after-failure=10s");
        x.Node.Discover("D");
        x.Node.Fire("retry", "D");

        Assert.Equal(
            ["set retry D 5.6s", "broadcast RREQ(x#3 for D, dsn unknown, osn 4, hops 0, ttl 35) ~10ms"],
            x.Node.Discover("D")
        );
        x.Node.Fire("retry", "D");
        Assert.Equal(
            ["set retry D 2.8s", "broadcast RREQ(x#4 for D, dsn unknown, osn 5, hops 0, ttl 35) ~10ms"],
            x.Node.Discover("D")
        );
    }

    [Fact]
    public void Section_6_3_requests_beyond_the_rate_limit_wait_for_the_next_second()
    {
        var x = new AodvRouter("request-rate-limit=2");
        x.Node.Discover("S");
        x.Node.Discover("A");

        Assert.Equal(["note route-discovery", "cancel retry D"], x.Node.Discover("D"));
        Assert.Equal("ttl 35, postponed", x.Node.Row("search", "D"));
        Assert.Equal(
            ["set retry D 2.8s", "set rate 1s", "broadcast RREQ(x#3 for D, dsn unknown, osn 4, hops 0, ttl 35) ~10ms"],
            x.Node.Fire("rate")
        );
        Assert.Equal("ttl 35", x.Node.Row("search", "D"));
    }

    [Fact]
    public void A_polled_retry_comes_with_the_next_packet_or_the_poll()
    {
        var x = new AodvRouter("retry-poll=500ms");
        x.Node.Originate("D");

        Assert.Equal(["set retry D 0s ~500ms"], x.Node.Fire("retry", "D"));
        Assert.Equal("ttl 35, due", x.Node.Row("search", "D"));
        Assert.Single(Sends(x.Node.Originate("D")));
        x.Node.Fire("retry", "D");
        Assert.Single(Sends(x.Node.Fire("retry", "D")));
        Assert.Equal("ttl 35, retry 2", x.Node.Row("search", "D"));
    }

    [Fact]
    public void A_measured_wait_follows_the_mean_time_per_hop_of_the_last_three_replies()
    {
        var x = new AodvRouter("measured-wait=on");

        // With a reply half way through a step of 5 ms: 12.5, 2.5, 7.5 and 2.5 ms for two hops.
        Assert.Equal(
            ["2.8s", "437.5ms", "262.5ms", "262.5ms", "145.83331ms"],
            new uint[] { 2, 0, 1, 0, 0 }.Select(
                (ticks, round) =>
                {
                    x.Node.Discover("D");
                    var wait = x.Node.Timer("retry", "D");
                    var stamp = ((AodvRequest)x.Node.Sent[0]).Stamp;
                    for (int tick = 0; tick < ticks; tick++)
                    {
                        x.Node.Fire("latency", "D");
                    }

                    x.Reply("q", number: (uint)(10 * (round + 1)), origin: "x", stamp: stamp);
                    x.Reply("q", number: (uint)(10 * (round + 1)) + 1);
                    x.Node.LoseNeighbour("q");
                    return $"{wait}";
                }
            )
        );
    }

    [Fact]
    public void A_late_reply_is_timed_from_the_request_that_it_answers_and_the_wait_is_capped()
    {
        var x = new AodvRouter("measured-wait=on");
        x.Node.Discover("D");
        int ticks = 0;
        for (; x.Node.Timer("latency", "D") is not null && ticks < 100; ticks++)
        {
            x.Node.Fire("latency", "D");
        }

        x.Node.Fire("retry", "D");
        x.Reply("q", origin: "x");
        x.Node.LoseNeighbour("q");
        x.Node.Discover("D");

        Assert.Equal((32, Duration.Seconds(10)), (ticks, x.Node.Timer("retry", "D")));
    }

    [Theory]
    [InlineData("x")]
    [InlineData("D")]
    public void An_answer_echoes_the_requests_stamp(string about)
    {
        var x = OnPath();
        x.Request("n", "A", about: about, change: request => request with { Stamp = Duration.Seconds(7) });

        Assert.Equal(Duration.Seconds(7), ((AodvReply)x.Node.Sent[0]).Stamp);
    }

    [Fact]
    public void Buffered_packets_can_leave_with_a_gap_between_them()
    {
        var x = new AodvRouter("release-gap=10ms");
        x.Node.Originate("D");
        x.Node.Originate("D");

        Assert.Single(x.Reply("q", origin: "x"), "set release 0s");
        Assert.Equal((0, 2), (x.Node.Sent.Length, x.Node.Buffered.Count()));
        Assert.Equal(
            ["set release 10ms", "extend route D 3s", "extend route q 3s", "to q DATA(x to D)"],
            x.Node.Fire("release")
        );
        Assert.Equal(["extend route D 3s", "extend route q 3s", "to q DATA(x to D)"], x.Node.Fire("release"));
        Assert.Empty(x.Node.Buffered);
    }

    [Fact]
    public void With_no_rate_limit_nothing_is_counted() =>
        Assert.Equal(
            [
                "note route-discovery",
                "set retry D 2.8s",
                "broadcast RREQ(x#1 for D, dsn unknown, osn 2, hops 0, ttl 35) ~10ms",
            ],
            new AodvRouter("request-rate-limit=0").Node.Discover("D")
        );
}
