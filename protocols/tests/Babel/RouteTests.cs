using Manet.Protocols.Babel;
using static Manet.Protocols.Tests.Babel.BabelDriving;

namespace Manet.Protocols.Tests.Babel;

/// <summary>RFC 8966, 3.5 to 3.8.</summary>
public sealed class RouteTests
{
    [Fact]
    public void A_starving_node_gets_a_new_number_from_the_source()
    {
        var (a, b, d) = Triangle();
        Assert.Contains("broadcast REQUEST(request D seq 2)", a.LoseNeighbour("D"));
        Assert.Null(a.Row("route", "D"));
        var request = a.Sent[0];
        a.Tell(b);
        Assert.Equal(63, ((SeqnoRequest)((BabelPacket)Assert.Single(b.Sent)).Tlvs[0]).HopCount);
        b.Tell(d);
        Assert.Empty(b.Receive("A", request));
        Assert.Equal("UPDATE(D seq 2 metric 0)", d.Send("urgent", b));
        Assert.Equal("UPDATE(D seq 2 metric 256)", b.Send("urgent", a));
        Assert.Equal("via B, metric 512", a.Row("route", "D"));
        Assert.Null(a.Timer("request", "D"));
    }

    [Fact]
    public void A_request_is_sent_again_three_times_at_doubling_intervals()
    {
        var (a, _, _) = Triangle();
        a.LoseNeighbour("D");
        foreach (int seconds in new[] { 2, 4, 8, 16 })
        {
            Assert.Single(a.Sent);
            Assert.Equal(Duration.Seconds(seconds), a.Timer("request", "D"));
            a.Fire("request", "D");
        }

        Assert.Empty(a.Sent);
    }

    [Fact]
    public void A_request_raises_the_number_by_one_and_stops_at_its_hop_count()
    {
        var (_, b, d) = Triangle();
        d.Hear("B", new SeqnoRequest(d.Id, new(9)));
        Assert.Equal("UPDATE(D seq 2 metric 0)", d.Send("urgent"));
        Assert.Empty(b.Hear("A", new SeqnoRequest(d.Id, new(2), HopCount: 1)));
    }

    [Fact]
    public void An_unfeasible_update_that_would_be_preferred_is_answered_with_a_request()
    {
        var (a, b, _) = Triangle();
        a.LoseNeighbour("D");
        Array.ForEach([1, 2, 3, 4], _ => a.Fire("request", "D"));
        b.Fire("update");
        Assert.Contains("to B REQUEST(request D seq 2)", a.Receive("B", b.Sent[0]));
    }

    [Fact]
    public void A_request_for_a_number_that_the_node_has_ends_with_the_next_change_to_any_route()
    {
        var (a, b, c, d) = Routers();
        Settle((a, b), (a, c), (a, d), (b, c), (b, d), (c, d));
        a.LoseNeighbour("D");
        a.Hear("B", Hello(12));
        d.Hear("B", new SeqnoRequest(d.Id, new(2)));
        d.Send("urgent", b);
        b.Send("update", a);
        c.Send("update", a);
        Assert.Equal("seq 2", a.Row("request", "D"));

        Assert.Contains("cancel request D", a.Hear("B", new Retraction(c.Id, Duration.Seconds(16))));
    }

    [Fact]
    public void A_retraction_is_sent_three_times_and_then_in_each_dump_of_its_hold_time()
    {
        var (a, _, _) = Triangle();
        a.LoseNeighbour("D");
        Assert.All(["urgent", "copy", "copy", "update"], timer => Assert.Contains("retract D", a.Send(timer)));
        Assert.Null(a.Timer("copy"));
        Assert.Equal(Duration.Seconds(56), a.Timer("hold", "D"));
        a.Fire("hold", "D");
        Assert.DoesNotContain("retract D", a.Send("update"));
    }

    [Fact]
    public void Collection_makes_an_unfeasible_route_feasible()
    {
        var (a, _, _) = Triangle();
        a.LoseNeighbour("D");
        Assert.Equal(Duration.Seconds(180), a.Timer("table-collection", "D"));
        a.Fire("table-collection", "D");
        Assert.Equal("via B, metric 512", a.Row("route", "D"));
    }

    [Fact]
    public void A_route_that_is_about_to_expire_is_asked_for_and_a_request_is_always_answered()
    {
        var (a, b, d) = Triangle();
        Assert.Equal(Duration.Seconds(48), a.Timer("refresh", "D"));
        Assert.Equal(["to D REQUEST(request D)"], a.Fire("refresh", "D"));
        a.Tell(d);
        Assert.Equal("UPDATE(D seq 1 metric 0)", d.Send("urgent"));
        b.Hear("A", new RouteRequest(b["C"]));
        Assert.Equal("UPDATE(retract C)", b.Send("urgent"));
    }

    [Theory]
    [InlineData("off", "via B, metric 512")]
    [InlineData("on", "via B, metric 512, or via {C}")]
    public void Multipath_offers_every_feasible_neighbour(string multipath, string route)
    {
        var (a, b, c, d) = Routers($"multipath={multipath}");
        Settle((a, b), (b, d));
        Settle((a, b), (b, d), (a, c), (c, d));
        Assert.Equal(route, a.Row("route", "D"));
    }

    [Fact]
    public void After_a_restart_a_node_can_retract_all_and_wait()
    {
        var (a, b, _) = Triangle("retract-at-start=on", "quiet-time=60s");
        a.Restart();
        a.Tell(b);
        Assert.Null(b.Row("heard", "D from A"));
        Settle((a, b));
        b.Send("update", a);
        Assert.Null(a.Row("heard", "D from B"));
        a.Fire("table-quiet");
        Assert.Equal("REQUEST(request all)", a.Send("urgent"));
    }

    [Fact]
    public void Each_TLV_has_the_layout_of_section_4_6()
    {
        var (a, b, _) = Triangle();
        a.Fire("update");
        var interval = Duration.Seconds(16);
        var packet = new BabelPacket([
            Hello(258),
            new Ihu(b.Id, 256, Duration.Seconds(12)),
            ((BabelPacket)a.Sent[0]).Tlvs[1],
            new Retraction(b.Id, interval),
            new Retraction(NodeId.None, interval),
            new RouteRequest(b.Id),
            new RouteRequest(NodeId.None),
            new SeqnoRequest(b.Id, new(7)),
        ]);
        string[] expected =
        [
            "2A 02 0060",
            "04 06 0000 0102 0190",
            "05 0A 01 00 0100 04B0 0A000002",
            "08 0E 01 40 20 00 0640 0001 0100 0A000002",
            "08 0E 01 00 20 00 0640 0000 FFFF 0A000002",
            "08 0A 00 00 00 00 0640 0000 FFFF",
            "09 06 01 20 0A000002",
            "09 02 00 00",
            "0A 12 01 20 0007 40 00 000000000A000002 0A000002",
        ];
        Assert.Equal(string.Concat(expected).Replace(" ", ""), Convert.ToHexString(packet.Encode(null).Payload.Span));
        Assert.Equal(128, packet.Bytes);
    }
}
