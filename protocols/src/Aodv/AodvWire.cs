using System.Buffers.Binary;

namespace Manet.Protocols.Aodv;

/// <summary>The message formats of RFC 3561, section 5.</summary>
internal static class AodvWire
{
    private const ushort Port = 654;
    private const int UnknownNumberFlag = 0x08;
    private const int AckFlag = 0x40;
    private const int NoDeleteFlag = 0x80;

    // Query localization has no assigned extension type. One below 128 may be skipped by a receiver (section 9).
    private const int LocalityExtension = 64;

    public static Datagram Encode(AodvRequest request) =>
        Pack(
            request.Ttl,
            [
                Bytes(1, (int)request.Marks | (request.Wanted is null ? UnknownNumberFlag : 0), 0, request.Origin.Hops),
                request.Id.Value,
                Datagram.AddressOf(request.Destination),
                request.Wanted.GetValueOrDefault().Value,
                Datagram.AddressOf(request.Origin.Destination),
                request.Origin.Number.Value,
                .. request.Locality > 0
                    ? [Bytes(LocalityExtension, 2, request.Locality, request.Strayed)]
                    : Array.Empty<uint>(),
            ]
        );

    public static Datagram Encode(AodvReply reply, Duration lifetime) =>
        Pack(
            reply.Ttl,
            [
                Bytes(2, reply.WantsAck ? AckFlag : 0, 0, reply.Route.Hops),
                Datagram.AddressOf(reply.Route.Destination),
                reply.Route.Number.Value,
                Datagram.AddressOf(reply.Origin),
                (uint)(lifetime.Nanoseconds / 1_000_000),
            ]
        );

    public static Datagram Encode(AodvError error) =>
        Pack(
            ttl: 1,
            [
                Bytes(3, error.NoDelete ? NoDeleteFlag : 0, 0, error.Destinations.Count),
                .. error.Destinations.SelectMany(lost =>
                    new[] { Datagram.AddressOf(lost.Destination), lost.Number.Value }
                ),
            ]
        );

    public static Datagram EncodeAck() => new(Port, 1, new byte[] { 4, 0 });

    private static uint Bytes(int first, int second, int third, int fourth) =>
        BinaryPrimitives.ReadUInt32BigEndian([(byte)first, (byte)second, (byte)third, byte.CreateSaturating(fourth)]);

    private static Datagram Pack(int ttl, ReadOnlySpan<uint> words)
    {
        byte[] payload = new byte[4 * words.Length];
        for (int word = 0; word < words.Length; word++)
        {
            BinaryPrimitives.WriteUInt32BigEndian(payload.AsSpan(4 * word), words[word]);
        }

        return new(Port, byte.CreateSaturating(ttl), payload);
    }
}
