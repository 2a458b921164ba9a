namespace Manet.Protocols.Tests.Adara;

/// <summary>
/// What <c>adara-repaired</c> adds. In each test x has sent on S's request for number 3, which came from m.
/// </summary>
public sealed class RepairTests
{
    private const string JoinTowardsS = "JOIN(S for D, dn 3, to m, hsn 1)";
    private readonly AdaraRouter x = new("adara-repaired");

    public RepairTests() => x.Request("m", "S", wanted: 3);

    [Fact]
    public void The_first_request_held_back_joins_the_leader_and_later_ones_cost_nothing()
    {
        x.Request("n", "A", wanted: 3);
        Assert.Equal([JoinTowardsS], x.Sent);
        x.Request("n", "q");

        Assert.Empty(x.Sent);
        Assert.Equal("S#1 from m dn 3 joined by {x}, A#1 from n dn 3 held, q#1 from n held", x.Pending);
    }

    [Theory]
    [InlineData(4u, false)]
    [InlineData(3u, true)]
    public void A_request_that_wants_a_newer_number_or_is_urgent_is_sent_on(uint wanted, bool isUrgent)
    {
        x.Request("n", "A", wanted: wanted, isUrgent: isUrgent);

        Assert.StartsWith("RREQ(A#1", Assert.Single(x.Sent));
    }

    [Fact]
    public void An_answered_tuple_holds_nothing_back_but_still_marks_duplicates()
    {
        x.Reply("q", "x");
        Assert.Equal("S#1 from m answered", x.Pending);
        x.Reply("q", "x");
        Assert.Empty(x.Sent);
        x.Error("q", "D");
        x.Request("n", "S");
        Assert.Empty(x.Sent);
        x.Request("n", "A");

        // The broken route's number has risen to 6, and x could pass on no older reply.
        Assert.Equal(["RREQ(A#1 for D, dn 6, on 2, hops 2, hsn 1)"], x.Sent);
    }

    [Fact]
    public void A_request_answered_from_the_table_leads_nobody()
    {
        x.Reply("q", "");
        Assert.Empty(x.Sent);
        x.Request("n", "A", wanted: 4);

        Assert.Equal(["RREP(D, dn 5, hops 2, LDN {n}, hsn 1)"], x.Sent);
        Assert.Equal("S#1 from m dn 3, A#1 from n answered", x.Pending);
    }

    [Fact]
    public void A_joined_router_passes_on_a_reply_that_designates_another()
    {
        x.Request("n", "A");
        x.Reply("m", "S");

        Assert.Equal(["RREP(D, dn 5, hops 2, LDN {m, n}, hsn 1)"], x.Sent);
    }

    [Fact]
    public void A_reply_settles_only_the_tuples_that_it_is_new_enough_for()
    {
        x.Request("n", "A", wanted: 6);
        x.Reply("q", "x");

        Assert.Equal(["RREP(D, dn 5, hops 2, LDN {m}, hsn 1)"], x.Sent);
        Assert.Equal("S#1 from m answered, A#1 from n dn 6", x.Pending);
    }

    [Fact]
    public void A_join_goes_upstream_once_and_its_senders_get_the_reply()
    {
        x.Join("n", "S", wanted: 3);
        Assert.Equal([JoinTowardsS], x.Sent);
        x.Join("q", "S", wanted: 3);
        Assert.Empty(x.Sent);
        x.Reply("m", "");

        Assert.Equal(["RREP(D, dn 5, hops 2, LDN {m, n, q}, hsn 1)"], x.Sent);
    }

    [Theory]
    [InlineData("q")]
    [InlineData(null)]
    public void A_join_for_others_is_ignored(string? upstream)
    {
        x.Join("n", "S", upstream);

        Assert.Empty(x.Sent);
    }

    [Theory]
    [InlineData("m", 1)]
    [InlineData("n", 0)]
    public void Once_its_upstream_neighbour_has_told_all_a_router_passes_on_a_reply_that_it_overhears(
        string sender,
        int replies
    )
    {
        x.Join(sender, "S", upstream: null);
        x.Reply("q", "n");

        Assert.Equal(Enumerable.Repeat("RREP(D, dn 5, hops 2, LDN {m}, hsn 1)", replies), x.Sent);
    }

    [Theory]
    [InlineData("x", 1)]
    [InlineData(null, 1)]
    [InlineData("q", 0)]
    public void A_router_with_a_route_answers_a_join_that_is_for_it_or_for_all(string? upstream, int replies)
    {
        x.Reply("q", "");
        x.Join("n", "S", upstream, wanted: 5);

        Assert.Equal(Enumerable.Repeat("RREP(D, dn 5, hops 2, LDN {n}, hsn 1)", replies), x.Sent);
    }

    [Fact]
    public void The_origin_ends_a_join_by_telling_all_its_neighbours()
    {
        x.Node.Discover("D");
        x.Join("n", "x");

        Assert.Equal(["JOIN(x for D, dn 0, to all, hsn 2)"], x.Sent);
    }

    [Fact]
    public void A_join_for_a_request_that_is_not_pending_makes_the_router_ask_and_only_once()
    {
        Assert.Contains("note request-reissued", x.Join("n", "A", wanted: 4));
        Assert.Equal(["RREQ(x#1 for D, dn 4, on 2, hops 0, hsn 2, urgent)"], x.Sent);
        x.Join("q", "A", wanted: 4);
        Assert.Empty(x.Sent);
        x.Join("m", "A", wanted: 5);

        Assert.Equal(["RREQ(x#2 for D, dn 5, on 3, hops 0, hsn 3, urgent)"], x.Sent);
        Assert.EndsWith("x#2 from x dn 5 joined by {m, n, q}", x.Pending);
    }

    [Fact]
    public void A_join_that_wants_more_than_the_leaders_reply_gave_makes_the_router_ask()
    {
        x.Reply("q", "");
        x.Join("n", "S", wanted: 6);

        Assert.Equal(["RREQ(x#1 for D, dn 6, on 2, hops 0, hsn 2, urgent)"], x.Sent);
    }

    [Fact]
    public void A_retransmission_that_comes_another_way_is_joined_afresh()
    {
        x.Request("n", "A");
        x.Request("q", "S", id: 2, wanted: 3, number: 3, isUrgent: true);

        Assert.Equal(
            ["RREQ(S#2 for D, dn 3, on 3, hops 2, hsn 1, urgent)", "JOIN(S for D, dn 3, to q, hsn 1)"],
            x.Sent
        );
    }

    [Fact]
    public void A_retransmission_that_can_be_answered_answers_its_followers_too()
    {
        x.Join("n", "S", wanted: 3);
        x.Hello("D", 5);
        x.Request("m", "S", id: 2, wanted: 3, number: 3);

        Assert.Equal(["RREP(D, dn 5, hops 1, LDN {m, n}, hsn 1)"], x.Sent);
    }

    [Fact]
    public void When_the_upstream_neighbour_is_lost_the_router_asks_for_its_followers()
    {
        x.Request("n", "A");
        x.Node.LoseNeighbour("q");
        Assert.Empty(x.Sent);
        x.Node.LoseNeighbour("m");

        Assert.Equal("RREQ(x#1 for D, dn 3, on 2, hops 0, hsn 2, urgent)", x.Sent[^1]);
        Assert.Equal("S#1 from m dn 3 held, A#1 from n held, x#1 from x dn 3 joined by {x}", x.Pending);
    }

    [Fact]
    public void A_request_whose_upstream_neighbour_is_lost_leads_no_more()
    {
        x.Node.LoseNeighbour("m");
        Assert.StartsWith("RERR", Assert.Single(x.Sent));
        x.Request("n", "A");

        Assert.StartsWith("RREQ(A#1", Assert.Single(x.Sent));
    }

    [Theory]
    [InlineData(true, "x", 1)]
    [InlineData(true, "n", 0)]
    [InlineData(false, "x", 0)]
    public void Too_old_a_reply_from_upstream_makes_a_joined_router_ask(bool isJoined, string designated, int requests)
    {
        if (isJoined)
        {
            x.Request("n", "A", wanted: 3);
        }

        x.Reply("m", designated, number: 2);

        Assert.Equal(Enumerable.Repeat("RREQ(x#1 for D, dn 3, on 2, hops 0, hsn 2, urgent)", requests), x.Sent);
        Assert.Equal(requests == 1, x.Pending!.StartsWith("S#1 from m dn 3 held", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("adara-repaired", "{m}")]
    [InlineData("adara", "{}")]
    public void A_router_relies_on_its_upstream_neighbour_even_with_no_route_through_it(
        string protocol,
        string reliedOn
    )
    {
        var router = new AdaraRouter(protocol);
        router.Node.Discover("D");
        router.Request("m", "S", wanted: 3);
        router.Node.Fire("route", "m");
        router.Node.Fire("route", "S");

        Assert.Equal(reliedOn, router.Node.Names.Set(Presets.Create(protocol).NeighboursReliedOnIn(router.Node.State)));
    }
}
