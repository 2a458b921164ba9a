using System.Buffers.Binary;
using System.Net;

namespace Manet.Daemons;

/// <summary>An Ethernet frame that a daemon has sent.</summary>
internal sealed record Frame : Message, IEthernetFrame
{
    private const int EthernetBytes = 14;
    private const int UdpBytes = 8;
    private const byte Udp = 17;
    private const byte Ospf = 89;
    private const byte Fragment = 44;

    private readonly byte[] bytes;
    private readonly Lazy<BabelPacket?> babel;

    private Frame(byte[] bytes, AddressPlan plan, NodeId to, int payloadAt, bool isBabel)
    {
        this.bytes = bytes;
        Plan = plan;
        To = to;
        Kind = isBabel ? "BABEL" : "IP";
        Payload = bytes.AsMemory(payloadAt);
        babel = new(() => isBabel ? BabelPacket.Parse(Payload.Span[UdpBytes..]) : null);
    }

    /// <summary>Its addressee; none for a multicast.</summary>
    public NodeId To { get; }

    public AddressPlan Plan { get; }

    public override string Kind { get; }

    public override int Bytes => bytes.Length - EthernetBytes;

    public ReadOnlyMemory<byte> Ethernet => bytes;

    /// <summary>What follows the IP header, in which the kernel puts random labels of its own.</summary>
    public ReadOnlyMemory<byte> Payload { get; }

    public BabelPacket? Babel => babel.Value;

    /// <summary>
    /// Null if the radio does not carry it. It carries UDP and OSPF to a group or to a neighbour's link address: the
    /// kernel sends other things on timers of its own.
    /// </summary>
    public static Frame? Of(byte[] bytes, AddressPlan plan)
    {
        var ip = bytes.AsSpan(Math.Min(EthernetBytes, bytes.Length));
        (int header, byte protocol, var address) = bytes switch
        {
            [_, _, _, _, _, _, _, _, _, _, _, _, 0x86, 0xDD, ..] when ip.Length >= 40 => (40, ip[6], 24..40),
            [_, _, _, _, _, _, _, _, _, _, _, _, 0x08, 0x00, ..] when ip.Length >= 20 => (
                4 * (ip[0] & 15),
                ip[9],
                16..20
            ),
            _ => (0, (byte)0, 0..0),
        };
        if (protocol is not (Udp or Ospf or Fragment))
        {
            return null;
        }

        bool isForGroup = (bytes[0] & 1) == 1;
        var to = isForGroup ? NodeId.None : plan.OwnerOfLink(new IPAddress(ip[address]));
        if (!isForGroup && to.IsNone)
        {
            return null;
        }

        if (!isForGroup)
        {
            AddressPlan.MacOf(to).CopyTo(bytes, 0);
        }

        bool isBabel =
            protocol == Udp
            && ip.Length >= header + UdpBytes
            && BinaryPrimitives.ReadUInt16BigEndian(ip[(header + 2)..]) == BabelPacket.Port;
        return new(bytes, plan, to, EthernetBytes + header, isBabel);
    }

    public override string Describe(NodeNames names) => Babel?.Describe(names, Plan) ?? $"{Kind}({Bytes} bytes)";
}
