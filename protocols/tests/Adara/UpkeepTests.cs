using Manet.Protocols.Adara;

namespace Manet.Protocols.Tests.Adara;

/// <summary>Algorithms 1 and 5, lifetimes and data forwarding.</summary>
public sealed class UpkeepTests
{
    [Fact]
    public void A_silent_router_says_hello_every_interval_and_any_packet_puts_that_off()
    {
        var x = new AdaraRouter("adara");

        Assert.Equal(["set hello 0s ~1s"], x.Node.Started);
        Assert.Equal(["broadcast HELLO(hsn 1) ~10ms", "set hello 1s"], x.Node.Fire("hello"));
        Assert.Contains("set hello 1s", x.Node.Discover("D"));
    }

    [Fact]
    public void A_hello_gives_a_route_and_keeps_the_neighbour_alive()
    {
        var x = new AdaraRouter("adara");

        Assert.Equal(["set neighbour m 2.01s", "extend route m 3s", "cancel retry m"], x.Hello("m", 4));
        Assert.Equal(["set neighbour m 2.01s", "extend route m 3s"], x.Hello("m", 4));
        Assert.Equal(["set neighbour m 2.01s", "extend route m 3s"], x.Hello("m", 5));
        Assert.Equal(["own number: 1", "route m: via m, 1 hop, seq 5"], x.Node.Rows);
    }

    [Theory]
    [InlineData("adara", "via m, 1 hop, seq 3", true)]
    [InlineData("adara-repaired", "via m, 1 hop, seq 4", false)]
    public void A_late_hello_lowers_the_number_only_as_published(string protocol, string route, bool isRefreshed)
    {
        var x = new AdaraRouter(protocol);
        x.Hello("m", 4);

        Assert.Equal(isRefreshed, x.Hello("m", 3).Contains("extend route m 3s"));
        Assert.Equal(route, x.Route("m"));
    }

    [Theory]
    [InlineData("", null)]
    [InlineData("expiry=invalidate", "invalid, 1 hop, seq 4")]
    [InlineData("expiry=invalidate broken=infinite", "invalid, infinite hops, seq 4")]
    [InlineData("expiry=invalidate broken=bump", "invalid, infinite hops, seq 5")]
    public void Expiry_leaves_what_the_reading_says(string settings, string? route)
    {
        var x = new AdaraRouter("adara", settings);
        x.Hello("m", 4);

        Assert.Empty(x.Node.Fire("route", "m"));
        Assert.Equal(route, x.Route("m"));
    }

    [Theory]
    [InlineData("adara", true)]
    [InlineData("adara-repaired", false)]
    public void A_silent_neighbour_breaks_its_routes_and_an_error_lists_them(string protocol, bool stillExpires)
    {
        var x = new AdaraRouter(protocol);
        x.Reply("q", "");
        x.Hello("m");
        x.Node.Fire("neighbour", "q");

        Assert.Equal(["RERR({q, D}, hsn 1)"], x.Sent);
        Assert.StartsWith("invalid", x.Route("D"));
        Assert.StartsWith("via m", x.Route("m"));
        Assert.Equal(stillExpires, x.Node.Timer("route", "D") is not null);
        Assert.Equal(["cancel neighbour q"], x.Node.LoseNeighbour("q"));
    }

    [Theory]
    [InlineData("q", true, "invalid", 1)]
    [InlineData("q", false, "invalid", 0)]
    [InlineData("n", true, "via q", 0)]
    public void An_error_counts_only_from_the_next_hop_and_goes_on_only_for_a_precursor(
        string from,
        bool hasPrecursor,
        string route,
        int errors
    )
    {
        var x = new AdaraRouter("adara");
        x.Reply("q", "");
        if (hasPrecursor)
        {
            x.Request("m", "S");
        }

        x.Error(from, "A D");

        Assert.StartsWith(route, x.Route("D"));
        Assert.Equal(Enumerable.Repeat("RERR({D}, hsn 1)", errors), x.Sent);
    }

    [Fact]
    public void A_packet_is_delivered_forwarded_or_reported()
    {
        var x = new AdaraRouter("adara");

        Assert.Equal(["deliver DATA(S to x)"], x.Node.Receive("m", x.Node.Packet("S", "x")));
        Assert.Equal(
            ["drop DATA(S to D) no-route", "broadcast RERR({D}, hsn 1) ~10ms", "set hello 1s"],
            x.Node.Receive("m", x.Node.Packet("S", "D"))
        );
        Assert.Empty(x.Node.Buffered);
        x.Reply("q", "");
        Assert.Equal(["extend route D 3s", "to q DATA(S to D)"], x.Node.Receive("m", x.Node.Packet("S", "D")));
    }

    [Fact]
    public void A_source_asks_once_for_all_its_packets_and_sends_them_when_the_reply_comes()
    {
        var x = new AdaraRouter("adara");
        x.Node.Originate("D", id: 1);
        Assert.Equal(["RREQ(x#1 for D, dn 0, on 2, hops 0, hsn 2)"], x.Sent);
        x.Node.Originate("D", id: 2);
        Assert.Empty(x.Sent);
        Assert.Equal(["own number: 2", "pending D: x#1 from x", "buffered D: 2"], x.Node.Rows);

        Assert.Contains("extend route D 6s", x.Reply("q", "x"));

        Assert.Equal([1, 2], x.Node.Sent.Cast<DataPacket>().Select(packet => packet.Id));
        Assert.Null(x.Node.Timer("retry", "D"));
        Assert.Empty(x.Node.Buffered);
    }

    [Fact]
    public void A_packet_waits_thirty_seconds()
    {
        var x = new AdaraRouter("adara");
        x.Node.Originate("D");

        Assert.Equal(Duration.Seconds(30), x.Node.Timer("buffered-packet"));
        Assert.Contains("drop DATA(x to D) buffer-timeout", x.Node.Fire("buffered-packet"));
    }

    [Theory]
    [InlineData("", "via q")]
    [InlineData("link-feedback=on", "invalid")]
    public void A_failed_send_breaks_the_link_only_with_feedback(string settings, string route)
    {
        var x = new AdaraRouter("adara", settings);
        x.Reply("q", "");

        Assert.Contains("drop DATA(S to D) link-broken", x.Node.FailSend("q", x.Node.Packet("S", "D")));
        Assert.StartsWith(route, x.Route("D"));
    }

    [Fact]
    public void Messages_state_their_kind_size_and_advertisements()
    {
        var node = new AdaraRouter("adara").Node;
        var hsn = node.Advert("m", 1, 0);
        var route = node.Advert("D", 5, 2);
        AdaraMessage[] messages =
        [
            new AdaraHello(hsn),
            new AdaraRequest(hsn, default, route, node["S"], null),
            new AdaraReply(hsn, route, node.Set("S A")),
            new AdaraError(hsn, node.Set("S A D")),
            new AdaraJoin(hsn, node["S"], node["D"], null, node["n"]),
        ];

        Assert.Equal(
            [("HELLO", 36, 1), ("RREQ", 56, 2), ("RREP", 52, 2), ("RERR", 48, 1), ("JOIN", 52, 1)],
            messages.Select(message => (message.Kind, message.Bytes, message.Advertisements.Count()))
        );
    }
}
