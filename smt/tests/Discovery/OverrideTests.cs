using Manet.Protocols.Adara;
using Manet.Smt.Discovery;

namespace Manet.Smt.Tests.Discovery;

/// <summary>The rules of each of these are the repair's, so only the tie to the code keeps it from a proof.</summary>
public sealed class OverrideTests
{
    [Theory]
    [InlineData(typeof(IgnoresJoins), "step 'join'")]
    [InlineData(typeof(OnlyIfDesignated), "step 'reply'")]
    [InlineData(typeof(HoldsBehindAnybody), "step 'request'")]
    [InlineData(typeof(NeverAsks), "step 'ask'")]
    [InlineData(typeof(ForgetsOnHello), "step 'learn'")]
    public void The_audit_sees_a_handler_that_departs_from_the_theorem(Type subclass, string step)
    {
        var protocol = (Protocol)Activator.CreateInstance(subclass)!;
        var walks = new DiscoveryWalks(protocol, DiscoveryProofTests.TheoremOf(protocol), seed: 1);

        Assert.Contains($"departs from the theorem's {step}", walks.Run(CancellationToken.None));
    }

    [Fact]
    public void A_subclass_that_starves_is_violated()
    {
        var verdict = Prover.ProveDiscovery(new IgnoresJoins(), new() { Threads = 1 }).Expect(Outcome.Violated);

        Assert.Contains("does not keep to them", verdict.Details[0]);
    }

    [Fact]
    public void A_subclass_that_starves_only_where_no_run_goes_is_not_proved()
    {
        var verdict = Prover.ProveDiscovery(new GivesUpInACrowd(), new() { Threads = 1 }).Expect(Outcome.Undecided);

        Assert.Contains("overrides: ForwardsReply", verdict.Summary);
    }

    [Fact]
    public void Only_an_override_that_can_change_a_step_counts()
    {
        Assert.Empty(DiscoveryProver.Overrides(typeof(Watched)));
        Assert.Equal(["ForwardsReply"], DiscoveryProver.Overrides(typeof(Grandchild)));
    }

    private abstract class Repaired() : AdaraProtocol(AdaraPresets.Repaired);

    private sealed class IgnoresJoins : Repaired
    {
        protected override AdaraState ProcessJoin(NodeContext node, AdaraState state, NodeId from, AdaraJoin join) =>
            state;
    }

    private sealed class OnlyIfDesignated : Repaired
    {
        protected override bool ForwardsReply(bool isDesignated, int pendingTuples, bool isJoined) => isDesignated;
    }

    private sealed class HoldsBehindAnybody : Repaired
    {
        protected override NodeId LeaderFor(AdaraState state, AdaraRequest request) =>
            state.Pending[request.Destination].Last().Key;
    }

    private sealed class NeverAsks : Repaired
    {
        protected override AdaraState OnRouteWanted(NodeContext node, AdaraState state, NodeId destination) => state;
    }

    private sealed class ForgetsOnHello : Repaired
    {
        protected override AdaraState OnMessage(NodeContext node, AdaraState state, NodeId from, Message message) =>
            base.OnMessage(node, message is AdaraHello ? state with { Pending = default } : state, from, message);
    }

    private class GivesUpInACrowd : Repaired
    {
        protected override bool ForwardsReply(bool isDesignated, int pendingTuples, bool isJoined) =>
            pendingTuples < 100 && base.ForwardsReply(isDesignated, pendingTuples, isJoined);
    }

    private sealed class Grandchild : GivesUpInACrowd;

    private sealed class Watched : Repaired
    {
        public override IEnumerable<Property> OwnProperties => [];
    }
}
