using Manet.Protocols.Aodv;
using static Manet.Protocols.Tests.Aodv.AodvRouter;

namespace Manet.Protocols.Tests.Aodv;

/// <summary>ADARA's Algorithms 3 and 4, added to AODV.</summary>
public sealed class AggregationTests
{
    private static AodvRouter AfterOneRequest(uint? wanted = null)
    {
        var x = new AodvRouter("", "aodv-agg");
        x.Request("m", wanted: wanted);
        return x;
    }

    [Fact]
    public void A_second_originator_waits_and_each_gets_one_reply()
    {
        var x = AfterOneRequest();

        Assert.Equal(Duration.Seconds(5.6), x.Node.Timer("pending", "D"));
        Assert.Equal(
            ["set seen A 5.6s", "extend route A 5.44s", "extend route n 3s", "note request-aggregated"],
            x.Request("n", "A")
        );
        Assert.Equal("S#1 from m, A#1 from n held", x.Node.Row("pending", "D"));
        Assert.Equal(
            [
                "to m RREP(D for S, dsn 5, hops 2) carrying route D",
                "to n RREP(D for A, dsn 5, hops 2) carrying route D",
            ],
            Sends(x.Reply("q"))
        );
        Assert.Equal(["to m RREP(D for S, dsn 6, hops 2) carrying route D"], Sends(x.Reply("q", number: 6)));
    }

    [Fact]
    public void A_reply_for_a_held_originator_is_not_sent_twice()
    {
        var x = AfterOneRequest();
        x.Request("n", "A");

        Assert.Equal(["to n RREP(D for A, dsn 5, hops 2) carrying route D"], Sends(x.Reply("q", origin: "A")));
    }

    [Fact]
    public void A_held_request_gets_no_reply_that_is_too_old_or_has_no_way_back()
    {
        var choosy = AfterOneRequest(wanted: 7);
        var cutOff = AfterOneRequest();
        choosy.Request("n", "A", wanted: 6);
        cutOff.Request("n", "A");
        cutOff.Node.LoseNeighbour("n");

        Assert.Single(Sends(choosy.Reply("q", number: 5)));
        Assert.Equal(2, Sends(choosy.Reply("q", number: 6)).Length);
        Assert.Single(Sends(cutOff.Reply("q")));
        Assert.Empty(Sends(cutOff.Reply("q", about: "x", origin: "A")));
    }

    [Fact]
    public void The_routers_own_request_leads_too()
    {
        var x = new AodvRouter("", "aodv-agg");
        x.Node.Discover("D");

        Assert.Empty(Sends(x.Request("m")));
        Assert.Equal(["to m RREP(D for S, dsn 5, hops 2) carrying route D"], Sends(x.Reply("q", origin: "x")));
    }

    [Fact]
    public void A_request_goes_on_if_no_pending_one_can_stand_for_it()
    {
        var retried = AfterOneRequest();
        var expired = AfterOneRequest();
        retried.Request("n", "A");
        expired.Node.Fire("pending", "D");

        Assert.Single(Sends(retried.Request("n", "A", id: 2, number: 3)));
        Assert.Single(Sends(expired.Request("n", "A")));
        Assert.Single(Sends(AfterOneRequest().Request("n", "A", wanted: 6)));
        Assert.Single(Sends(AfterOneRequest().Request("n", "A", ttl: 5)));
        Assert.Single(SendsFor(request => request with { Locality = 2 }));
        Assert.Single(SendsFor(request => request with { Marks = RequestMarks.DestinationOnly }));
        Assert.Single(SendsFor(request => request with { Marks = RequestMarks.Answered }));

        static string[] SendsFor(Func<AodvRequest, AodvRequest> change) =>
            Sends(AfterOneRequest().Request("n", "A", change: change));
    }

    /// <summary>docs/aodv.md quotes these counts.</summary>
    [Theory]
    [InlineData("aodv", 27, 12, "S A B")]
    [InlineData("aodv-rfc", 27, 6, "S")]
    [InlineData("aodv-agg", 9, 12, "S A B")]
    [InlineData("adara", 9, 6, "S A B")]
    [InlineData("adara-prose", 9, 6, "S A B")]
    public void The_papers_example_costs(string protocol, int requests, int replies, string answered)
    {
        var run = AdaraExample.Run(protocol);

        Assert.Equal(
            (requests, replies),
            (run.Sent.Count(sent => sent.Message.Kind == "RREQ"), run.Sent.Count(sent => sent.Message.Kind == "RREP"))
        );
        Assert.Equal(
            answered.Split(' '),
            "S A B".Split(' ').Where(source => run.Network.HasRoute(run[source], run["D"]))
        );
    }
}
