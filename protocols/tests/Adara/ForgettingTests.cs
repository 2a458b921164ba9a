namespace Manet.Protocols.Tests.Adara;

/// <summary>The hold-down and the quiet time.</summary>
public sealed class ForgettingTests
{
    private readonly AdaraRouter x = new("adara-repaired", "hold-down=15 quiet-time=20");

    [Fact]
    public void An_expired_entry_is_forgotten_after_the_hold_down()
    {
        x.Reply("q", "");

        Assert.Equal(["set hold-down D 15s"], x.Node.Fire("route", "D"));
        Assert.Equal("invalid, infinite hops, seq 6", x.Route("D"));
        x.Node.Fire("hold-down", "D");
        Assert.Null(x.Route("D"));
    }

    [Fact]
    public void A_route_that_is_found_again_outlives_its_hold_down()
    {
        x.Reply("q", "");
        Assert.Contains("set hold-down D 15s", x.Error("q", "D"));
        x.Reply("m", "", number: 6);

        x.Node.Fire("hold-down", "D");

        Assert.Equal("via m, 2 hops, seq 6", x.Route("D"));
    }

    [Fact]
    public void A_neighbours_packet_and_a_relayed_request_start_the_hold_down_again()
    {
        x.Request("m", "S");
        x.Node.Fire("route", "S");

        Assert.Contains("set hold-down S 15s", x.Node.Receive("n", x.Node.Packet("A", "S")));
        Assert.Contains("set hold-down S 15s", x.Request("m", "S", id: 2));
        Assert.DoesNotContain("set hold-down S 15s", x.Node.Originate("S"));
    }

    [Fact]
    public void A_rebooted_router_only_reports_errors_until_its_quiet_time_ends()
    {
        Assert.Equal(["set quiet 20s"], x.Node.Restart());
        Assert.Empty(x.Reply("q", "x"));
        Assert.Empty(x.Node.Discover("D"));
        Assert.Equal(["drop DATA(x to D) no-route"], x.Node.Originate("D"));
        Assert.Equal(
            ["drop DATA(S to D) no-route", "set quiet 20s", "broadcast RERR({D}, hsn 1) ~10ms"],
            x.Node.Receive("m", x.Node.Packet("S", "D"))
        );

        Assert.Equal(["set hello 0s ~1s"], x.Node.Fire("quiet"));
        x.Reply("q", "");
        Assert.Equal("via q, 2 hops, seq 5", x.Route("D"));
    }
}
