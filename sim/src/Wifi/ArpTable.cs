using System.Runtime.InteropServices;

namespace Manet.Sim;

/// <summary>
/// One node's address resolution, as ns-2 does it. Each packet for an unknown neighbour sends a request and displaces
/// the packet that waited before it. There is no timer, and an address is never forgotten.
/// </summary>
internal sealed class ArpTable(WifiLink link, Station station)
{
    private const int MostRequests = 3;
    private readonly Dictionary<int, Entry> entries = [];

    public IEnumerable<Frame> Waiting => entries.Values.Select(entry => entry.Waiting).OfType<Frame>();

    /// <summary>True if a unicast can go now. If not, it is held, or has failed.</summary>
    public bool Resolve(Frame frame)
    {
        ref var entry = ref CollectionsMarshal.GetValueRefOrAddDefault(entries, frame.To, out _);
        if (entry.IsKnown)
        {
            return true;
        }

        if (entry.Requests == MostRequests)
        {
            link.Fail(entry.Waiting!, Fate.AddressResolution);
            link.Fail(frame, Fate.AddressResolution);
            entry = default;
            return false;
        }

        if (entry.Waiting is { } displaced)
        {
            link.Simulation.Ledger.Dropped(displaced.Transmission.Message, Fate.AddressResolution);
        }

        entry = new Entry(IsKnown: false, entry.Requests + 1, frame);
        Send(NodeId.None, new ArpMessage(Wanted: frame.Transmission.To));
        return false;
    }

    public void Hear(in Transmission heard)
    {
        ref var entry = ref CollectionsMarshal.GetValueRefOrAddDefault(entries, heard.From.Index, out _);
        var waiting = entry.Waiting;
        entry = new Entry(IsKnown: true, Requests: 0, Waiting: null);
        if (waiting is not null)
        {
            station.Enqueue(waiting);
        }

        if (((ArpMessage)heard.Message).Wanted == station.Id)
        {
            Send(heard.From, new ArpMessage(Wanted: NodeId.None));
        }
    }

    private void Send(NodeId to, ArpMessage message) =>
        station.Enqueue(link.Wrap(new Transmission(station.Id, to, message, Carried: null), FrameUse.Arp));

    private readonly record struct Entry(bool IsKnown, int Requests, Frame? Waiting);

    private sealed record ArpMessage(NodeId Wanted) : Message
    {
        public override string Kind => "ARP";

        public override int Bytes => 28;
    }
}
