namespace Manet.Protocols.Adara;

// What adara-repaired adds so that an aggregated request is answered. None of it is in the paper; docs/adara.md has
// the proof. These are all the points at which the published protocol calls it, and with its options off none changes
// anything. AdaraProtocol.Joins.cs has the JOIN itself.
public partial class AdaraProtocol
{
    /// <summary>Hold only what the reply will answer.</summary>
    private bool Covers => Options.Cover == CoverRule.Answerable;

    /// <summary>Join the request that you wait for.</summary>
    private bool Joins => Options.Forward == ForwardRule.Joined;

    /// <summary>Routers on a joined path rely on their upstream neighbours as well as on their next hops.</summary>
    protected override NodeSet NeighboursReliedOn(AdaraState state) =>
        Joins ? base.NeighboursReliedOn(state).Union(UpstreamNeighbours(state)) : base.NeighboursReliedOn(state);

    /// <summary>Waiting for another request may be why the first try failed, so nobody may hold a retry.</summary>
    private bool IsUrgent(int retries) => Covers && retries > 0;

    /// <summary>A reply older than this router's own entry would end here, so a request asks for no less.</summary>
    private AdaraRequest BeforeRequest(AdaraState state, AdaraRequest request)
    {
        var wanted = Covers ? UsableNumber(state, request.Destination, request.Wanted) : request.Wanted;
        return wanted == request.Wanted ? request : request with { Wanted = wanted };
    }

    /// <summary>
    /// Tuples outlive their discoveries, so a known origin's next one looks like a retransmission. A real one is
    /// urgent.
    /// </summary>
    private bool HoldsAgain(AdaraState state, AdaraRequest request) =>
        pendingRules.HoldsAgain(state.Pending[request.Destination][request.Origin.Destination]);

    /// <summary>A tuple also says what it asks for, and who has joined it.</summary>
    private PendingTuple Annotate(NodeContext node, AdaraState state, PendingTuple tuple, AdaraRequest request) =>
        tuple with
        {
            Followers = FollowersOf(state, request),
            Wanted = request.Wanted,
            IsUrgent = Covers && request.IsUrgent && request.Origin.Destination == node.Id,
        };

    /// <summary>The answer to a request is owed to its followers too. Null if it has none.</summary>
    private AdaraState? AnswerFollowers(
        NodeContext node,
        AdaraState state,
        AdaraRequest request,
        Advertisement route
    ) => FollowersOf(state, request).IsEmpty ? null : PassOn(node, state, route, isDesignated: true);

    /// <summary>A router that holds a request back joins the one that it waits for.</summary>
    private AdaraState AfterHold(NodeContext node, AdaraState state, NodeId destination, NodeId leader) =>
        Joins ? Follow(node, state, destination, leader, node.Id) : state;

    /// <summary>A retransmission may have come another way, and its followers must be joined to that one.</summary>
    private void AfterSendOn(NodeContext node, AdaraState state, AdaraRequest request)
    {
        if (!FollowersOf(state, request).IsEmpty)
        {
            SendJoin(node, state, request.Destination, request.Origin.Destination);
        }
    }

    /// <summary>A reply that answers no open tuple ends here.</summary>
    private bool IsSpent(NodeSet precursors) => Covers && precursors.IsEmpty;

    /// <summary>
    /// A reply ends only the tuples that it answers, and they stay to recognise duplicates.
    /// </summary>
    private bool KeepsAnswered => Covers;

    /// <summary>If followers still wait after their upstream neighbour's reply, it was too old for them.</summary>
    private AdaraState AfterReply(NodeContext node, AdaraState state, NodeId from, AdaraReply reply) =>
        Joins && reply.Designated.Contains(node.Id)
            ? AbandonUpstream(node, state, reply.Route.Destination, from, onlyIfJoined: true)
            : state;

    /// <summary>No reply will come by way of a neighbour that is gone.</summary>
    private AdaraState AfterNeighbourLost(NodeContext node, AdaraState state, NodeId neighbour)
    {
        if (!Joins)
        {
            return state;
        }

        foreach (var (destination, _) in state.Pending.Entries)
        {
            state = AbandonUpstream(node, state, destination, neighbour, onlyIfJoined: false);
        }

        return state;
    }
}
