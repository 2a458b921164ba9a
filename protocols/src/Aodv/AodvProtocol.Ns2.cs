namespace Manet.Protocols.Aodv;

// Where ns-2 departs from the RFC. Each member names the point at which a handler calls it. With its option off it
// changes nothing, or gives null, and the RFC's handler goes on.
public partial class AodvProtocol
{
    /// <summary>6.11: a RERR is broadcast even if there is only one precursor.</summary>
    private bool BroadcastsEveryError => options.Errors is ErrorAudience.Neighbours or ErrorAudience.Everyone;

    /// <summary>6.12: a router that repairs searches as a source does, and reports no break.</summary>
    private bool RepairsSilently => options.LocalRepair == RepairRule.PastMidpoint;

    /// <summary>6.11: a RERR lists routes that have no precursors too.</summary>
    private bool TellsEveryNeighbour(bool isFirstToKnow) =>
        options.Errors == ErrorAudience.Everyone || (options.Errors == ErrorAudience.Neighbours && isFirstToKnow);

    /// <summary>6.4: a destination that was last seen far away is flooded for at once.</summary>
    private bool IsTooFarForRing(int lastHops) => options.FloodIfFar && lastHops >= options.TtlThreshold;

    /// <summary>6.3: the wait for a reply follows the time per hop that the last replies took.</summary>
    private static Duration? MeasuredWait(AodvState state, NodeId destination, long hops) =>
        state.Session.Latencies[destination].PerHop is { } perHop ? Duration.Min(perHop * hops, Latency.Longest) : null;

    /// <summary>6.3: a request starts the clock for that.</summary>
    private AodvState StartMeasuring(NodeContext node, AodvState state, NodeId destination) =>
        options.MeasuredWait
            ? RunLatencyClock(node, state, destination, state.Session.Latencies[destination].Restart())
            : state;

    /// <summary>6.7: a reply that gives its originator a route is a sample for that.</summary>
    private static AodvState MeasureLatency(NodeContext node, AodvState state, AodvReply reply)
    {
        var destination = reply.Route.Destination;
        return reply.Origin == node.Id && state.Session.Latencies.TryGet(destination, out var latency)
            ? Remember(state, destination, latency.Sample(reply.Stamp, reply.Route.Hops + 1))
            : state;
    }

    /// <summary>6.3: when the wait is over, the next attempt comes only with the next packet or poll.</summary>
    private AodvState? AwaitPoll(NodeContext node, AodvState state, NodeId destination, Search search)
    {
        if (search.Phase != SearchPhase.Waiting || options.RetryPoll <= Duration.Zero)
        {
            return null;
        }

        node.SetTimer(RetryTimer.For(destination), Duration.Zero, jitter: options.RetryPoll);
        return Remember(state, destination, search with { Phase = SearchPhase.Due });
    }

    /// <summary>6.3: a source that has given up rests before it asks again.</summary>
    private AodvState Rest(NodeContext node, AodvState state, NodeId destination)
    {
        if (options.RestAfterFailure is not { } rest)
        {
            return state;
        }

        node.SetTimer(RetryTimer.For(destination), rest);
        return Remember(state, destination, new Search { Phase = SearchPhase.Resting });
    }

    private AodvState? EndRest(NodeContext node, AodvState state, NodeId destination, Search search)
    {
        if (search.Phase != SearchPhase.Resting)
        {
            return null;
        }

        state = state.With(state.Session with { Searches = state.Session.Searches.Remove(destination) });
        return state.Session.Buffer.Holds(destination) ? OnRouteWanted(node, state, destination) : state;
    }

    /// <summary>6.3: the packets that waited for a route leave one by one.</summary>
    private AodvState? ReleaseLater(NodeContext node, AodvState state, DataPacket packet)
    {
        if (options.ReleaseGap <= Duration.Zero)
        {
            return null;
        }

        if (state.Session.Leaving.IsEmpty)
        {
            node.SetTimer(ReleaseTimer.Only, Duration.Zero);
        }

        return state.With(state.Session with { Leaving = state.Session.Leaving.Add(packet) });
    }

    /// <summary>6.11: a break, or a RERR that is obeyed, drops what is queued for that neighbour.</summary>
    private void Purge(NodeContext node, NodeId neighbour)
    {
        if (options.PurgeQueue)
        {
            node.Recall(neighbour, discard: true);
        }
    }

    private static AodvState Remember(AodvState state, NodeId destination, Latency latency) =>
        state.With(state.Session with { Latencies = state.Session.Latencies.Set(destination, latency) });

    private static AodvState RunLatencyClock(NodeContext node, AodvState state, NodeId destination, Latency latency)
    {
        if (latency.Elapsed < Latency.Longest)
        {
            node.SetTimer(LatencyTimer.For(destination), latency.Step);
        }

        return Remember(state, destination, latency);
    }

    private AodvState Release(NodeContext node, AodvState state)
    {
        var leaving = state.Session.Leaving;
        if (leaving.Count > 1)
        {
            node.SetTimer(ReleaseTimer.Only, options.ReleaseGap);
        }

        return OnPacket(node, state.With(state.Session with { Leaving = leaving[1..] }), NodeId.None, leaving[0]);
    }
}
