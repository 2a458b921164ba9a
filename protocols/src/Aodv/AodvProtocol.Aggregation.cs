namespace Manet.Protocols.Aodv;

// Request aggregation, as in Algorithms 3 and 4 of the ADARA paper. Replies stay unicast, one for each originator.
public partial class AodvProtocol
{
    /// <summary>Only a flood that any router may answer can stand for another.</summary>
    private bool Aggregates(AodvRequest request) =>
        options.Aggregate
        && request.Ttl + request.Origin.Hops == options.NetDiameter
        && request.Locality == 0
        && !request.Has(RequestMarks.DestinationOnly | RequestMarks.Answered);

    /// <summary>
    /// Algorithm 3: a first try waits if another originator's request is out whose reply will be new enough.
    /// </summary>
    private bool WaitsForAnother(AodvState state, AodvRequest request) =>
        Aggregates(request)
        && state.Session.Pending.Classify(
            request.Destination,
            request.Origin.Destination,
            request.Id,
            RetryRule.Different
        ) == RequestKind.Aggregated
        && !state.Session.Pending.Leader(request.Destination, request.Wanted).IsNone;

    private static AodvState Hold(NodeContext node, AodvState state, NodeId from, AodvRequest request)
    {
        node.Note(PendingRequests.AggregatedNote);
        return Record(state, from, request, TupleStatus.Held);
    }

    private static AodvState Record(AodvState state, NodeId from, AodvRequest request, TupleStatus status)
    {
        var tuple = new PendingTuple(request.Id, from) { Wanted = request.Wanted, Status = status };
        var pending = state.Session.Pending.Record(request.Destination, request.Origin.Destination, tuple);
        return state.With(state.Session with { Pending = pending });
    }

    private AodvState RecordSent(NodeContext node, AodvState state, NodeId from, AodvRequest request)
    {
        if (!Aggregates(request))
        {
            return state;
        }

        node.SetTimer(PendingTimer.For(request.Destination), options.PathDiscoveryTime);
        return Record(state, from, request, TupleStatus.Sent);
    }

    /// <summary>Algorithm 4: a reply answers every held request for which its route is new enough.</summary>
    private AodvState AnswerHeld(NodeContext node, AodvState state, NodeId destination, NodeId alreadyAnswered)
    {
        if (state.Routes.Advertise(destination) is not { } route)
        {
            return state;
        }

        var pending = state.Session.Pending;
        foreach (var (origin, tuple) in pending[destination])
        {
            if (
                tuple.Status == TupleStatus.Held
                && origin != alreadyAnswered
                && PendingTuple.Meets(route.Number, tuple.Wanted)
                && state.Routes.Valid(origin) is not null
            )
            {
                state = Answer(node, state, route, origin);
            }
        }

        return state.With(state.Session with { Pending = pending.Settle(destination, route.Number, out _, out _) });
    }
}
