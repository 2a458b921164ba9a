using static Manet.Protocols.Tests.Aodv.AodvRouter;

namespace Manet.Protocols.Tests.Aodv;

/// <summary>RFC 3561, 6.12, and the scalability paper's local repair.</summary>
public sealed class LocalRepairTests
{
    private static AodvRouter Repairing(string settings = "", string protocol = "aodv-lr")
    {
        var x = OnPath(settings, protocol);
        x.FailPacket("q");
        return x;
    }

    [Fact]
    public void A_repair_keeps_the_packet_asks_for_the_next_number_and_reports_only_the_other_routes()
    {
        var x = OnPath("", "aodv-lr");

        Assert.Equal(
            [
                "note local-repair",
                "cancel route D",
                "set buffered-packet 30s",
                "set retry D 320ms",
                "set rate 1s",
                "broadcast RREQ(x#1 for D, dsn 6, osn 2, hops 0, ttl 4) ~10ms",
                "cancel route q",
                "to m RERR(q dsn 0)",
            ],
            x.FailPacket("q")
        );
        Assert.Equal("repair, ttl 4", x.Node.Row("search", "D"));
    }

    [Fact]
    public void Packets_wait_during_a_repair_and_leave_when_it_succeeds()
    {
        var x = Repairing();

        Assert.Equal(["set buffered-packet #1 30s"], x.Packet("m"));
        Assert.Equal(["set buffered-packet #2 30s"], x.FailPacket("q"));
        string[] effects = x.Reply("n", number: 6, hops: 3, origin: "x");
        Assert.Equal(Enumerable.Repeat("to n DATA(S to D)", 3), Sends(effects));
        Assert.Contains("note local-repair-succeeded", effects);
        Assert.Equal(["to n DATA(S to D)"], Sends(x.FailPacket("q")));
    }

    [Fact]
    public void A_failed_repair_drops_the_packets_and_reports_the_break()
    {
        var x = Repairing();

        Assert.Equal(
            [
                "note local-repair-failed",
                "cancel retry D",
                "cancel buffered-packet",
                "drop DATA(S to D) no-route",
                "to m RERR(D dsn 6)",
            ],
            x.Node.Fire("retry", "D")
        );
        Assert.Equal(["drop DATA(S to D) link-broken"], x.FailPacket("q"));
        Assert.Equal("broadcast RERR(D dsn 6) ~10ms", Repairing("errors=neighbours").Node.Fire("retry", "D")[^1]);
    }

    [Fact]
    public void A_source_does_not_repair() =>
        Assert.Equal("drop DATA(x to D) link-broken", OnPath("", "aodv-lr").FailPacket("q", source: "x")[0]);

    [Theory]
    [InlineData("next", "via n")]
    [InlineData("same", "via m")]
    public void Without_the_increment_the_upstream_routers_answer_is_taken(string number, string route)
    {
        var x = Repairing($"repair-number={number}");
        x.Reply("m", number: 5, hops: 3, origin: "x");
        x.Reply("n", number: number == "next" ? 6u : 5u, hops: 4, origin: "x");

        Assert.StartsWith(route, x.Route("D"));
    }

    [Theory]
    [InlineData("anywhere", 20, 2, "repair, ttl 22")]
    [InlineData("near-destination", 10, 2, "repair, ttl 12")]
    [InlineData("near-destination", 11, 2, null)]
    [InlineData("near-destination", 2, 11, "repair, ttl 7")]
    [InlineData("past-midpoint", 3, 4, "repair, ttl 35")]
    [InlineData("past-midpoint", 3, 3, null)]
    public void Which_breaks_are_repaired_and_how_far_the_request_goes(
        string rule,
        int ahead,
        int behind,
        string? search
    )
    {
        var x = new AodvRouter($"local-repair={rule}");
        x.Reply("q", hops: ahead - 1);
        x.FailPacket("q", behind);

        Assert.Equal(search, x.Node.Row("search", "D"));
    }

    [Fact]
    public void A_repair_past_the_midpoint_spares_the_other_routes_and_tries_again()
    {
        var x = OnPath("local-repair=past-midpoint");
        x.FailPacket("q", hops: 3);

        Assert.StartsWith("via q", x.Route("q"));
        Assert.Equal(
            ["broadcast RREQ(x#2 for D, dsn 6, osn 3, hops 0, ttl 35) ~10ms"],
            Sends(x.Node.Fire("retry", "D"))
        );
    }

    [Theory]
    [InlineData("never", 3, false)]
    [InlineData("if-longer", 2, true)]
    [InlineData("if-longer", 1, false)]
    [InlineData("always", 1, true)]
    public void A_repaired_route_is_reported_with_the_n_flag_and_keeps_its_precursors(
        string rule,
        int hops,
        bool isReported
    )
    {
        var x = Repairing($"repair-notice={rule}");

        Assert.Equal(isReported, x.Reply("n", number: 6, hops, origin: "x").Contains("to m RERR(D dsn 6, N)"));
        Assert.EndsWith("precursors {m}", x.Route("D"));
    }

    [Fact]
    public void The_n_flag_deletes_nothing_and_is_passed_on_only_from_the_next_hop()
    {
        var x = OnPath("", "aodv-lr-notify");
        x.Packet("m");

        Assert.Empty(Sends(x.Error("n", noDelete: true)));
        Assert.Equal(["to m RERR(D dsn 5, N)"], Sends(x.Error("q", about: "A D", noDelete: true)));
        Assert.Equal("via q, 2 hops, seq 5, precursors {m}", x.Route("D"));
    }

    [Theory]
    [InlineData("aodv-lr-notify", "", 6u, "dsn 7")]
    [InlineData("aodv-lr-notify", "", 3u, "dsn 6")]
    [InlineData("aodv-lr-notify", "request-rate-limit=1", 6u, null)]
    [InlineData("aodv-lr", "", 6u, null)]
    public void A_source_that_is_told_asks_once_for_a_newer_route_and_keeps_the_old(
        string protocol,
        string settings,
        uint reported,
        string? wanted
    )
    {
        var x = new AodvRouter(settings, protocol);
        x.Node.Originate("D");
        x.Reply("q", origin: "x");

        Assert.Equal(
            wanted is null
                ? []
                : ["note route-rediscovery", $"broadcast RREQ(x#2 for D, {wanted}, osn 3, hops 0, ttl 35) ~10ms"],
            x.Error("q", reported, noDelete: true)[1..]
        );
        Assert.Empty(Sends(x.Error("q", reported, noDelete: true)));
        Assert.Equal(["to q DATA(x to D)"], Sends(x.Node.Originate("D")));
    }
}
