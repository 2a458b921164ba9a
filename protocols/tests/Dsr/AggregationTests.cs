using Manet.Protocols.Tests.SourceRouting;

namespace Manet.Protocols.Tests.Dsr;

/// <summary>Algorithm 3 of the ADARA paper under DSR. Node B has sent on S's request for D, and holds T's.</summary>
public sealed class AggregationTests
{
    private static Router Holding(params string[] settings)
    {
        var node = SourceDriving.Node("dsr-agg", "B", settings);
        Assert.Equal(["broadcast RREQ(S#1 for D, record S-A-B) ~10ms"], node.HearRequest("SA"));
        Assert.Equal(["note request-aggregated"], node.HearRequest("TC"));
        return node;
    }

    [Fact]
    public void The_reply_to_the_first_request_answers_the_held_one()
    {
        var node = Holding();
        Assert.Equal(["pending D: S#1 from A", "held T#1: for D"], node.Rows[^2..]);

        Assert.Equal(
            ["to A RREP(S-A-B-D, by D-B-A-S)", "note cached-reply", "to C RREP(T-C-B-D, by B-C-T) ~10ms"],
            node.Receive("D", node.Reply("SABD", "DBAS", 'B')).Acts()
        );
        Assert.All(node.Rows, row => Assert.StartsWith("cache", row));
        Assert.Null(node.Timer("pending", "D"));
    }

    [Fact]
    public void A_route_that_leads_back_through_the_held_request_releases_it()
    {
        var node = Holding();

        Assert.Equal(
            ["note request-released", "broadcast RREQ(T#1 for D, record T-C-B, urgent) ~10ms"],
            node.Overhear("C", "D", node.Data("CD", 'D')).Acts()
        );
    }

    [Fact]
    public void When_the_pending_request_ends_unanswered_those_held_for_its_target_are_sent_on()
    {
        var node = Holding();
        node.HearRequest("SA", "E", id: 2);
        node.HearRequest("TC", "E", id: 2);

        Assert.Equal(Duration.Milliseconds(250), node.Timer("pending", "D"));
        Assert.Equal(
            ["note request-released", "broadcast RREQ(T#1 for D, record T-C-B, urgent) ~10ms"],
            node.Fire("pending", "D")
        );
        Assert.Equal(
            ["pending E: S#2 from A", "held T#2: for E"],
            node.Rows.SkipWhile(row => row.StartsWith("cache", StringComparison.Ordinal))
        );
    }

    [Fact]
    public void Without_release_they_are_dropped() => Assert.Empty(Holding("release-held=off").Fire("pending", "D"));

    [Fact]
    public void An_urgent_request_or_the_same_sources_next_is_never_held()
    {
        var node = Holding();

        Assert.Equal(["broadcast RREQ(E#1 for D, record E-B, urgent) ~10ms"], node.HearRequest("E", urgent: true));
        Assert.Equal(["broadcast RREQ(S#2 for D, record S-A-B) ~10ms"], node.HearRequest("SA", id: 2));
    }

    [Fact]
    public void A_sources_own_flood_holds_others_and_its_retry_is_urgent_but_prolongs_nothing()
    {
        var node = SourceDriving.Node("dsr-agg", "S", "non-propagating=off");

        Assert.Equal(
            ["set retry D 500ms", "broadcast RREQ(S#1 for D, record S) ~10ms", "set pending D 250ms"],
            node.Discover("D")
        );
        Assert.Equal("S#1 from S", node.Row("pending", "D"));
        Assert.Equal(["note request-aggregated"], node.HearRequest("T"));
        Assert.Equal(["set retry D 1s", "broadcast RREQ(S#2 for D, record S, urgent) ~10ms"], node.Fire("retry", "D"));
    }

    [Fact]
    public void Plain_dsr_floods_each_request()
    {
        var node = DsrDriving.Node("B");
        node.HearRequest("SA");

        Assert.Equal(["broadcast RREQ(T#1 for D, record T-C-B) ~10ms"], node.HearRequest("TC"));
    }
}
