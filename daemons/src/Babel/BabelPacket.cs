using System.Buffers.Binary;
using System.Net;

namespace Manet.Daemons;

/// <summary>An Update TLV, with what the parser's state adds to it (RFC 8966, 4.6.9).</summary>
/// <param name="Prefix">Null for a wildcard, which retracts every route.</param>
/// <param name="RouterId">Its source's.</param>
/// <param name="Number">Its sequence number.</param>
/// <param name="Metric">Its sender's metric.</param>
/// <param name="Interval">The longest time until it is sent again.</param>
internal sealed record BabelUpdate(IPNetwork? Prefix, ulong RouterId, SeqNo16 Number, int Metric, Duration Interval)
{
    public bool IsRetraction => Metric == ushort.MaxValue;

    public string Describe(NodeNames names, AddressPlan plan)
    {
        var owner = Prefix is { } prefix ? plan.OwnerOf(prefix) : NodeId.None;
        string what = owner.IsNone ? Prefix?.ToString() ?? "all" : names[owner];
        return IsRetraction
            ? $"Retraction({what})"
            : $"Update({what}, id {RouterId:x}, seqno {Number}, metric {Metric})";
    }
}

/// <summary>A Babel packet (RFC 8966, section 4): its updates, and the type of every other TLV.</summary>
internal sealed class BabelPacket
{
    public const int Port = 6696;

    private const byte Magic = 42;
    private const byte Version = 2;
    private const int UpdateBytes = 10;

    private readonly List<Tlv> others = [];
    private readonly List<BabelUpdate> updates = [];

    // The parser's state (4.5): the default prefix of each address encoding, and the router id.
    private readonly byte[]?[] defaults = new byte[]?[5];
    private ulong? routerId;

    private enum Tlv : byte
    {
        Pad1,
        PadN,
        AckRequest,
        Ack,
        Hello,
        Ihu,
        RouterId,
        NextHop,
        Update,
        RouteRequest,
        SeqnoRequest,
    }

    public IReadOnlyList<BabelUpdate> Updates => updates;

    /// <summary>Null if it is no Babel packet. What a receiver must ignore is left out.</summary>
    public static BabelPacket? Parse(ReadOnlySpan<byte> datagram)
    {
        if (datagram is not [Magic, Version, var high, var low, .. var rest] || (high << 8) + low > rest.Length)
        {
            return null;
        }

        var packet = new BabelPacket();
        for (var body = rest[..((high << 8) + low)]; TakeTlv(ref body, out byte type, out var value); )
        {
            packet.Read((Tlv)type, value);
        }

        return packet;
    }

    public string Describe(NodeNames names, AddressPlan plan)
    {
        var parts = others.Select(type => $"{type}").Concat(updates.Select(update => update.Describe(names, plan)));
        return $"BABEL({string.Join(", ", parts)})";
    }

    /// <summary>Only the updates that concern one destination.</summary>
    public string DescribeFor(NodeId destination, NodeNames names, AddressPlan plan) =>
        string.Join(
            ", ",
            from update in updates
            where update.Prefix is not { } prefix || plan.OwnerOf(prefix) == destination
            select update.Describe(names, plan)
        );

    private static bool TakeTlv(ref ReadOnlySpan<byte> bytes, out byte type, out ReadOnlySpan<byte> value)
    {
        bytes = bytes.TrimStart((byte)Tlv.Pad1);
        bool isWhole = bytes.Length >= 2 && bytes.Length >= 2 + bytes[1];
        type = isWhole ? bytes[0] : default;
        value = isWhole ? bytes.Slice(2, bytes[1]) : default;
        bytes = isWhole ? bytes[(2 + value.Length)..] : default;
        return isWhole;
    }

    /// <summary>4.4: an update with a mandatory sub-TLV, such as a source prefix, is not a plain route.</summary>
    private static bool HasMandatory(ReadOnlySpan<byte> subTlvs)
    {
        bool isFound = false;
        while (TakeTlv(ref subTlvs, out byte type, out _))
        {
            isFound |= type >= 128;
        }

        return isFound;
    }

    private void Read(Tlv type, ReadOnlySpan<byte> value)
    {
        switch (type)
        {
            case Tlv.RouterId when value.Length >= 10:
                routerId = BinaryPrimitives.ReadUInt64BigEndian(value[2..]);
                break;
            case Tlv.Update when value.Length >= UpdateBytes:
                ReadUpdate(value);
                break;
            case not (Tlv.PadN or Tlv.NextHop):
                others.Add(type);
                break;
        }
    }

    private void ReadUpdate(ReadOnlySpan<byte> value)
    {
        const byte SetsPrefix = 0x80;
        const byte SetsRouterId = 0x40;
        byte encoding = value[0];
        int bits = value[2];
        int omitted = value[3];
        int stated = ((bits + 7) / 8) - omitted;
        int size = encoding switch
        {
            1 or 4 => 4,
            2 => 16,
            _ => 0,
        };
        bool isKnown = encoding == 0 || size > 0;
        if (
            !isKnown
            || bits > size * 8
            || stated < 0
            || value.Length < UpdateBytes + stated
            || (omitted > 0 && defaults[encoding] is null)
        )
        {
            return;
        }

        byte[] address =
        [
            .. defaults[encoding].AsSpan(0, omitted),
            .. value.Slice(UpdateBytes, stated),
            .. new byte[size - omitted - stated],
        ];
        defaults[encoding] = (value[1] & SetsPrefix) == 0 ? defaults[encoding] : address;
        if ((value[1] & SetsRouterId) != 0 && size > 0)
        {
            routerId = BinaryPrimitives.ReadUInt64BigEndian(((byte[])[0, 0, 0, 0, .. address]).AsSpan(^8));
        }

        var update = new BabelUpdate(
            size == 0 ? null : new IPNetwork(new IPAddress(address), bits),
            routerId ?? 0,
            new SeqNo16(BinaryPrimitives.ReadUInt16BigEndian(value[6..])),
            BinaryPrimitives.ReadUInt16BigEndian(value[8..]),
            Duration.Milliseconds(10 * BinaryPrimitives.ReadUInt16BigEndian(value[4..]))
        );
        if (
            (update.IsRetraction || (size > 0 && routerId is not null))
            && !HasMandatory(value[(UpdateBytes + stated)..])
        )
        {
            updates.Add(update);
        }
    }
}
