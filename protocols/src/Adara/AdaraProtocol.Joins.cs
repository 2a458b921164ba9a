namespace Manet.Protocols.Adara;

// The repair's JOIN. It walks the path of the request that is waited for, the leader, back to its origin, which is sure
// to get a reply. Every router on the way notes its follower, and then passes the reply on.
public partial class AdaraProtocol
{
    /// <summary>A neighbour waits for the reply to a request that this router sent it.</summary>
    protected virtual AdaraState ProcessJoin(NodeContext node, AdaraState state, NodeId from, AdaraJoin join)
    {
        var destination = join.Destination;
        if (join.Upstream != node.Id && !join.Upstream.IsNone)
        {
            return state;
        }

        if (FindAnswer(node, ref state, destination, join.Wanted) is { } route)
        {
            return SendReply(node, state, route, [from]);
        }

        bool isPending =
            state.Pending[destination].TryGet(join.Leader, out var tuple) && tuple.Status == TupleStatus.Sent;
        if (join.Upstream.IsNone)
        {
            // The reply's own path may have broken, so the origin's neighbours pass on any that they overhear.
            return isPending && tuple.Precursor == from ? AddFollowers(state, destination, join.Leader, [from]) : state;
        }

        return isPending && FindAnswer(node, ref state, destination, tuple.Wanted) is null
            ? Follow(node, state, destination, join.Leader, from)
            : AskFor(node, state, destination, join.Wanted, [from]);
    }

    private static NodeSet FollowersOf(AdaraState state, AdaraRequest request) =>
        state.Pending[request.Destination][request.Origin.Destination].Followers;

    /// <summary>
    /// The neighbours from which came the requests that this router sent on, and that are still open.
    /// </summary>
    private static NodeSet UpstreamNeighbours(AdaraState state) =>
        [
            .. from entry in state.Pending.Entries
            from tuple in entry.Value
            where tuple.Value.Status == TupleStatus.Sent && tuple.Key != state.Routes.AdvertiseSelf().Destination
            select tuple.Value.Precursor,
        ];

    private static AdaraState AddFollowers(AdaraState state, NodeId destination, NodeId leader, NodeSet followers)
    {
        var tuple = state.Pending[destination][leader];
        return state.With(destination, leader, tuple with { Followers = tuple.Followers.Union(followers) });
    }

    /// <summary>Promises a follower the reply to a leader's request. Only the first follower costs a packet.</summary>
    private AdaraState Follow(NodeContext node, AdaraState state, NodeId destination, NodeId leader, NodeId follower)
    {
        if (PendingReading.SendsJoin(state.Pending[destination][leader]))
        {
            SendJoin(node, state, destination, leader);
        }

        return AddFollowers(state, destination, leader, [follower]);
    }

    private void SendJoin(NodeContext node, AdaraState state, NodeId destination, NodeId leader)
    {
        var tuple = state.Pending[destination][leader];
        var upstream = leader == node.Id ? NodeId.None : tuple.Precursor;
        Broadcast(node, new AdaraJoin(state.Routes.AdvertiseSelf(), leader, destination, tuple.Wanted, upstream));
    }

    /// <summary>
    /// The request that followers waited for will bring them nothing, so this router asks on their behalf, unless it is
    /// already doing so.
    /// </summary>
    private AdaraState AskFor(NodeContext node, AdaraState state, NodeId destination, SeqNo? wanted, NodeSet followers)
    {
        bool isAsking =
            state.Pending[destination].TryGet(node.Id, out var own)
            && own.IsUrgent
            && PendingTuple.Meets(own.Wanted, UsableNumber(state, destination, wanted));
        if (!isAsking)
        {
            node.Note("request-reissued");
            state = Originate(node, state, destination, wanted, isUrgent: true);
        }

        return AddFollowers(state, destination, node.Id, followers);
    }

    /// <summary>
    /// Nothing more will come from a neighbour, which is gone or has sent too old a reply. Its requests lead no longer.
    /// </summary>
    private AdaraState AbandonUpstream(
        NodeContext node,
        AdaraState state,
        NodeId destination,
        NodeId neighbour,
        bool onlyIfJoined
    )
    {
        foreach (var (origin, tuple) in state.Pending[destination])
        {
            bool isJoined = !tuple.Followers.IsEmpty;
            if (tuple.Status != TupleStatus.Sent || tuple.Precursor != neighbour || (onlyIfJoined && !isJoined))
            {
                continue;
            }

            state = state.With(destination, origin, tuple with { Status = TupleStatus.Held, Followers = default });
            if (isJoined)
            {
                state = AskFor(node, state, destination, tuple.Wanted, tuple.Followers);
            }
        }

        return state;
    }
}
