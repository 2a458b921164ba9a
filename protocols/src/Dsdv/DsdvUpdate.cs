namespace Manet.Protocols.Dsdv;

/// <summary>An entry with an infinite metric and an odd number.</summary>
internal readonly record struct BrokenRoute(NodeId Destination, SeqNo Number);

/// <summary>
/// One packet of a full or an incremental dump. Each entry is an address, a sequence number and a metric, of four bytes
/// each.
/// </summary>
internal sealed record DsdvUpdate(bool IsFull, ValueList<Advertisement> Routes, ValueList<BrokenRoute> Broken) : Message
{
    public override string Kind => IsFull ? "FULL" : "INCREMENTAL";

    public override int Bytes => DataPacket.IpAndUdpBytes + (12 * (Routes.Count + Broken.Count));

    public override IEnumerable<Advertisement> Advertisements => Routes;

    public override string Describe(NodeNames names)
    {
        var routes = Routes.Select(route => $"{names[route.Destination]} seq {route.Number} hops {route.Hops}");
        var broken = Broken.Select(route => $"{names[route.Destination]} seq {route.Number} broken");
        return $"{Kind}({string.Join(", ", routes.Concat(broken))})";
    }
}
