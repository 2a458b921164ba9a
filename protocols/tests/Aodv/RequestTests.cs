using Manet.Protocols.Aodv;
using static Manet.Protocols.Tests.Aodv.AodvRouter;

namespace Manet.Protocols.Tests.Aodv;

/// <summary>RFC 3561, 6.5 and 6.6, and the variants that send fewer requests on.</summary>
public sealed class RequestTests
{
    private static Func<AodvRequest, AodvRequest> Marked(RequestMarks marks) =>
        request => request with { Marks = marks };

    [Fact]
    public void Section_6_5_a_new_request_lays_two_routes_and_goes_on_one_hop_longer()
    {
        var x = new AodvRouter();

        Assert.Equal(
            [
                "set seen S 5.6s",
                "extend route S 5.44s",
                "extend route m 3s",
                "broadcast RREQ(S#1 for D, dsn unknown, osn 2, hops 2, ttl 33) ~10ms",
            ],
            x.Request("m")
        );
        Assert.Equal(
            ["own number: 1", "route S: via m, 2 hops, seq 2", "route m: via m, 1 hop, no number"],
            x.Node.Rows
        );
    }

    [Fact]
    public void Section_6_5_a_duplicate_gives_only_the_route_to_its_sender_until_the_id_is_forgotten()
    {
        var x = new AodvRouter();
        x.Request("m", hops: 3);

        Assert.Equal(["extend route n 3s"], x.Request("n"));
        Assert.Equal(["extend route n 3s"], x.Request("n", origin: "x"));
        x.Node.Fire("seen", "S");
        Assert.Single(Sends(x.Request("n")));
    }

    [Theory]
    [InlineData("1 2 1 2", "1 2")]
    [InlineData("3 1 2 1 3 2", "3 1 2")]
    [InlineData("1 32 1 2 2", "1 32 2")]
    [InlineData("2 34 2 3 33 1", "2 34 3 33")]
    [InlineData("1 2 34 33", "1 2 34 33")]
    [InlineData("40 8 7", "40")]
    [InlineData("4294967295 0 4294967295 4294967294", "4294967295 0 4294967294")]
    public void Section_6_5_each_id_is_handled_once_in_any_order(string ids, string handled)
    {
        var x = new AodvRouter();

        Assert.Equal(
            handled.Split(' '),
            ids.Split(' ').Where(id => Sends(x.Request("m", id: uint.Parse(id, provider: null))).Length > 0)
        );
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(2, 1)]
    public void Section_6_5_a_request_goes_on_only_with_a_ttl_above_one(int ttl, int sent) =>
        Assert.Equal(sent, Sends(new AodvRouter().Request("m", ttl: ttl)).Length);

    [Theory]
    [InlineData(null, "6")]
    [InlineData(4u, "6")]
    [InlineData(9u, "9")]
    public void Section_6_5_a_request_takes_the_newest_number_along_but_leaves_none_behind(uint? wanted, string sent)
    {
        var x = OnPath();
        x.Node.LoseNeighbour("q");

        Assert.Equal(
            [$"broadcast RREQ(A#1 for D, dsn {sent}, osn 2, hops 2, ttl 33) ~10ms"],
            Sends(x.Request("n", "A", wanted: wanted))
        );
        Assert.Equal("invalid, 2 hops, seq 6", x.Route("D"));
    }

    [Theory]
    [InlineData("", "via m, 2 hops, seq 2", false)]
    [InlineData("refresh=control", "via m, 2 hops, seq 2", true)]
    [InlineData("reverse=overwrite", "via n, 2 hops, seq 1", true)]
    public void Section_6_2_an_older_request_goes_on_but_does_not_replace_the_reverse_route(
        string settings,
        string route,
        bool isProlonged
    )
    {
        var x = new AodvRouter(settings);
        x.Request("m", id: 2);
        string[] effects = x.Request("n", id: 1, number: 1);

        Assert.Equal((route, isProlonged), (x.Route("S"), effects.Contains("extend route S 5.44s")));
        Assert.Equal(["broadcast RREQ(S#1 for D, dsn unknown, osn 1, hops 2, ttl 33) ~10ms"], Sends(effects));
    }

    [Theory]
    [InlineData("m", 1u)]
    [InlineData("n", 2u)]
    public void Only_an_advertisement_that_the_route_stands_on_prolongs_it(string from, uint number)
    {
        var x = new AodvRouter();
        x.Request("m", id: 2);

        Assert.DoesNotContain("extend route S 5.44s", x.Request(from, id: 1, number: number));
    }

    [Fact]
    public void Section_6_1_a_request_older_than_a_broken_reverse_route_is_discarded()
    {
        var x = OnPath();
        x.Node.LoseNeighbour("m");

        Assert.Empty(Sends(x.Request("n", id: 2, number: 2, about: "A")));
        Assert.Single(Sends(x.Request("n", id: 3, number: 3, about: "A")));
    }

    [Fact]
    public void Section_6_1_a_request_whose_number_cannot_be_compared_is_discarded() =>
        Assert.Empty(Sends(OnPath().Request("n", id: 2, number: 2 + (1u << 31))));

    [Fact]
    public void Under_invalid_reverse_a_broken_route_is_redirected_but_stays_invalid_and_still_carries_replies()
    {
        var x = new AodvRouter("invalid-reverse=on broken=keep hold-down=15s");
        x.Request("m");
        x.Node.LoseNeighbour("m");

        Assert.Contains("extend hold-down S 5.44s", x.Request("n", id: 2, number: 3));
        Assert.Equal("invalid, 2 hops, seq 3", x.Route("S"));
        Assert.Equal(["to n RREP(D for S, dsn 5, hops 2) carrying route D"], Sends(x.Reply("q")));
        x.Node.Discover("S");
        Assert.Empty(Sends(x.Reply("q", number: 6)));
    }

    [Theory]
    [InlineData("max", null, 1)]
    [InlineData("max", 0u, 1)]
    [InlineData("max", 7u, 7)]
    [InlineData("max", 2147483650u, 1)]
    [InlineData("if-next", 2u, 2)]
    [InlineData("if-next", 3u, 1)]
    [InlineData("fresh", null, 2)]
    [InlineData("fresh", 7u, 8)]
    public void Sections_6_1_and_6_6_1_the_destination_raises_its_number_and_replies(
        string rule,
        uint? wanted,
        int number
    ) =>
        Assert.Equal(
            [$"to m RREP(x for S, dsn {number}, hops 0)"],
            Sends(new AodvRouter($"own-number={rule}").Request("m", wanted: wanted, about: "x"))
        );

    [Theory]
    [InlineData(null)]
    [InlineData(5u)]
    public void Section_6_6_2_a_fresh_route_answers_with_its_remaining_lifetime_and_both_routes_gain_a_precursor(
        uint? wanted
    )
    {
        var x = OnPath();

        Assert.Equal(
            ["note intermediate-reply", "to n RREP(D for A, dsn 5, hops 2) carrying route D"],
            x.Request("n", "A", wanted: wanted)[^2..]
        );
        Assert.Equal(
            ("via q, 2 hops, seq 5, precursors {m, n}", "via n, 2 hops, seq 2, precursors {q}"),
            (x.Route("D"), x.Route("A"))
        );
    }

    [Fact]
    public void Section_6_6_no_answer_from_an_older_or_unconfirmed_route_or_under_the_d_flag()
    {
        var unconfirmed = new AodvRouter();
        unconfirmed.Hello("D", 5);
        unconfirmed.Ack("D");

        Assert.StartsWith("broadcast RREQ(A#1 for D, dsn 6", OnPath().Request("n", "A", wanted: 6)[^1]);
        Assert.StartsWith(
            "broadcast RREQ(A#1 for D, dsn 5",
            OnPath().Request("n", "A", change: Marked(RequestMarks.DestinationOnly))[^1]
        );
        Assert.StartsWith("broadcast RREQ(A#1 for D, dsn 5", unconfirmed.Request("n", "A")[^1]);
    }

    [Fact]
    public void Section_6_6_3_the_g_flag_sends_the_destination_a_route_to_the_originator() =>
        Assert.Equal(
            [
                "to n RREP(D for A, dsn 5, hops 2) carrying route D",
                "to q RREP(A for D, dsn 2, hops 2) carrying route A",
            ],
            Sends(OnPath().Request("n", "A", change: Marked(RequestMarks.Gratuitous)))
        );

    [Fact]
    public void Under_split_horizon_a_request_from_the_next_hop_is_ignored()
    {
        Assert.Empty(Sends(OnPath("split-horizon=on").Request("q", "A")));
        Assert.Single(Sends(OnPath("split-horizon=on").Request("n", "A")));
        Assert.Single(Sends(OnPath().Request("q", "A")));
    }

    [Fact]
    public void An_answered_request_can_travel_on_and_nobody_answers_it_again()
    {
        Assert.Equal(
            [
                "to m RREP(x for S, dsn 1, hops 0)",
                "broadcast RREQ(S#1 for x, dsn unknown, osn 2, hops 2, ttl 33, G, answered) ~10ms",
            ],
            Sends(
                new AodvRouter("forward-answered=on").Request("m", about: "x", change: Marked(RequestMarks.Gratuitous))
            )
        );
        Assert.Equal(
            ["broadcast RREQ(A#1 for D, dsn 5, osn 2, hops 2, ttl 33, answered) ~10ms"],
            Sends(OnPath().Request("n", "A", change: Marked(RequestMarks.Answered)))
        );
    }

    [Theory]
    [InlineData(1, 2u, true)]
    [InlineData(2, 2u, false)]
    [InlineData(1, 1u, false)]
    public void A_duplicate_can_be_handled_again_if_it_shortens_the_reverse_route(int hops, uint number, bool isHandled)
    {
        var x = new AodvRouter("shorter-duplicates=on");
        x.Request("m", hops: 2);
        string[] effects = x.Request("n", hops: hops, number: number);

        string[] handled =
        [
            "extend route S 5.44s",
            "extend route n 3s",
            "broadcast RREQ(S#1 for D, dsn unknown, osn 2, hops 2, ttl 33) ~10ms",
        ];
        Assert.Equal(isHandled ? handled : ["extend route n 3s"], effects);
    }

    [Theory]
    [InlineData(1, false, "broadcast RREQ(A#1 for D, dsn 9, osn 2, hops 2, ttl 33, strayed 2 of 2) ~10ms")]
    [InlineData(2, false, "note request-strayed")]
    [InlineData(2, true, "broadcast RREQ(A#1 for D, dsn 9, osn 2, hops 2, ttl 33, strayed 0 of 2) ~10ms")]
    public void A_localized_query_counts_the_hops_off_the_last_route(int strayed, bool isOnRoute, string last)
    {
        var x = isOnRoute ? OnPath("", "aodv-ql") : new AodvRouter("", "aodv-ql");

        Assert.Equal(
            last,
            x.Request("n", "A", wanted: 9, change: request => request with { Locality = 2, Strayed = strayed })[^1]
        );
    }

    [Theory]
    [InlineData("density-threshold=3 density-factor=0.5", "", true)]
    [InlineData("density-threshold=2", " p=0.667", false)]
    [InlineData("density-threshold=2 density-factor=0.3", " p=0.2", false)]
    [InlineData("density-threshold=0", "", true)]
    public void Aodv_ext_forwards_by_chance_among_more_than_d_neighbours(
        string settings,
        string chance,
        bool standsInForHello
    )
    {
        var x = new AodvRouter(settings, "aodv-ext");
        x.Hello("n");
        x.Hello("q");
        string[] effects = x.Request("m");

        Assert.Equal([$"broadcast RREQ(S#1 for D, dsn unknown, osn 2, hops 2, ttl 33) ~10ms{chance}"], Sends(effects));
        Assert.Equal(standsInForHello, effects.Contains("set hello 1s"));
        Assert.EndsWith("~10ms", Assert.Single(Sends(x.Node.Discover("A"))));
    }
}
