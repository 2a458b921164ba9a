namespace Manet.Protocols.Tests.Adara;

/// <summary>Algorithms 2, 3 and 4, under each reading.</summary>
public sealed class DiscoveryTests
{
    [Fact]
    public void A_first_request_is_recorded_and_sent_on_one_hop_longer()
    {
        var x = new AdaraRouter("adara");

        Assert.Contains("set pending D 5.6s", x.Request("m", "S", wanted: 3));

        Assert.Equal(["RREQ(S#1 for D, dn 3, on 2, hops 2, hsn 1)"], x.Sent);
        Assert.Equal(("via m, 2 hops, seq 2", "S#1 from m"), (x.Route("S"), x.Pending));
    }

    [Theory]
    [InlineData(2, true, "on 2, hops 1")]
    [InlineData(3, true, "on 2, hops 1")]
    [InlineData(3, false, "on 2, hops 4")]
    public void A_forwarded_request_states_the_routers_own_hops_if_it_has_a_valid_route(
        uint known,
        bool isValid,
        string stated
    )
    {
        var x = new AdaraRouter("adara");
        x.Hello("S", known);
        x.Node.LoseNeighbour(isValid ? "q" : "S");

        Assert.DoesNotContain("extend route S 3s", x.Request("m", "S", hops: 3));
        Assert.Contains(stated, Assert.Single(x.Sent));
    }

    [Theory]
    [InlineData("", "via S")]
    [InlineData("reverse=overwrite", "via m")]
    public void The_reverse_route_is_taken_by_the_reading(string settings, string route)
    {
        var x = new AdaraRouter("adara", settings);
        x.Hello("S", 2);
        x.Request("m", "S");

        Assert.StartsWith(route, x.Route("S"));
    }

    [Theory]
    [InlineData("", 0)]
    [InlineData("aggregate=off", 1)]
    public void Another_origins_request_is_aggregated_and_does_not_prolong_the_entry(string settings, int forwarded)
    {
        var x = new AdaraRouter("adara", settings);
        x.Request("m", "S");
        string[] effects = x.Request("n", "A", wanted: 9);

        Assert.Equal((forwarded, "S#1 from m, A#1 from n"), (x.Sent.Length, x.Pending));
        Assert.Equal(
            (forwarded == 0, forwarded == 1),
            (effects.Contains("note request-aggregated"), effects.Contains("set pending D 5.6s"))
        );
    }

    [Theory]
    [InlineData("adara", "via n, 2 hops, seq 2")]
    [InlineData("adara-prose", "via m, 4 hops, seq 2")]
    public void A_duplicate_is_not_sent_on_but_by_the_algorithm_it_updates_the_reverse_route(
        string protocol,
        string route
    )
    {
        var x = new AdaraRouter(protocol);
        x.Request("m", "S", hops: 3);
        x.Request("n", "S", hops: 1);

        Assert.Empty(x.Sent);
        Assert.Equal((route, "S#1 from m"), (x.Route("S"), x.Pending));
    }

    [Theory]
    [InlineData("", 3, 1)]
    [InlineData("", 1, 1)]
    [InlineData("retry=newer", 3, 1)]
    [InlineData("retry=newer", 2, 0)]
    [InlineData("retry=newer", 1, 0)]
    public void A_retransmission_is_told_by_its_id(string settings, uint id, int forwarded)
    {
        var x = new AdaraRouter("adara", settings);
        x.Request("m", "S", id: 2);
        x.Request("m", "S", id);

        Assert.Equal(forwarded, x.Sent.Length);
    }

    [Fact]
    public void An_origin_ignores_its_own_request()
    {
        var x = new AdaraRouter("adara");
        x.Request("m", "x");

        Assert.Empty(x.Sent);
        Assert.Null(x.Pending);
    }

    [Theory]
    [InlineData(null, 1)]
    [InlineData(7u, 7)]
    public void The_destination_raises_its_number_to_the_one_asked_for(uint? wanted, int number)
    {
        var d = new AdaraRouter("adara", self: "D");
        d.Request("m", "S", wanted: wanted);

        Assert.Equal([$"RREP(D, dn {number}, hops 0, LDN {{m}}, hsn {number})"], d.Sent);
        d.Reply("m", "D");
        Assert.Empty(d.Sent);
    }

    [Theory]
    [InlineData(null, "RREP(D, dn 5, hops 2, LDN {m}, hsn 1)")]
    [InlineData(5u, "RREP(D, dn 5, hops 2, LDN {m}, hsn 1)")]
    [InlineData(6u, "RREQ(S#1 for D, dn 6, on 2, hops 2, hsn 1)")]
    public void A_relay_answers_from_a_route_that_is_new_enough(uint? wanted, string sent)
    {
        var x = new AdaraRouter("adara");
        x.Reply("q", "");
        x.Request("m", "S", wanted: wanted);

        Assert.Equal([sent], x.Sent);
        Assert.Equal("S#1 from m", x.Pending);
    }

    [Fact]
    public void A_forwarded_reply_designates_all_who_wait_and_ends_their_tuples()
    {
        var x = new AdaraRouter("adara");
        x.Node.Discover("D");
        x.Request("m", "S");
        x.Request("n", "A");
        x.Reply("q", "x");

        Assert.Equal(["RREP(D, dn 5, hops 2, LDN {m, n}, hsn 2)"], x.Sent);
        Assert.Equal(
            ("via q, 2 hops, seq 5, precursors {m, n}", null, null),
            (x.Route("D"), x.Pending, x.Node.Timer("pending", "D"))
        );
    }

    [Theory]
    [InlineData("designated", 2, 0)]
    [InlineData("designated-or-many", 1, 0)]
    [InlineData("designated-or-many", 2, 1)]
    [InlineData("pending", 1, 1)]
    [InlineData("pending", 0, 0)]
    public void A_router_that_is_not_designated_forwards_by_the_reading(string reading, int tuples, int forwarded)
    {
        var x = new AdaraRouter("adara", $"forward={reading} empty=send");
        Array.ForEach(new[] { "S", "A" }[..tuples], origin => x.Request("m", origin));
        x.Reply("q", "n");

        Assert.Equal(forwarded, x.Sent.Length);
        Assert.StartsWith("via q", x.Route("D"));
    }

    [Theory]
    [InlineData("", 0)]
    [InlineData("empty=send", 1)]
    public void A_reply_that_designates_nobody_is_sent_by_the_reading(string settings, int sent)
    {
        var x = new AdaraRouter("adara", settings);
        x.Node.Discover("D");
        x.Reply("q", "x");

        Assert.Equal(sent, x.Sent.Length);
    }

    [Theory]
    [InlineData("adara", "RREP(D, dn 4, hops 4, LDN {m}, hsn 1)")]
    [InlineData("adara-prose", "RREP(D, dn 5, hops 2, LDN {m}, hsn 1)")]
    public void A_stale_reply_is_relayed_as_received_or_replaced_by_the_routers_own_route(string protocol, string sent)
    {
        var x = new AdaraRouter(protocol);
        x.Request("m", "S");
        x.Reply("q", "");
        x.Reply("n", "x", number: 4, hops: 3);

        Assert.Equal([sent], x.Sent);
    }

    [Theory]
    [InlineData("adara", "")]
    [InlineData("adara-repaired", ", urgent")]
    public void An_origin_asks_twice_more_with_a_doubling_wait_and_then_gives_up(string protocol, string flag)
    {
        var x = new AdaraRouter(protocol);
        Assert.Contains("set retry D 2.8s", x.Node.Originate("D"));
        Assert.Equal(["RREQ(x#1 for D, dn 0, on 2, hops 0, hsn 2)"], x.Sent);
        Assert.Contains("set retry D 5.6s", x.Node.Fire("retry", "D"));
        Assert.Equal([$"RREQ(x#2 for D, dn 0, on 3, hops 0, hsn 3{flag})"], x.Sent);
        Assert.Contains("set retry D 11.2s", x.Node.Fire("retry", "D"));

        Assert.Contains("drop DATA(x to D) no-route", x.Node.Fire("retry", "D"));
        Assert.Empty(x.Sent);
        x.Node.Originate("D");
        Assert.Contains("set retry D 5.6s", x.Node.Fire("retry", "D"));
    }

    [Fact]
    public void An_origin_asks_for_the_number_that_it_last_knew()
    {
        var x = new AdaraRouter("adara");
        x.Reply("q", "");
        x.Error("q", "D");

        Assert.Contains("set pending D 5.6s", x.Node.Discover("D"));
        Assert.Equal(["RREQ(x#1 for D, dn 5, on 2, hops 0, hsn 2)"], x.Sent);
    }

    [Fact]
    public void A_pending_entry_ends_with_its_lifetime()
    {
        var x = new AdaraRouter("adara");
        x.Request("m", "S");
        x.Node.Fire("pending", "D");
        x.Request("n", "A");

        Assert.Equal((1, "A#1 from n"), (x.Sent.Length, x.Pending));
    }
}
