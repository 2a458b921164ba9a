using System.Buffers.Binary;
using Manet.Protocols.Rules;

namespace Manet.Protocols.Babel;

/// <summary>
/// The packet format of RFC 8966, section 4, over IPv4. A node's prefix is its address as a /32, and its router-id is
/// that address after four zero bytes.
/// </summary>
internal static class BabelWire
{
    private const ushort Port = 6696;
    private const int HeaderBytes = 4;
    private const byte Magic = 42;
    private const byte Version = 2;
    private const byte Wildcard = 0;
    private const byte Ipv4 = 1;
    private const byte HostBits = 32;
    private const byte RouterIdFromPrefix = 0x40;

    public static int Length(BabelPacket packet) => HeaderBytes + packet.Tlvs.Sum(tlv => 2 + BodyLength(tlv));

    public static Datagram Encode(BabelPacket packet)
    {
        List<byte> bytes = [Magic, Version, .. Word(Length(packet) - HeaderBytes)];
        foreach (var tlv in packet.Tlvs)
        {
            bytes.AddRange([TypeOf(tlv), (byte)BodyLength(tlv), .. Body(tlv)]);
        }

        return new(Port, TimeToLive: 1, bytes.ToArray());
    }

    private static byte TypeOf(Tlv tlv) =>
        tlv switch
        {
            Hello => 4,
            Ihu => 5,
            Update or Retraction => 8,
            RouteRequest => 9,
            _ => 10,
        };

    // The simulator asks every packet for its size, and only a capture needs the bytes.
    private static int BodyLength(Tlv tlv) =>
        tlv switch
        {
            Hello => 6,
            Ihu or Retraction { Prefix.IsNone: true } => 10,
            Update or Retraction => 14,
            RouteRequest request => request.Prefix.IsNone ? 2 : 6,
            _ => 18,
        };

    private static byte[] Body(Tlv tlv) =>
        tlv switch
        {
            Hello hello => [0, 0, .. Word(hello.Number.Value), .. Interval(hello.Interval)],
            Ihu ihu => [Ipv4, 0, .. Word(ihu.RxCost), .. Interval(ihu.Interval), .. Address(ihu.Neighbour)],
            Update(var route, var interval) => UpdateBody(route.Destination, RouterIdFromPrefix, interval, route.Value),
            Retraction(var prefix, var interval) => UpdateBody(prefix, 0, interval, new(default, BabelRules.Infinity)),
            RouteRequest(var prefix) => prefix.IsNone ? [Wildcard, 0] : [Ipv4, HostBits, .. Address(prefix)],
            SeqnoRequest(var prefix, var number, var hops) =>
            [
                Ipv4,
                HostBits,
                .. Word(number.Value),
                hops,
                0,
                .. RouterId(prefix),
                .. Address(prefix),
            ],
            _ => throw new ArgumentOutOfRangeException(nameof(tlv)),
        };

    private static byte[] UpdateBody(NodeId prefix, byte flags, Duration interval, BabelDistance distance)
    {
        byte[] fields = [.. Interval(interval), .. Word(distance.Number.Value), .. Word(distance.Metric)];
        return prefix.IsNone
            ? [Wildcard, flags, 0, 0, .. fields]
            : [Ipv4, flags, HostBits, 0, .. fields, .. Address(prefix)];
    }

    private static byte[] Word(int value) => [(byte)(value >> 8), (byte)value];

    /// <summary>4.1.2: centiseconds. An interval is an upper bound, so it is rounded up.</summary>
    private static byte[] Interval(Duration interval) => Word((int)((interval.Nanoseconds + 9_999_999) / 10_000_000));

    private static byte[] RouterId(NodeId node) => [0, 0, 0, 0, .. Address(node)];

    private static byte[] Address(NodeId node)
    {
        byte[] address = new byte[sizeof(uint)];
        BinaryPrimitives.WriteUInt32BigEndian(address, Datagram.AddressOf(node));
        return address;
    }
}
