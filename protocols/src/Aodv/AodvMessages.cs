namespace Manet.Protocols.Aodv;

/// <summary>
/// The flags of a request, with their bits on the wire. The U flag is a null <see cref="AodvRequest.Wanted"/>.
/// </summary>
[Flags]
internal enum RequestMarks : byte
{
    None = 0,
    Gratuitous = 0x20,
    DestinationOnly = 0x10,

    /// <summary>Not in the RFC: the request has been answered, and travels on only to lay reverse routes.</summary>
    Answered = 0x04,
}

/// <summary>RREQ (5.1).</summary>
public sealed record AodvRequest : Message
{
    internal AodvRequest(SeqNo id, Advertisement origin, NodeId destination, SeqNo? wanted, int ttl)
    {
        Id = id;
        Origin = origin;
        Destination = destination;
        Wanted = wanted;
        Ttl = ttl;
    }

    /// <summary>The RREQ ID.</summary>
    public SeqNo Id { get; internal init; }

    /// <summary>The originator, its sequence number and the hop count.</summary>
    public Advertisement Origin { get; internal init; }

    /// <summary>The node that a route is wanted to.</summary>
    public NodeId Destination { get; internal init; }

    /// <summary>The oldest destination sequence number that will do; null if none is known.</summary>
    public SeqNo? Wanted { get; internal init; }

    /// <summary>The TTL of the IP header.</summary>
    public int Ttl { get; internal init; }

    internal RequestMarks Marks { get; init; }

    /// <summary>Query localization's kappa; 0 if the request may go anywhere.</summary>
    internal int Locality { get; init; }

    /// <summary>Query localization's counter: the hops since the request left the last route.</summary>
    internal int Strayed { get; init; }

    /// <summary>Not in the RFC: the originator's <see cref="Latency.Stamp"/>, if it measures its waits.</summary>
    internal Duration Stamp { get; init; }

    /// <inheritdoc/>
    public override string Kind => "RREQ";

    // Kappa and the counter travel in an extension (section 9).
    /// <inheritdoc/>
    public override int Bytes => DataPacket.IpAndUdpBytes + 24 + (Locality > 0 ? 4 : 0);

    /// <inheritdoc/>
    public override IEnumerable<Advertisement> Advertisements => [Origin];

    internal bool Has(RequestMarks mark) => (Marks & mark) != 0;

    /// <inheritdoc/>
    public override Datagram Encode(Duration? carried) => AodvWire.Encode(this);

    /// <inheritdoc/>
    public override string Describe(NodeNames names) =>
        $"RREQ({names[Origin.Destination]}#{Id} for {names[Destination]}, "
        + $"dsn {Wanted?.ToString() ?? "unknown"}, osn {Origin.Number}, hops {Origin.Hops}, ttl {Ttl}"
        + (Has(RequestMarks.Gratuitous) ? ", G" : "")
        + (Has(RequestMarks.DestinationOnly) ? ", D" : "")
        + (Has(RequestMarks.Answered) ? ", answered" : "")
        + (Locality > 0 ? $", strayed {Strayed} of {Locality})" : ")");
}

/// <summary>RREP (5.2).</summary>
/// <param name="Route">The destination, its sequence number and the hop count.</param>
/// <param name="Origin">The node that it travels to.</param>
/// <param name="Ttl">The TTL of the IP header.</param>
/// <param name="Lifetime">The route's lifetime, unless the reply carries what is left of its sender's timer.</param>
internal sealed record AodvReply(Advertisement Route, NodeId Origin, int Ttl, Duration Lifetime) : Message
{
    /// <summary>The A flag.</summary>
    public bool WantsAck { get; init; }

    /// <summary>The <see cref="AodvRequest.Stamp"/> of the request that it answers.</summary>
    public Duration Stamp { get; init; }

    public override string Kind => "RREP";

    public override int Bytes => DataPacket.IpAndUdpBytes + 20;

    public override IEnumerable<Advertisement> Advertisements => [Route];

    public override Datagram Encode(Duration? carried) => AodvWire.Encode(this, carried ?? Lifetime);

    public override string Describe(NodeNames names) =>
        $"RREP({names[Route.Destination]} for {names[Origin]}, dsn {Route.Number}, hops {Route.Hops}"
        + (WantsAck ? ", A)" : ")");
}

/// <summary>A RREP about its sender, broadcast with a TTL of 1 (6.9).</summary>
internal sealed record AodvHello(Advertisement Self, Duration Lifetime) : Message
{
    public override string Kind => "HELLO";

    public override int Bytes => DataPacket.IpAndUdpBytes + 20;

    public override IEnumerable<Advertisement> Advertisements => [Self];

    public override Datagram Encode(Duration? carried) =>
        new AodvReply(Self, Self.Destination, Ttl: 1, Lifetime).Encode(carried);

    public override string Describe(NodeNames names) => $"HELLO(sn {Self.Number})";
}

/// <summary>A destination in a RERR, with the sender's number for it, or zero if it has none.</summary>
internal readonly record struct Unreachable(NodeId Destination, SeqNo Number);

/// <summary>RERR (5.3).</summary>
/// <param name="Destinations">At least one, and at most <see cref="MostDestinations"/>.</param>
/// <param name="NoDelete">The N flag: the route has been repaired.</param>
internal sealed record AodvError(ValueList<Unreachable> Destinations, bool NoDelete = false) : Message
{
    /// <summary>DestCount is one byte.</summary>
    public const int MostDestinations = byte.MaxValue;

    public override string Kind => "RERR";

    public override int Bytes => DataPacket.IpAndUdpBytes + 4 + (8 * Destinations.Count);

    public override Datagram Encode(Duration? carried) => AodvWire.Encode(this);

    public override string Describe(NodeNames names)
    {
        var listed = Destinations.Select(lost => $"{names[lost.Destination]} dsn {lost.Number}");
        return $"RERR({string.Join(", ", listed)}{(NoDelete ? ", N" : "")})";
    }
}

/// <summary>RREP-ACK (5.4).</summary>
internal sealed record AodvAck : Message
{
    public static AodvAck Instance { get; } = new();

    public override string Kind => "RREP-ACK";

    public override int Bytes => DataPacket.IpAndUdpBytes + 2;

    public override Datagram Encode(Duration? carried) => AodvWire.EncodeAck();

    public override string Describe(NodeNames names) => Kind;
}
