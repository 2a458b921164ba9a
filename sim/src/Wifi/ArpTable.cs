namespace Manet.Sim;

/// <summary>
/// One node's address resolution, as ns-2 does it. Each packet for an unknown neighbour sends a request and displaces
/// the packet that waited before it. There is no timer, and an address is never forgotten.
/// </summary>
internal sealed class ArpTable(WifiLink link, Station station)
{
    private const int MostRequests = 3;
    private NodeMap<Lookup> lookups;
    private NodeSet known;

    public IEnumerable<Frame> Waiting
    {
        get
        {
            foreach (var lookup in lookups)
            {
                yield return lookup.Value.Waiting;
            }
        }
    }

    /// <summary>True if a unicast can go now. If not, it is held, or has failed.</summary>
    public bool Resolve(Frame frame)
    {
        if (known.Contains(frame.Transmission.To))
        {
            return true;
        }

        LookUp(frame.Transmission.To, frame);
        return false;
    }

    public void Hear(in Transmission heard)
    {
        known = known.Add(heard.From);
        if (lookups[heard.From] is { } answered)
        {
            lookups = lookups.Remove(heard.From);
            station.Enqueue(answered.Waiting);
        }

        if (((ArpMessage)heard.Message).Wanted == station.Id)
        {
            Send(heard.From, new ArpMessage(Wanted: NodeId.None));
        }
    }

    private void LookUp(NodeId neighbour, Frame frame)
    {
        var earlier = lookups[neighbour];
        if (earlier?.Requests == MostRequests)
        {
            link.Fail(earlier.Waiting, Fate.AddressResolution);
            link.Fail(frame, Fate.AddressResolution);
            lookups = lookups.Remove(neighbour);
            return;
        }

        if (earlier is not null)
        {
            link.Simulation.Ledger.Dropped(earlier.Waiting.Transmission.Message, Fate.AddressResolution);
        }

        lookups = lookups.Set(neighbour, new Lookup((earlier?.Requests ?? 0) + 1, frame));
        Send(NodeId.None, new ArpMessage(Wanted: neighbour));
    }

    private void Send(NodeId to, ArpMessage message) =>
        station.Enqueue(link.Wrap(new Transmission(station.Id, to, message, Carried: null), FrameUse.Arp));

    private sealed record Lookup(int Requests, Frame Waiting);

    private sealed record ArpMessage(NodeId Wanted) : Message
    {
        public override string Kind => "ARP";

        public override int Bytes => 28;
    }
}
