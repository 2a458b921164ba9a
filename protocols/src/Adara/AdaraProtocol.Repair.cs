namespace Manet.Protocols.Adara;

// What adara-repaired adds so that an aggregated request is answered. None of it is in the paper; docs/adara.md argues
// it. A router that holds a request back joins the request that it waits for: a JOIN walks that request's path back to
// its origin, which is sure to get a reply, and every router on the way then passes the reply on.
public partial class AdaraProtocol
{
    private bool Covers => Options.Cover == CoverRule.Answerable;

    private bool Joins => Options.Forward == ForwardRule.Joined;

    /// <summary>A neighbour waits for the reply to a request that this router sent it.</summary>
    protected virtual AdaraState ProcessJoin(NodeContext node, AdaraState state, NodeId from, AdaraJoin join)
    {
        var destination = join.Destination;
        if (join.Upstream != node.Id && !join.Upstream.IsNone)
        {
            return state;
        }

        bool isPending =
            state.Pending[destination].TryGet(join.Leader, out var tuple) && tuple.Status == TupleStatus.Sent;
        if (Answer(node, ref state, destination, join.Wanted) is { } route)
        {
            return Reply(node, state, route, [from]);
        }

        if (join.Upstream.IsNone)
        {
            // The reply's own path may have broken, so the origin's neighbours pass on any that they overhear.
            return isPending && tuple.Precursor == from ? AddFollower(state, destination, join.Leader, from) : state;
        }

        return isPending && Answer(node, ref state, destination, tuple.Wanted) is null
            ? Follow(node, state, destination, join.Leader, from)
            : AskFor(node, state, destination, join.Wanted, [from]);
    }

    /// <summary>Routers on a joined path rely on their upstream neighbours as well as on their next hops.</summary>
    protected override NodeSet NeighboursReliedOn(AdaraState state) =>
        !Joins
            ? base.NeighboursReliedOn(state)
            :
            [
                .. base.NeighboursReliedOn(state),
                .. from entry in state.Pending.Entries
                from tuple in entry.Value
                where tuple.Value.Status == TupleStatus.Sent && tuple.Key != state.Routes.AdvertiseSelf().Destination
                select tuple.Value.Precursor,
            ];

    /// <summary>A reply older than this router's own entry would end here, so a request asks for no less.</summary>
    private static SeqNo? UsableNumber(AdaraState state, NodeId destination, SeqNo? wanted) =>
        state.Routes[destination] is { } known && PendingTuple.Meets(known.Number, wanted) ? known.Number : wanted;

    /// <summary>Promises a follower the reply to a leader's request. Only the first follower costs a packet.</summary>
    private AdaraState Follow(NodeContext node, AdaraState state, NodeId destination, NodeId leader, NodeId follower)
    {
        if (state.Pending[destination][leader].Followers.IsEmpty)
        {
            SendJoin(node, state, destination, leader);
        }

        return AddFollower(state, destination, leader, follower);
    }

    private static AdaraState AddFollower(AdaraState state, NodeId destination, NodeId leader, NodeId follower)
    {
        var tuple = state.Pending[destination][leader];
        return state with
        {
            Pending = state.Pending.Record(
                destination,
                leader,
                tuple with
                {
                    Followers = tuple.Followers.Add(follower),
                }
            ),
        };
    }

    private void SendJoin(NodeContext node, AdaraState state, NodeId destination, NodeId leader)
    {
        var tuple = state.Pending[destination][leader];
        Broadcast(
            node,
            new AdaraJoin(
                state.Routes.AdvertiseSelf(),
                leader,
                destination,
                tuple.Wanted,
                leader == node.Id ? NodeId.None : tuple.Precursor
            )
        );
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

        own = state.Pending[destination][node.Id];
        return state with
        {
            Pending = state.Pending.Record(
                destination,
                node.Id,
                own with
                {
                    Followers = own.Followers.Union(followers),
                }
            ),
        };
    }

    private AdaraState AbandonUpstream(NodeContext node, AdaraState state, NodeId neighbour)
    {
        foreach (var (destination, _) in state.Pending.Entries)
        {
            state = AbandonUpstream(node, state, destination, neighbour, onlyIfJoined: false);
        }

        return state;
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
            if (
                tuple.Status == TupleStatus.Sent
                && tuple.Precursor == neighbour
                && !(onlyIfJoined && tuple.Followers.IsEmpty)
            )
            {
                state = state with
                {
                    Pending = state.Pending.Record(
                        destination,
                        origin,
                        tuple with
                        {
                            Status = TupleStatus.Held,
                            Followers = default,
                        }
                    ),
                };
                state = tuple.Followers.IsEmpty
                    ? state
                    : AskFor(node, state, destination, tuple.Wanted, tuple.Followers);
            }
        }

        return state;
    }
}
