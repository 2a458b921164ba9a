namespace Manet.Model;

// Which events can happen next.
internal sealed partial class Network
{
    /// <summary>Every event that can happen now, with no broadcast withheld.</summary>
    public IEnumerable<NetworkEvent> Enabled() => Nodes.SelectMany(Owed).Concat(Nodes.SelectMany(Optional));

    /// <summary>Every next state, for each event and each outcome of its chances.</summary>
    public IEnumerable<(NetworkEvent Event, Network Next, EventResult Result)> Successors()
    {
        foreach (var enabled in Enabled())
        {
            for (int withheld = 0, outcomes = 1; withheld < outcomes; withheld++)
            {
                var happening = enabled with { Withheld = withheld };
                var next = Clone();
                var result = next.Apply(happening);
                outcomes = 1 << result.Chances;
                yield return (happening, next, result);
            }
        }
    }

    /// <summary>What it owes, a node at a time in turn. The caller applies each before it takes the next.</summary>
    public IEnumerable<NetworkEvent> OwedUntilRest()
    {
        while (!IsAtRest)
        {
            foreach (var node in Nodes)
            {
                if (Owed(node).FirstOrDefault() is { } owed)
                {
                    yield return owed;
                }
            }
        }
    }

    /// <summary>The events at a node that no bound limits, and that stand between the network and rest.</summary>
    public IEnumerable<NetworkEvent> Owed(NodeId node) =>
        Takeable(node, EventKind.Receive)
            .Concat(Unnoticed(node).Select(neighbour => new NetworkEvent(EventKind.Notice, node, neighbour)))
            .Concat(
                Node(node)
                    .Timers.Where(timer => timer.Id.Kind.Role == TimerRole.Deferred)
                    .Select(timer => NetworkEvent.Fire(node, timer.Id))
            );

    /// <summary>The events at a node that use up a request or a bound.</summary>
    public IEnumerable<NetworkEvent> Optional(NodeId node)
    {
        var events = Scenario
            .Requests.Distinct()
            .Where(request =>
                request.Source == node
                && history.FirstUnasked(Scenario, request) >= 0
                && !HasRoute(node, request.Destination)
            )
            .Select(request => new NetworkEvent(EventKind.Request, node, request.Destination))
            .ToList();
        events.AddRange(
            Node(node)
                .Timers.Where(timer => Budgets.For(timer.Id.Kind.Role) is { } budget && Remaining[budget] > 0)
                .Select(timer => NetworkEvent.Fire(node, timer.Id))
        );
        if (Remaining.Losses > 0)
        {
            events.AddRange(Takeable(node, EventKind.Lose));
        }

        if (Remaining.Changes > 0)
        {
            events.AddRange(
                Nodes
                    .Skip(node.Index + 1)
                    .Where(peer => Scenario.LetsChange(links, node, peer))
                    .Select(peer => new NetworkEvent(
                        links.AreLinked(node, peer) ? EventKind.LinkDown : EventKind.LinkUp,
                        node,
                        peer
                    ))
            );
        }

        if (Remaining.Packets > 0)
        {
            events.AddRange(
                Scenario
                    .PossibleFlows.Where(flow => flow.Source == node)
                    .Select(flow => new NetworkEvent(EventKind.Packet, node, flow.Destination))
            );
        }

        if (Remaining.Reboots > 0)
        {
            events.Add(new NetworkEvent(EventKind.Reboot, node, NodeId.None));
        }

        return events;
    }

    // A message is lost only where it could be taken: losing it earlier would make more states and no new behaviour.
    private IEnumerable<NetworkEvent> Takeable(NodeId node, EventKind kind)
    {
        var inbox = Inbox(node);
        NodeMap<int> earlier = default;
        for (int at = 0; at < inbox.Count; at++)
        {
            var from = inbox[at].From;
            if (MayBeTaken(at, earlier[from]))
            {
                yield return new NetworkEvent(kind, node, from) { Position = earlier[from] };
            }

            earlier = earlier.Set(from, earlier[from] + 1);
        }
    }
}
