using Manet.Checker;
using Manet.Protocols.Aodv;
using static Manet.Protocols.Tests.Aodv.AodvRouter;

namespace Manet.Protocols.Tests.Aodv;

/// <summary>A subclass makes one decision otherwise.</summary>
public sealed class DecisionTests
{
    public enum Change
    {
        None,
        NeverAnswers,
        WithholdsRequests,
        RefusesRelayedReplies,
        KeepsReplies,
        TellsNobody,
        StuckRing,
    }

    [Theory]
    [InlineData(Change.None, Outcome.Holds)]
    [InlineData(Change.WithholdsRequests, Outcome.Violated)]
    [InlineData(Change.RefusesRelayedReplies, Outcome.Violated)]
    [InlineData(Change.KeepsReplies, Outcome.Violated)]
    public void A_decision_changes_the_verdict_on_discovery(Change change, Outcome expected)
    {
        var protocol = new Changed(change);
        var scenario = Scenario.Parse("A-B,B-D", "A:D");
        var verdict = ExhaustiveSearch.Check(
            protocol,
            scenario,
            Property.Find(protocol, "discovery"),
            new() { Threads = 1 }
        );
        Assert.Equal(expected, verdict.Outcome);
    }

    [Theory]
    [InlineData(Change.None, "to n RREP")]
    [InlineData(Change.NeverAnswers, "broadcast RREQ")]
    public void A_router_that_may_not_answer_passes_the_request_on(Change change, string sent) =>
        Assert.StartsWith(sent, Assert.Single(Sends(Routed(change).Request("n", origin: "A"))));

    [Theory]
    [InlineData(Change.None, 1)]
    [InlineData(Change.TellsNobody, 0)]
    public void Only_the_chosen_precursors_are_told(Change change, int errors) =>
        Assert.Equal(errors, Sends(Routed(change).Node.LoseNeighbour("q")).Length);

    [Fact]
    public void A_ring_starts_at_one_and_grows_whatever_is_decided()
    {
        var node = new AodvRouter(new Changed(Change.StuckRing)).Node;
        node.Discover("D");
        Assert.Equal("ttl 1", node.Row("search", "D"));
        node.Fire("retry", "D");
        Assert.Equal("ttl 2", node.Row("search", "D"));
    }

    private static AodvRouter Routed(Change change)
    {
        var router = new AodvRouter(new Changed(change));
        router.Request("m");
        router.Reply("q");
        return router;
    }

    private sealed class Changed(Change change) : AodvProtocol(AodvPresets.Sound)
    {
        protected override int FirstTtl(int? lastHops) => change == Change.StuckRing ? 0 : base.FirstTtl(lastHops);

        protected override int NextTtl(int lastTtl) => lastTtl;

        protected override bool CanAnswer(AodvRequest request, Advertisement route) =>
            change != Change.NeverAnswers && base.CanAnswer(request, route);

        protected override double ForwardingChance(AodvRequest request, int neighbours) =>
            change == Change.WithholdsRequests ? 0 : 1;

        protected override bool AcceptsReply(NodeId from, Advertisement route) =>
            change != Change.RefusesRelayedReplies || from == route.Destination;

        protected override bool ForwardsReply(Advertisement route, bool isUpdated) => change != Change.KeepsReplies;

        protected override NodeSet PrecursorsToTell(NodeId destination, NodeSet precursors) =>
            change == Change.TellsNobody ? default : precursors;
    }
}
