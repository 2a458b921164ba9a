namespace Manet.Protocols.Adara;

// The paper's Algorithms 1-5, to be read beside it. OnMessage has run Algorithm 1 before any of the others.
// Where an option is tested, the prose differs from the algorithm. As published, BeforeRequest and AfterReply do
// nothing.
public partial class AdaraProtocol
{
    /// <summary>Algorithm 1: every signalling packet gives a route to its sender.</summary>
    protected virtual AdaraState ProcessHello(NodeContext node, AdaraState state, NodeId from, Advertisement hsn)
    {
        // The jitter is allowed for, or a neighbour that lost one hello fewer than allowed would be given up.
        node.SetTimer(NeighbourTimer.For(from), (Options.HelloInterval * Options.AllowedHelloLoss) + Options.Jitter);
        return UpdateNeighbourRoute(node, state, from, hsn);
    }

    /// <summary>Algorithm 2: a request is answered, held back or sent on.</summary>
    protected virtual AdaraState ProcessRequest(NodeContext node, AdaraState state, NodeId from, AdaraRequest request)
    {
        if (request.Origin.Destination == node.Id)
        {
            return state;
        }

        request = BeforeRequest(state, request);
        var (isDuplicate, leader) = Aggregate(state, request);
        if (isDuplicate && Options.Duplicate == DuplicateRule.Drop)
        {
            return state;
        }

        state = UpdateReversePath(node, state, from, request.Origin);
        var answer = FindAnswer(node, ref state, request.Destination, request.Wanted);
        if (!isDuplicate)
        {
            state = Record(node, state, from, request, leader, isAnswered: answer is not null);
        }

        return answer switch
        {
            { } route => Answer(node, state, from, request, route),
            null when isDuplicate => state,
            null when !leader.IsNone => Hold(node, state, request.Destination, leader),
            null => SendOn(node, state, request),
        };
    }

    /// <summary>Algorithm 2: a valid route answers a request if its number is at least the one asked for.</summary>
    protected virtual bool CanAnswer(Advertisement route, SeqNo? wanted) => PendingTuple.Meets(route.Number, wanted);

    /// <summary>
    /// Algorithm 3: whether a request is a duplicate, and the origin of the one that it is aggregated with, if any.
    /// </summary>
    private (bool IsDuplicate, NodeId Leader) Aggregate(AdaraState state, AdaraRequest request)
    {
        var kind = state.Pending.Classify(request.Destination, request.Origin.Destination, request.Id, Options.Retry);
        if (kind == RequestKind.Duplicate)
        {
            return (IsDuplicate: true, NodeId.None);
        }

        // The first request for a destination is not aggregated, and nor is a retransmission.
        bool mayHold = kind == RequestKind.Retransmitted ? HoldsAgain(state, request) : kind == RequestKind.Aggregated;
        return (IsDuplicate: false, mayHold ? LeaderFor(state, request) : NodeId.None);
    }

    /// <summary>Algorithm 4: a reply gives a route, and may be passed on.</summary>
    protected virtual AdaraState ProcessReply(NodeContext node, AdaraState state, NodeId from, AdaraReply reply)
    {
        var destination = reply.Route.Destination;
        if (destination == node.Id)
        {
            return state;
        }

        state = UpdateRoute(node, state, from, reply.Route);
        var onward =
            Options.Relay == RelayRule.Own ? state.Routes.Advertise(destination) : Relay(node, state, reply.Route);
        if (onward is { } route)
        {
            state = PassOn(node, state, route, isDesignated: reply.Designated.Contains(node.Id));
        }

        return AfterReply(node, state, from, reply);
    }

    /// <summary>Algorithm 4, its second half: the reply designates the neighbours that wait for it.</summary>
    private AdaraState PassOn(NodeContext node, AdaraState state, Advertisement route, bool isDesignated)
    {
        if (Settle(node, ref state, route, isDesignated) is not { } waiting)
        {
            return state;
        }

        return waiting.IsEmpty && Options.Empty == EmptyRule.Skip ? state : SendReply(node, state, route, waiting);
    }

    /// <summary>
    /// Algorithm 5: an error breaks the routes through its sender, and goes on if one has a precursor.
    /// </summary>
    protected virtual AdaraState ProcessError(NodeContext node, AdaraState state, NodeId from, AdaraError error)
    {
        NodeSet broken = default;
        bool hasPrecursor = false;
        foreach (var destination in error.Unreachable)
        {
            if (state.Routes.Valid(destination) is { } route && route.NextHop == from)
            {
                broken = broken.Add(destination);
                hasPrecursor |= !route.Precursors.IsEmpty;
            }
        }

        bool isTrimmed = Options.ErrorList == ErrorListRule.Trimmed;
        state = Invalidate(node, state, broken, announce: hasPrecursor && isTrimmed);
        if (hasPrecursor && !isTrimmed)
        {
            Broadcast(node, error with { Hsn = state.Routes.AdvertiseSelf() });
        }

        return state;
    }
}
