using Manet.Protocols.SourceRouting;

namespace Manet.Protocols.Dsr;

// Section 8.2: requests and replies.
internal partial class DsrProtocol
{
    // The flood that follows a non-propagating request is part of the first try, so no bound on retries may hold it up.
    private static readonly TimerKind NonPropagatingTimer = new("one-hop-request", TimerRole.Deferred);

    /// <summary>3.3.3: the neighbours are asked first.</summary>
    protected override DsrState OnRouteWanted(NodeContext node, DsrState state, NodeId destination)
    {
        if (!Options.NonPropagating)
        {
            return base.OnRouteWanted(node, state, destination);
        }

        var id = state.LastRequestId.Next;
        node.Broadcast(new DsrRequest(id, [node.Id], destination, HopLimit: 1) { Broken = state.LastError });
        node.SetTimer(NonPropagatingTimer.For(destination), Options.NonPropagatingTimeout);
        return state with { LastRequestId = id, Floods = state.Floods.Set(destination, 0) };
    }

    /// <summary>8.2.1 and 3.4.4: a flood names the last broken link, so that no cache answers with it.</summary>
    protected override DsrState SendRequest(NodeContext node, DsrState state, NodeId target)
    {
        var request = new DsrRequest(state.LastRequestId, [node.Id], target, Options.DiscoveryHopLimit)
        {
            Broken = state.LastError,
            IsUrgent = Options.Aggregate && state.Floods[target] > 1,
        };
        return Propagate(node, state with { LastError = null }, request);
    }

    protected override DsrState StopAsking(NodeContext node, DsrState state, NodeId target)
    {
        node.CancelTimer(NonPropagatingTimer.For(target));
        return base.StopAsking(node, state with { LastError = null }, target);
    }

    /// <summary>8.2.3: a cached route may answer only if the whole route then names no node twice.</summary>
    protected virtual bool MayAnswerWith(ValueList<NodeId> route) => route.IsSimple();

    /// <summary>8.2.2. The target answers every copy, so that the source learns several routes.</summary>
    private DsrState ProcessRequest(NodeContext node, DsrState state, DsrRequest request)
    {
        if (request.Broken is { } link)
        {
            state = Forget(node, state, link);
        }

        state = LearnBack(node, state, request.Record.AsSpan());
        if (request.Target == node.Id)
        {
            Reply(node, request.Record.Add(node.Id), replier: request.Record.Count);
            return state;
        }

        if (request.Record.Contains(node.Id) || !IsNew(ref state, request.Source, request.Id, request.Target))
        {
            return state;
        }

        request = request with { Record = request.Record.Add(node.Id) };
        if ((Options.CachedReplies && TryAnswer(node, state, request)) || request.Record.Count > request.HopLimit)
        {
            return state;
        }

        return MustWait(state, request) ? Hold(node, state, request) : Propagate(node, state, request);
    }

    /// <summary>8.2.3, for a request whose record ends with this node.</summary>
    private bool TryAnswer(NodeContext node, DsrState state, DsrRequest request)
    {
        if (state.Cache.Find(request.Target) is not { IsEmpty: false } cached)
        {
            return false;
        }

        ValueList<NodeId> found = [.. request.Record, .. cached[1..]];
        if (!MayAnswerWith(found))
        {
            return false;
        }

        node.Note("cached-reply");
        Reply(node, found, replier: request.Record.Count - 1);
        if (Options.ForwardErrors && request.Broken is { } link && request.Record.Count <= request.HopLimit)
        {
            // The rest of the packet goes on to the target, if its time to live allows.
            var onward = new SourceRoute(cached) { Salvages = SourceRoute.MostSalvages };
            node.Unicast(onward.Addressee, new RouteError(onward, link));
        }

        return true;
    }

    /// <summary>8.2.4: a reply goes back along the route that it states, from this node's place on it.</summary>
    private void Reply(NodeContext node, ValueList<NodeId> found, int replier)
    {
        var back = new SourceRoute(found[..(replier + 1)].Reversed());
        node.Unicast(back.Addressee, new DsrReply(back, found), Options.Jitter);
    }

    private DsrState Propagate(NodeContext node, DsrState state, DsrRequest request)
    {
        node.Broadcast(request, Options.Jitter);
        return Options.Aggregate ? AddPending(node, state, request) : state;
    }
}
