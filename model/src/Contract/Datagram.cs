namespace Manet.Model;

/// <summary>A message as UDP carries it. The simulator adds the IP and UDP headers.</summary>
/// <param name="Port">The source and destination port.</param>
/// <param name="TimeToLive">For the IP header.</param>
/// <param name="Payload">What follows the UDP header.</param>
public sealed record Datagram(ushort Port, byte TimeToLive, ReadOnlyMemory<byte> Payload)
{
    /// <summary>
    /// A node's IPv4 address: 10.0.0.1 for the first, and 255.255.255.255 for <see cref="NodeId.None"/>.
    /// </summary>
    public static uint AddressOf(NodeId node) => node.IsNone ? uint.MaxValue : 0x0A000001 + (uint)node.Index;
}
