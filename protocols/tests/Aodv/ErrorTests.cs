using Manet.Protocols.Aodv;
using static Manet.Protocols.Tests.Aodv.AodvRouter;

namespace Manet.Protocols.Tests.Aodv;

/// <summary>RFC 3561, 6.10 and 6.11.</summary>
public sealed class ErrorTests
{
    [Fact]
    public void Case_i_a_break_increments_and_reports_every_route_through_the_neighbour()
    {
        var x = OnPath();

        Assert.Equal(
            [
                "drop DATA(S to D) link-broken",
                "cancel route q",
                "cancel route D",
                "set rate 1s",
                "to m RERR(q dsn 0, D dsn 6)",
            ],
            x.FailPacket("q")
        );
        Assert.Equal(("invalid, 2 hops, seq 6", "via m, 2 hops, seq 2"), (x.Route("D"), x.Route("S")));
        Assert.Empty(x.Node.LoseNeighbour("q"));
    }

    [Fact]
    public void Case_i_several_precursors_get_a_broadcast_and_the_lost_neighbour_does_not_count()
    {
        var two = OnPath();
        var lost = OnPath();
        two.Packet("n");
        lost.Packet("q");

        Assert.Equal(["broadcast RERR(q dsn 0, D dsn 6) ~10ms"], Sends(two.Node.LoseNeighbour("q")));
        Assert.Equal(["to m RERR(q dsn 0, D dsn 6)"], Sends(lost.Node.LoseNeighbour("q")));
    }

    [Theory]
    [InlineData("users", "to m RERR(q dsn 0, D dsn 6)", null, "to m RERR(D dsn 6)", null)]
    [InlineData("precursors", "to m RERR(q dsn 0, D dsn 6)", null, "to m RERR(D dsn 6)", null)]
    [InlineData("reachable", "to m RERR(A dsn 3, q dsn 0, D dsn 6)", null, "to m RERR(A dsn 6, D dsn 6)", null)]
    [InlineData(
        "neighbours",
        "broadcast RERR(A dsn 3, q dsn 0, D dsn 6) ~10ms",
        "broadcast RERR(S dsn 3, m dsn 0) ~10ms",
        "broadcast RERR(D dsn 6) ~10ms",
        null
    )]
    [InlineData(
        "everyone",
        "broadcast RERR(A dsn 3, q dsn 0, D dsn 6) ~10ms",
        "broadcast RERR(S dsn 3, m dsn 0) ~10ms",
        "broadcast RERR(A dsn 6, D dsn 6) ~10ms",
        "broadcast RERR(A dsn 6) ~10ms"
    )]
    public void The_readings_differ_on_routes_without_precursors(
        string audience,
        string ahead,
        string? behind,
        string passedOn,
        string? unusedPassedOn
    )
    {
        Assert.Equal(ahead, Told(x => x.Node.LoseNeighbour("q")));
        Assert.Equal(behind, Told(x => x.Node.LoseNeighbour("m")));
        Assert.Equal(passedOn, Told(x => x.Error("q", about: "A D")));
        Assert.Equal(unusedPassedOn, Told(x => x.Error("q", about: "A")));

        string? Told(Func<AodvRouter, string[]> act)
        {
            var x = OnPath($"errors={audience}");
            x.Request("q", "A", about: "n");
            return Sends(act(x)).SingleOrDefault();
        }
    }

    [Fact]
    public void Reachable_precursors_hear_of_an_invalid_route_again_and_others_hear_nothing()
    {
        var x = OnPath("errors=reachable");
        x.Error("q");

        Assert.Equal(["extend route q 3s", "to m RERR(D dsn 6)"], x.Error("q"));
        x.Reply("n", about: "A", origin: "x");
        x.Request("n", "A", number: 6);
        x.Node.Fire("route", "m");
        Assert.Empty(Sends(x.Error("q")));
    }

    [Theory]
    [InlineData("", "to n RERR(D dsn 6)", "to n RERR(A dsn 0)")]
    [InlineData("errors=precursors", "to m RERR(D dsn 6)", null)]
    [InlineData("errors=neighbours", "broadcast RERR(D dsn 6) ~10ms", "broadcast RERR(A dsn 0) ~10ms")]
    [InlineData("error-to-source=on", "to m RERR(D dsn 6)", "to m RERR(A dsn 0)")]
    public void Case_ii_a_packet_with_no_route_is_dropped_and_reported(
        string settings,
        string ifInvalid,
        string? ifUnknown
    )
    {
        var x = OnPath(settings);
        x.Node.LoseNeighbour("q");

        Assert.Equal(["drop DATA(S to D) no-route", ifInvalid], x.Packet("n"));
        Assert.Equal(ifUnknown, Sends(x.Packet("n", destination: "A")).SingleOrDefault());
    }

    [Fact]
    public void Case_ii_an_error_for_a_source_with_no_route_is_broadcast() =>
        Assert.Equal(["broadcast RERR(D dsn 0) ~10ms"], Sends(new AodvRouter("error-to-source=on").Packet("m")));

    [Theory]
    [InlineData("as-broken", 6, 6, 6)]
    [InlineData("copy", 4, 5, 9)]
    [InlineData("copy-if-not-older", null, 5, 9)]
    [InlineData("max", 5, 5, 9)]
    [InlineData("bump-max", 6, 6, 9)]
    [InlineData("bump-max-if-not-older", null, 6, 9)]
    [InlineData("copy-if-newer", null, null, 9)]
    public void Case_iii_the_readings_differ_on_an_older_equal_or_newer_number(
        string rule,
        int? older,
        int? equal,
        int? newer
    )
    {
        foreach (var (reported, stored) in new[] { (4u, older), (5u, equal), (9u, newer) })
        {
            var x = OnPath($"error={rule}");

            Assert.Equal(stored is null ? [] : [$"to m RERR(D dsn {stored})"], Sends(x.Error("q", reported)));
            Assert.Equal(
                stored is null ? "via q, 2 hops, seq 5, precursors {m}" : $"invalid, 2 hops, seq {stored}",
                x.Route("D")
            );
            Assert.Equal(stored is null, x.Node.Timer("route", "D") is not null);
        }
    }

    [Fact]
    public void Case_iii_only_the_next_hop_of_a_valid_route_is_obeyed()
    {
        var x = OnPath("errors=precursors");

        Assert.Equal(["extend route n 3s"], x.Error("n", about: "A D"));
        x.Error("q");
        Assert.Equal(["extend route q 3s"], x.Error("q", 9));
    }

    [Theory]
    [InlineData("all", true, true)]
    [InlineData("data", true, false)]
    [InlineData("off", false, false)]
    public void Section_6_10_link_layer_feedback_breaks_a_link_as_the_option_says(
        string rule,
        bool byPacket,
        bool byReply
    )
    {
        string[] effects = OnPath($"link-feedback={rule}").FailPacket("q");

        Assert.Equal(("drop DATA(S to D) link-broken", byPacket), (effects[0], effects.Contains("cancel route D")));
        Assert.Equal(byReply, OnPath($"link-feedback={rule}").FailReply("q").Contains("cancel route D"));
    }

    [Fact]
    public void A_break_or_an_obeyed_error_can_drop_what_is_queued_for_the_neighbour()
    {
        Assert.Equal("q", Discarded("on", x => x.FailPacket("q")));
        Assert.Equal("q", Discarded("on", x => x.Error("q")));
        Assert.Equal("-", Discarded("on", x => x.Error("n")));
        Assert.Equal("-", Discarded("off", x => x.Error("q")));

        static string Discarded(string purges, Action<AodvRouter> act)
        {
            var x = OnPath($"purge-queue={purges}");
            act(x);
            return x.Node.Names[x.Node.Discarded];
        }
    }

    [Theory]
    [InlineData(2, 2, 1)]
    [InlineData(0, 3, 0)]
    public void Errors_beyond_the_rate_limit_are_not_sent(int limit, int sent, int windows)
    {
        var x = new AodvRouter($"error-rate-limit={limit}");
        string[] effects = [.. x.Packet("m"), .. x.Packet("m"), .. x.Packet("m")];

        Assert.Equal((sent, windows), (Sends(effects).Length, effects.Count(effect => effect == "set rate 1s")));
        Assert.Empty(windows > 0 ? x.Node.Fire("rate") : []);
        Assert.Single(Sends(x.Packet("m")));
    }

    [Fact]
    public void Section_5_3_an_error_lists_at_most_255_destinations()
    {
        var x = new Router(Presets.Create("aodv", "errors=everyone"), "0", string.Join(' ', Enumerable.Range(0, 260)));
        foreach (int destination in Enumerable.Range(2, 258))
        {
            x.Receive("1", new AodvReply(x.Advert($"{destination}", 1, 1), x.Id, 9, Duration.Seconds(6)));
        }

        x.LoseNeighbour("1");

        Assert.Equal([255, 4], x.Sent.Cast<AodvError>().Select(error => error.Destinations.Count));
    }
}
