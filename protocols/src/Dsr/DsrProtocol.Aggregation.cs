namespace Manet.Protocols.Dsr;

// dsr-agg: ADARA's pending request table (its Algorithm 3) under DSR. A reply follows one route record, so it may never
// come near a node that holds a request back. That node therefore waits only as long as the other request is pending.
internal partial class DsrProtocol
{
    private static readonly TimerKind PendingTimer = new("pending", TimerRole.Deferred);

    /// <summary>
    /// A route to a pending target, however it was learnt, answers the requests that are held for it.
    /// </summary>
    protected override DsrState OnRoutesGained(NodeContext node, DsrState state)
    {
        state = base.OnRoutesGained(node, state);
        foreach (var (target, _) in state.Pending.Entries)
        {
            if (state.Cache.Reaches(target))
            {
                node.CancelTimer(PendingTimer.For(target));
                state = EndPending(node, state, target);
            }
        }

        return state;
    }

    private static bool MustWait(DsrState state, DsrRequest request) =>
        !request.IsUrgent
        && state.Pending.Classify(request.Target, request.Source, request.Id, RetryRule.Different)
            == RequestKind.Aggregated;

    private static DsrState Hold(NodeContext node, DsrState state, DsrRequest request)
    {
        node.Note(PendingRequests.AggregatedNote);
        return state with { Held = state.Held.Add(request) };
    }

    /// <summary>Later requests do not prolong the entry, so none is held for longer than its lifetime.</summary>
    private DsrState AddPending(NodeContext node, DsrState state, DsrRequest request)
    {
        if (state.Pending[request.Target].IsEmpty)
        {
            node.SetTimer(PendingTimer.For(request.Target), Options.PendingLifetime);
        }

        var precursor = request.Record[Math.Max(request.Record.Count - 2, 0)];
        return state with
        {
            Pending = state.Pending.Record(request.Target, request.Source, new PendingTuple(request.Id, precursor)),
        };
    }

    private DsrState EndPending(NodeContext node, DsrState state, NodeId target)
    {
        foreach (var held in state.Held)
        {
            if (held.Target == target && !TryAnswer(node, state, held) && Options.ReleaseHeld)
            {
                node.Note("request-released");
                node.Broadcast(held with { IsUrgent = true }, Options.Jitter);
            }
        }

        return state with
        {
            Pending = state.Pending.Clear(target),
            Held = state.Held.RemoveAll(held => held.Target == target),
        };
    }
}
