namespace Manet.Protocols.Adara;

// Section 3.3: requests and replies.
public partial class AdaraProtocol
{
    /// <summary>Section 3.3: a router with no valid route originates a request.</summary>
    protected override AdaraState OnRouteWanted(NodeContext node, AdaraState state, NodeId destination) =>
        state.IsQuiet ? state : Ask(node, state, destination, retries: 0);

    /// <summary>Algorithms 2 and 3.</summary>
    protected virtual AdaraState ProcessRequest(NodeContext node, AdaraState state, NodeId from, AdaraRequest request)
    {
        var (origin, destination) = (request.Origin.Destination, request.Destination);
        var kind = state.Pending.Classify(destination, origin, request.Id, Options.Retry);
        if (origin == node.Id || (kind == RequestKind.Duplicate && Options.Duplicate == DuplicateRule.Drop))
        {
            return state;
        }

        request = Covers ? request with { Wanted = UsableNumber(state, destination, request.Wanted) } : request;
        var leader = kind == RequestKind.Aggregated ? LeaderFor(state, request) : NodeId.None;
        state = Learn(
            node,
            state,
            state.Routes.AcceptReverse(from, request.Origin),
            from,
            request.Origin,
            Options.ActiveRouteTimeout
        );
        var answer = Answer(node, ref state, destination, request.Wanted);
        bool isJoined = !state.Pending[destination][origin].Followers.IsEmpty;
        if (kind != RequestKind.Duplicate)
        {
            var status =
                answer is not null && Covers && !isJoined ? TupleStatus.Answered
                : !leader.IsNone && Joins ? TupleStatus.Held
                : TupleStatus.Sent;
            state = Record(node, state, from, request, status, prolongs: leader.IsNone);
        }

        if (answer is { } route)
        {
            return isJoined ? PassOn(node, state, route, isDesignated: true) : Reply(node, state, route, [from]);
        }

        if (!leader.IsNone)
        {
            node.Note(PendingRequests.AggregatedNote);
            return Joins ? Follow(node, state, destination, leader, node.Id) : state;
        }

        if (kind != RequestKind.Duplicate)
        {
            var back = state.Routes.Restate(request.Origin) ?? Relay(node, state.Routes, request.Origin)!.Value;
            Broadcast(node, request with { Hsn = state.Routes.AdvertiseSelf(), Origin = back });
            if (isJoined)
            {
                // A retransmission may have come another way, and its followers must be joined to that one.
                SendJoin(node, state, destination, origin);
            }
        }

        return state;
    }

    /// <summary>
    /// Algorithm 3: the origin of the pending request that this one is aggregated with, or none if it is to be sent on.
    /// </summary>
    protected virtual NodeId LeaderFor(AdaraState state, AdaraRequest request) =>
        Options.Aggregate && !request.IsUrgent
            ? state.Pending.Leader(request.Destination, Covers ? request.Wanted : null)
            : NodeId.None;

    /// <summary>Algorithm 2: a valid route answers a request if its number is at least the one asked for.</summary>
    protected virtual bool CanAnswer(Advertisement route, SeqNo? wanted) => PendingTuple.Meets(route.Number, wanted);

    /// <summary>Algorithm 4.</summary>
    protected virtual AdaraState ProcessReply(NodeContext node, AdaraState state, NodeId from, AdaraReply reply)
    {
        var destination = reply.Route.Destination;
        if (destination == node.Id)
        {
            return state;
        }

        bool isDesignated = reply.Designated.Contains(node.Id);
        state = Learn(
            node,
            state,
            state.Routes.Accept(from, reply.Route),
            from,
            reply.Route,
            Options.ReplyRouteTimeout
        );
        if (
            (
                Options.Relay == RelayRule.Own
                    ? state.Routes.Advertise(destination)
                    : Relay(node, state.Routes, reply.Route)
            ) is
            { } route
        )
        {
            state = PassOn(node, state, route, isDesignated);
        }

        return Joins && isDesignated ? AbandonUpstream(node, state, destination, from, onlyIfJoined: true) : state;
    }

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
    /// Algorithm 4, its second half: the reply goes to the neighbours that wait, and their tuples end.
    /// </summary>
    private AdaraState PassOn(NodeContext node, AdaraState state, Advertisement route, bool isDesignated)
    {
        var settled = state.Pending.Settle(route.Destination, route.Number, out var precursors, out var followers);
        if (
            (Covers && precursors.IsEmpty)
            || !ForwardsReply(isDesignated, state.Pending[route.Destination].Count, isJoined: !followers.IsEmpty)
        )
        {
            return state;
        }

        var waiting = precursors.Union(followers).Remove(node.Id);
        state = Covers ? state with { Pending = settled } : ClearPending(node, state, route.Destination);
        return waiting.IsEmpty && Options.Empty == EmptyRule.Skip ? state : Reply(node, state, route, waiting);
    }

    /// <summary>
    /// What this router could answer with. A destination first raises its number to the one asked for.
    /// </summary>
    private Advertisement? Answer(NodeContext node, ref AdaraState state, NodeId destination, SeqNo? wanted)
    {
        if (destination != node.Id)
        {
            return state.Routes.Advertise(destination) is { } route && CanAnswer(route, wanted) ? route : null;
        }

        state = state.With(state.Routes.RaiseOwnNumber(wanted ?? state.Routes.OwnNumber));
        return state.Routes.AdvertiseSelf();
    }

    /// <summary>Section 3.3: the origin retransmits when its wait ends, backing off as RFC 3561, 6.3 does.</summary>
    private AdaraState Retry(NodeContext node, AdaraState state, NodeId destination) =>
        state.Retries[destination] < Options.RequestRetries
            ? Ask(node, state, destination, state.Retries[destination] + 1)
            : state with
            {
                Retries = state.Retries.Remove(destination),
                Buffer = state.Buffer.GiveUp(node, destination),
            };

    private AdaraState Ask(NodeContext node, AdaraState state, NodeId destination, int retries)
    {
        node.SetTimer(RetryTimer.For(destination), Options.NetTraversalTime * (1L << retries));
        state = state with
        {
            Retries = retries == 0 ? state.Retries.Remove(destination) : state.Retries.Set(destination, retries),
        };
        return Originate(node, state, destination, wanted: null, isUrgent: Covers && retries > 0);
    }

    private AdaraState Originate(NodeContext node, AdaraState state, NodeId destination, SeqNo? wanted, bool isUrgent)
    {
        var routes = state.Routes.RaiseOwnNumber(
            new(unchecked(state.Routes.OwnNumber.Value + (uint)Options.NumberStep))
        );
        var self = routes.AdvertiseSelf();
        var request = new AdaraRequest(
            self,
            state.LastRequestId.Next,
            self,
            destination,
            UsableNumber(state, destination, wanted)
        )
        {
            IsUrgent = isUrgent,
        };
        Broadcast(node, request);
        return Record(
            node,
            state with
            {
                Routes = routes,
                LastRequestId = request.Id,
            },
            node.Id,
            request,
            TupleStatus.Sent,
            prolongs: true
        );
    }

    /// <summary>
    /// An aggregated request does not prolong the entry, or a busy destination's stale entry would never go.
    /// </summary>
    private AdaraState Record(
        NodeContext node,
        AdaraState state,
        NodeId from,
        AdaraRequest request,
        TupleStatus status,
        bool prolongs
    )
    {
        var (origin, destination) = (request.Origin.Destination, request.Destination);
        if (prolongs)
        {
            node.SetTimer(PendingTimer.For(destination), Options.PendingLifetime);
        }

        var tuple = new PendingTuple(request.Id, from)
        {
            Status = status,
            Followers = state.Pending[destination][origin].Followers,
        };
        if (Covers && status != TupleStatus.Answered)
        {
            tuple = tuple with { Wanted = request.Wanted, IsUrgent = request.IsUrgent && origin == node.Id };
        }

        return state with
        {
            Pending = state.Pending.Record(destination, origin, tuple),
        };
    }

    private static AdaraState ClearPending(NodeContext node, AdaraState state, NodeId destination)
    {
        node.CancelTimer(PendingTimer.For(destination));
        return state with { Pending = state.Pending.Clear(destination) };
    }

    private AdaraState Reply(NodeContext node, AdaraState state, Advertisement route, NodeSet designated)
    {
        Broadcast(node, new AdaraReply(state.Routes.AdvertiseSelf(), route, designated));
        return state.With(state.Routes.AddPrecursors(route.Destination, designated));
    }
}
