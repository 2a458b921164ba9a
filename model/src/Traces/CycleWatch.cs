namespace Manet.Model;

/// <summary>
/// Follows one run and tells when it returns to an earlier state. It keeps a fingerprint of each state, updated only at
/// the nodes that an event touches, and confirms a match by replay, so a collision changes no answer.
/// </summary>
internal sealed class CycleWatch
{
    private readonly Network network;
    private readonly long[] stateHashes;
    private readonly long[] inboxHashes;
    private readonly List<NetworkEvent> events = [];
    private readonly Dictionary<long, ValueList<int>> visits = [];
    private long sum;

    /// <summary>Starts at a network in which no event has happened.</summary>
    public CycleWatch(Network network)
    {
        this.network = network;
        stateHashes = new long[network.Names.Count];
        inboxHashes = new long[network.Names.Count];
        foreach (var node in network.Nodes)
        {
            Rehash(node);
        }

        visits[Fingerprint] = [0];
    }

    private long Fingerprint => sum + Spread(-1, HashCode.Combine(network.Remaining, network.History.Asked));

    /// <summary>
    /// Takes the event that has just happened. If the state was seen before, gives the number of events that led to it
    /// then.
    /// </summary>
    public int? After(NetworkEvent happened)
    {
        events.Add(happened);
        Rehash(happened.Node);
        foreach (var hearer in network.Links.Neighbours(happened.Node))
        {
            RehashInbox(hearer);
        }

        var earlier = visits.GetValueOrDefault(Fingerprint);
        visits[Fingerprint] = earlier.Add(events.Count);
        foreach (int start in earlier)
        {
            if (Replay.Of(network.Protocol, network.Scenario, network.Property, events, start).Violation is not null)
            {
                return start;
            }
        }

        return null;
    }

    private static long Spread(int place, int hash) =>
        ((long)HashCode.Combine(place, hash) << 32) + HashCode.Combine(hash, place, 1);

    private void Rehash(NodeId node)
    {
        Replace(ref stateHashes[node.Index], Spread(node.Index, network.Node(node).GetHashCode()));
        RehashInbox(node);
    }

    private void RehashInbox(NodeId node)
    {
        var inbox = network.Inbox(node);
        var order = network.Scenario.Order;
        NodeMap<int> earlier = default;
        long hash = 0;
        for (int at = 0; at < inbox.Count; at++)
        {
            var from = inbox[at].From;
            int place = order switch
            {
                DeliveryOrder.Inbox => at,
                DeliveryOrder.Link => earlier[from],
                _ => 0,
            };
            hash += Spread(node.Index, HashCode.Combine(inbox[at], place));
            earlier = earlier.Set(from, earlier[from] + 1);
        }

        Replace(ref inboxHashes[node.Index], hash);
    }

    private void Replace(ref long part, long hash)
    {
        sum = sum - part + hash;
        part = hash;
    }
}
