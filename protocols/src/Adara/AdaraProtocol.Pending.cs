namespace Manet.Protocols.Adara;

// Section 3.3: the steps of Algorithms 2-4 that use the pending request table. Each is the paper's, and calls a point
// of AdaraProtocol.Repair.cs where the repair has something to add. The decisions are the model's rules, which the
// proof of discovery is about.
public partial class AdaraProtocol : IAggregating
{
    private readonly PendingReading pendingRules = options.PendingReading;

    PendingReading IAggregating.PendingReading => pendingRules;

    PendingRequests IAggregating.PendingAt(NetworkView network, NodeId node) => network.State<AdaraState>(node).Pending;

    DiscoveryMessage? IAggregating.Read(Message message) =>
        message switch
        {
            AdaraRequest request => DiscoveryMessage.Request(
                request.Destination,
                request.Origin.Destination,
                request.Id,
                request.Wanted,
                request.IsUrgent
            ),
            AdaraReply reply => DiscoveryMessage.Reply(reply.Route.Destination, reply.Designated),
            AdaraJoin join => DiscoveryMessage.Join(join.Destination, join.Leader, join.Wanted, join.Upstream),
            _ => null,
        };

    /// <summary>
    /// Algorithm 3: the origin of the pending request that this one is aggregated with, or none if it is to be sent on.
    /// </summary>
    protected virtual NodeId LeaderFor(AdaraState state, AdaraRequest request) =>
        pendingRules.Leader(state.Pending, request.Destination, request.Wanted, request.IsUrgent);

    /// <summary>Algorithm 4: whether a router passes a reply on.</summary>
    protected virtual bool ForwardsReply(bool isDesignated, int pendingTuples, bool isJoined) =>
        pendingRules.PassesOn(isDesignated, pendingTuples, isJoined);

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

        var heard = Annotate(node, state, new(request.Id, from), request);
        var tuple = pendingRules.Record(heard, isHeld: !leader.IsNone, isAnswered);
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
