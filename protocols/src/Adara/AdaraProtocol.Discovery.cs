namespace Manet.Protocols.Adara;

// Section 3.3: the two ends of a discovery. The origin asks, and a router with a route answers.
public partial class AdaraProtocol
{
    /// <summary>Section 3.3: a router with no valid route originates a request.</summary>
    protected override AdaraState OnRouteWanted(NodeContext node, AdaraState state, NodeId destination) =>
        state.IsQuiet ? state : Ask(node, state, destination, retries: 0);

    /// <summary>The number to ask for: the one wanted, or that of this router's own entry if that is newer.</summary>
    private static SeqNo? UsableNumber(AdaraState state, NodeId destination, SeqNo? wanted) =>
        state.Routes[destination] is { } known && PendingTuple.Meets(known.Number, wanted) ? known.Number : wanted;

    /// <summary>Section 3.3: the origin retransmits when its wait ends, backing off as RFC 3561, 6.3 does.</summary>
    private AdaraState Retry(NodeContext node, AdaraState state, NodeId destination)
    {
        int retries = state.Retries[destination];
        if (retries < Options.RequestRetries)
        {
            return Ask(node, state, destination, retries + 1);
        }

        var buffer = state.Buffer.GiveUp(node, destination);
        return state with { Retries = state.Retries.Remove(destination), Buffer = buffer };
    }

    private AdaraState Ask(NodeContext node, AdaraState state, NodeId destination, int retries)
    {
        node.SetTimer(RetryTimer.For(destination), Options.NetTraversalTime * (1L << retries));
        var counts = retries == 0 ? state.Retries.Remove(destination) : state.Retries.Set(destination, retries);
        return Originate(node, state with { Retries = counts }, destination, wanted: null, IsUrgent(retries));
    }

    private AdaraState Originate(NodeContext node, AdaraState state, NodeId destination, SeqNo? wanted, bool isUrgent)
    {
        var id = state.LastRequestId.Next;
        var number = new SeqNo(unchecked(state.Routes.OwnNumber.Value + (uint)Options.NumberStep));
        state = RaiseOwnNumber(node, state, number) with { LastRequestId = id };

        var self = state.Routes.AdvertiseSelf();
        wanted = UsableNumber(state, destination, wanted);
        var request = new AdaraRequest(self, id, self, destination, wanted) { IsUrgent = isUrgent };
        Broadcast(node, request);
        return Record(node, state, node.Id, request, leader: NodeId.None, isAnswered: false);
    }

    /// <summary>
    /// What this router could answer with. A destination first raises its number to the one asked for.
    /// </summary>
    private Advertisement? FindAnswer(NodeContext node, ref AdaraState state, NodeId destination, SeqNo? wanted)
    {
        if (destination != node.Id)
        {
            return state.Routes.Advertise(destination) is { } route && CanAnswer(route, wanted) ? route : null;
        }

        state = RaiseOwnNumber(node, state, wanted ?? state.Routes.OwnNumber);
        return state.Routes.AdvertiseSelf();
    }

    private AdaraState SendReply(NodeContext node, AdaraState state, Advertisement route, NodeSet designated)
    {
        Broadcast(node, new AdaraReply(state.Routes.AdvertiseSelf(), route, designated));
        return AddPrecursors(node, state, route.Destination, designated);
    }
}
