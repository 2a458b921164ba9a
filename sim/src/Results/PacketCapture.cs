using System.Buffers.Binary;

namespace Manet.Sim;

/// <summary>
/// Writes each message to a pcap file when it first goes on the air: as IPv4 and UDP, in an Ethernet header that shows
/// the hop.
/// </summary>
internal sealed class PacketCapture(Stream stream) : Observer
{
    private const uint NanosecondPcap = 0xA1B23C4D;
    private const int EthernetBytes = 14;
    private const int IpBytes = 20;
    private const int HeaderBytes = EthernetBytes + DataPacket.IpAndUdpBytes;
    private const ushort DiscardPort = 9;
    private const byte Udp = 17;
    private Simulation? simulation;

    public override void Starting(Simulation simulation)
    {
        const uint Version = 2 | (4 << 16);
        const uint SnapLength = 1 << 18;
        const uint Ethernet = 1;
        this.simulation = simulation;
        Write([NanosecondPcap, Version, 0, 0, SnapLength, Ethernet]);
    }

    public override void Transmitted(in Transmission transmission)
    {
        if (transmission.Message is IEthernetFrame frame)
        {
            WriteRecordHeader(frame.Ethernet.Length);
            stream.Write(frame.Ethernet.Span);
        }
        else if (transmission.Message is DataPacket { Header: null } packet)
        {
            byte timeToLive = (byte)Math.Clamp(simulation!.Protocol.HopLimit + 1 - packet.Hops, 1, byte.MaxValue);
            var datagram = new Datagram(DiscardPort, timeToLive, new byte[packet.PayloadBytes]);
            Write(transmission, packet.Source, packet.Destination, (ushort)packet.Id, datagram);
        }
        else
        {
            var datagram = transmission.Message.Encode(transmission.Carried)
                ?? throw new InputException(
                    $"protocol '{simulation!.Protocol.Name}' has no wire format for its {transmission.Message.Kind}, "
                        + "so it cannot be captured"
                );
            Write(transmission, transmission.From, transmission.To, id: 0, datagram);
        }
    }

    private static void WriteMac(Span<byte> into, NodeId node)
    {
        BinaryPrimitives.WriteUInt16BigEndian(into, node.IsNone ? ushort.MaxValue : (ushort)0x0200);
        BinaryPrimitives.WriteUInt32BigEndian(into[2..], Datagram.AddressOf(node));
    }

    /// <summary>RFC 1071.</summary>
    private static ushort Checksum(ReadOnlySpan<byte> header)
    {
        int sum = 0;
        for (; !header.IsEmpty; header = header[2..])
        {
            sum += BinaryPrimitives.ReadUInt16BigEndian(header);
            sum = (sum & 0xFFFF) + (sum >> 16);
        }

        return (ushort)~sum;
    }

    private void Write(in Transmission hop, NodeId source, NodeId destination, ushort id, Datagram datagram)
    {
        Span<byte> headers = stackalloc byte[HeaderBytes];
        var ip = headers.Slice(EthernetBytes, IpBytes);
        var udp = headers[(EthernetBytes + IpBytes)..];
        WriteMac(headers, hop.To);
        WriteMac(headers[6..], hop.From);
        BinaryPrimitives.WriteUInt16BigEndian(headers[12..], 0x0800);
        ip[0] = 0x45;
        ip[8] = datagram.TimeToLive;
        ip[9] = Udp;
        BinaryPrimitives.WriteUInt16BigEndian(ip[2..], (ushort)(DataPacket.IpAndUdpBytes + datagram.Payload.Length));
        BinaryPrimitives.WriteUInt16BigEndian(ip[4..], id);
        BinaryPrimitives.WriteUInt32BigEndian(ip[12..], Datagram.AddressOf(source));
        BinaryPrimitives.WriteUInt32BigEndian(ip[16..], Datagram.AddressOf(destination));
        BinaryPrimitives.WriteUInt16BigEndian(ip[10..], Checksum(ip));
        BinaryPrimitives.WriteUInt16BigEndian(udp, datagram.Port);
        BinaryPrimitives.WriteUInt16BigEndian(udp[2..], datagram.Port);
        BinaryPrimitives.WriteUInt16BigEndian(udp[4..], (ushort)(udp.Length + datagram.Payload.Length));

        WriteRecordHeader(HeaderBytes + datagram.Payload.Length);
        stream.Write(headers);
        stream.Write(datagram.Payload.Span);
    }

    private void WriteRecordHeader(int length)
    {
        var (seconds, nanoseconds) = Math.DivRem(simulation!.Queue.Now, 1_000_000_000);
        Write([(uint)seconds, (uint)nanoseconds, (uint)length, (uint)length]);
    }

    private void Write(ReadOnlySpan<uint> fields)
    {
        Span<byte> bytes = stackalloc byte[sizeof(uint)];
        foreach (uint field in fields)
        {
            BinaryPrimitives.WriteUInt32LittleEndian(bytes, field);
            stream.Write(bytes);
        }
    }
}
