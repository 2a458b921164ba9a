namespace Manet.Model;

/// <summary>What one node sends another. A message is immutable and equal by content.</summary>
public abstract record Message
{
    /// <summary>The name under which it is shown and counted, such as <c>RREQ</c>.</summary>
    public abstract string Kind { get; }

    /// <summary>Its size on the wire in bytes, IP and UDP headers included.</summary>
    public abstract int Bytes { get; }

    /// <summary>Every advertisement that it carries, so that engines can hold each step to the route rules.</summary>
    public virtual IEnumerable<Advertisement> Advertisements => [];

    /// <summary>What its sender's table stands behind, if the engine owns that table.</summary>
    internal Stamp? Stamp { get; init; }

    /// <summary>Its form on the wire, for packet captures; null if it has none.</summary>
    /// <param name="carried">The remaining time of the timer that travels with it, if one does.</param>
    public virtual Datagram? Encode(Duration? carried) => null;

    /// <summary>One line for a trace.</summary>
    public virtual string Describe(NodeNames names) => ToString();
}

/// <summary>A user's packet. Engines create it; protocols forward, deliver or drop it.</summary>
/// <param name="Source">The node that generated it.</param>
/// <param name="Destination">The node that it is for.</param>
/// <param name="Id">
/// Tells packets apart in a simulation. A protocol must not act on it: a search gives every packet 0.
/// </param>
/// <param name="PayloadBytes">The size of the UDP payload.</param>
public sealed record DataPacket(NodeId Source, NodeId Destination, int Id = 0, int PayloadBytes = 512) : Message
{
    /// <summary>The size of the IP and UDP headers.</summary>
    public const int IpAndUdpBytes = 28;

    /// <summary>How often it has been forwarded.</summary>
    public int Hops { get; internal init; }

    /// <summary>The nodes that have forwarded it, where the engine follows that.</summary>
    internal Trail? Trail { get; init; }

    /// <summary>Its <see cref="RightSeal"/> when an engine handed it to its source. Zero if no engine did.</summary>
    internal int Seal { get; init; }

    internal int RightSeal =>
        unchecked((((Id * 1_000_003) + Source.Index) * 100_003) + Destination.Index) | int.MinValue;

    /// <summary>
    /// What the protocol adds to it, such as a source route. Its <see cref="Message.Bytes"/> counts only what it adds.
    /// </summary>
    public Message? Header { get; init; }

    /// <inheritdoc/>
    public override string Kind => "DATA";

    /// <inheritdoc/>
    public override int Bytes => IpAndUdpBytes + PayloadBytes + (Header?.Bytes ?? 0);

    /// <inheritdoc/>
    public override string Describe(NodeNames names) =>
        $"DATA({names[Source]} to {names[Destination]}{(Header is null ? "" : ", " + Header.Describe(names))})";
}

/// <summary>Why a protocol gave up a packet.</summary>
public enum DropCause
{
    /// <summary>The node had no route, or its discovery failed.</summary>
    NoRoute,

    /// <summary>The next hop did not answer.</summary>
    LinkBroken,

    /// <summary>The send buffer had no room.</summary>
    BufferFull,

    /// <summary>The packet waited too long for a route.</summary>
    BufferTimeout,

    /// <summary>The packet was forwarded <see cref="Protocol.HopLimit"/> times.</summary>
    HopLimit,
}
