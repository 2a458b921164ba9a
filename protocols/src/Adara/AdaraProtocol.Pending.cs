namespace Manet.Protocols.Adara;

// Section 3.3: the steps of Algorithms 2-4 that use the pending request table. Each is the paper's, and calls a point
// of AdaraProtocol.Repair.cs where the repair has something to add.
public partial class AdaraProtocol
{
    /// <summary>
    /// Algorithm 3: the origin of the pending request that this one is aggregated with, or none if it is to be sent on.
    /// </summary>
    protected virtual NodeId LeaderFor(AdaraState state, AdaraRequest request) =>
        Options.Aggregate && !request.IsUrgent
            ? state.Pending.Leader(request.Destination, RequiredOfLeader(request))
            : NodeId.None;

    /// <summary>Algorithm 4: whether a router passes a reply on.</summary>
    protected virtual bool ForwardsReply(bool isDesignated, int pendingTuples, bool isJoined) =>
        Options.Forward switch
        {
            ForwardRule.Designated => isDesignated,
            ForwardRule.DesignatedOrMany => isDesignated || pendingTuples > 1,
            ForwardRule.Pending => pendingTuples > 0,
            _ => isDesignated || isJoined,
        };

    /// <summary>
    /// Algorithm 3: adds or updates a request's tuple. An aggregated request does not prolong the entry, or a busy
    /// destination's stale entry would never go.
    /// </summary>
    private AdaraState Record(
        NodeContext node,
        AdaraState state,
        NodeId from,
        AdaraRequest request,
        NodeId leader,
        bool isAnswered
    )
    {
        if (leader.IsNone)
        {
            node.SetTimer(PendingTimer.For(request.Destination), Options.PendingLifetime);
        }

        var tuple = Annotate(node, state, new(request.Id, from), request, isHeld: !leader.IsNone, isAnswered);
        return state.With(request.Destination, request.Origin.Destination, tuple);
    }

    /// <summary>Algorithm 2: the reply designates the neighbour that the request came from. The tuple stays.</summary>
    private AdaraState Answer(
        NodeContext node,
        AdaraState state,
        NodeId from,
        AdaraRequest request,
        Advertisement route
    ) => AnswerFollowers(node, state, request, route) ?? SendReply(node, state, route, [from]);

    /// <summary>Algorithm 2: an aggregated request goes no further.</summary>
    private AdaraState Hold(NodeContext node, AdaraState state, NodeId destination, NodeId leader)
    {
        node.Note(PendingRequests.AggregatedNote);
        return AfterHold(node, state, destination, leader);
    }

    /// <summary>Algorithm 2: a request goes on with this router's hops to its origin.</summary>
    private AdaraState SendOn(NodeContext node, AdaraState state, AdaraRequest request)
    {
        if ((state.Routes.Restate(request.Origin) ?? Relay(node, state, request.Origin)) is not { } back)
        {
            // The table has refused the origin's advertisement, and cannot stand behind it.
            return state;
        }

        Broadcast(node, request with { Hsn = state.Routes.AdvertiseSelf(), Origin = back });
        AfterSendOn(node, state, request);
        return state;
    }

    /// <summary>
    /// Algorithm 4: ends the tuples that a reply answers, and gives the neighbours that wait for it. Null, with no
    /// change, if this router does not pass the reply on.
    /// </summary>
    private NodeSet? Settle(NodeContext node, ref AdaraState state, Advertisement route, bool isDesignated)
    {
        var destination = route.Destination;
        var settled = state.Pending.Settle(destination, route.Number, out var precursors, out var followers);
        int tuples = state.Pending[destination].Count;
        if (IsSpent(precursors) || !ForwardsReply(isDesignated, tuples, isJoined: !followers.IsEmpty))
        {
            return null;
        }

        state = KeepsAnswered ? state with { Pending = settled } : ClearPending(node, state, destination);
        return precursors.Union(followers).Remove(node.Id);
    }

    private static AdaraState ClearPending(NodeContext node, AdaraState state, NodeId destination)
    {
        node.CancelTimer(PendingTimer.For(destination));
        return state with { Pending = state.Pending.Clear(destination) };
    }
}
