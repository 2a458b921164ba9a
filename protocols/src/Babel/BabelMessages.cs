using Manet.Protocols.Rules;

namespace Manet.Protocols.Babel;

/// <summary>A packet is a sequence of TLVs (RFC 8966, 4.2). It is counted under the kind of its first.</summary>
internal sealed record BabelPacket(ValueList<Tlv> Tlvs) : Message
{
    /// <summary>So many of the longest TLV fit in 1,500 bytes.</summary>
    public const int MostTlvs = 73;

    public override string Kind =>
        Tlvs[0] switch
        {
            Hello or Ihu => "HELLO",
            Update or Retraction => "UPDATE",
            _ => "REQUEST",
        };

    public override int Bytes => DataPacket.IpAndUdpBytes + BabelWire.Length(this);

    public override Datagram Encode(Duration? carried) => BabelWire.Encode(this);

    public override string Describe(NodeNames names) =>
        $"{Kind}({string.Join("; ", Tlvs.Select(tlv => tlv.Describe(names)))})";
}

/// <summary>
/// One item of a packet. A router has one prefix and one router-id, so a node's address stands for both.
/// </summary>
internal abstract record Tlv
{
    public abstract string Describe(NodeNames names);
}

/// <summary>4.6.5: a scheduled multicast Hello.</summary>
internal sealed record Hello(SeqNo16 Number, Duration Interval) : Tlv
{
    public override string Describe(NodeNames names) => $"hello {Number}";
}

/// <summary>4.6.6: I Heard You.</summary>
internal sealed record Ihu(NodeId Neighbour, ushort RxCost, Duration Interval) : Tlv
{
    public override string Describe(NodeNames names) => $"ihu {names[Neighbour]} {RxCost}";
}

/// <summary>4.6.9: an Update with a finite metric.</summary>
internal sealed record Update(Advertisement<BabelDistance> Route, Duration Interval) : Tlv
{
    public override string Describe(NodeNames names) =>
        $"{names[Route.Destination]} seq {Route.Value.Number} metric {Route.Value.Metric}";
}

/// <summary>4.6.9: an Update with an infinite metric. With no prefix, it retracts all.</summary>
internal sealed record Retraction(NodeId Prefix, Duration Interval) : Tlv
{
    public override string Describe(NodeNames names) => $"retract {(Prefix.IsNone ? "all" : names[Prefix])}";
}

/// <summary>4.6.10. With no prefix, it asks for a full dump.</summary>
internal sealed record RouteRequest(NodeId Prefix) : Tlv
{
    public override string Describe(NodeNames names) => $"request {(Prefix.IsNone ? "all" : names[Prefix])}";
}

/// <summary>4.6.11.</summary>
internal sealed record SeqnoRequest(NodeId Prefix, SeqNo16 Number, byte HopCount = 64) : Tlv
{
    public override string Describe(NodeNames names) => $"request {names[Prefix]} seq {Number}";
}
