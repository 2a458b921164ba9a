using System.Runtime.InteropServices;

namespace Manet.Sim;

/// <summary>What became of a data packet. From <see cref="NoRoute"/> on, each is a cause of a drop.</summary>
internal enum Fate : byte
{
    Unknown,
    Delivered,
    Queued,
    NoRoute,
    LinkBroken,
    BufferFull,
    BufferTimeout,
    HopLimit,
    QueueFull,
    QueueTimeout,
    AddressResolution,
    Lost,
    Reboot,
}

/// <summary>What a frame on the air is for.</summary>
internal enum FrameUse
{
    Data,
    Routing,
    Rts,
    Cts,
    Ack,
    Arp,
}

/// <summary>A run keeps one for each packet, so it is small.</summary>
/// <param name="Time">When it was generated; once it is delivered, how long that took.</param>
/// <param name="Flow">The index of its flow.</param>
/// <param name="PayloadBytes">The size of its UDP payload.</param>
/// <param name="Fate">What has become of it so far.</param>
/// <param name="MetLoop">Whether it was sent into a loop.</param>
internal record struct PacketRecord(
    long Time,
    int Flow,
    ushort PayloadBytes,
    Fate Fate = Fate.Unknown,
    bool MetLoop = false
);

/// <summary>The counts of one run, and the fate of each of its packets.</summary>
internal sealed class Ledger(int expectedPackets)
{
    // A run may be stopped early, so room is not made for any number.
    private readonly List<PacketRecord> packets = new(Math.Min(expectedPackets, 1 << 20));

    /// <summary>By id, from 0.</summary>
    public Span<PacketRecord> Packets => CollectionsMarshal.AsSpan(packets);

    public Dictionary<string, Volume> Control { get; } = [];

    public Dictionary<string, long> Notes { get; } = [];

    public Volume[] Frames { get; } = new Volume[(int)FrameUse.Arp + 1];

    public long DataHops { get; private set; }

    public long DeliveredHops { get; private set; }

    public long HeaderBytes { get; private set; }

    public long Duplicates { get; private set; }

    public long ControlReceived { get; set; }

    public long Collisions { get; set; }

    public long Retries { get; set; }

    public long StarvedRequests { get; set; }

    /// <summary>In words, the first packet that was forwarded by no route.</summary>
    public string? FirstStray { get; set; }

    public static Fate FateOf(DropCause cause) =>
        cause switch
        {
            DropCause.NoRoute => Fate.NoRoute,
            DropCause.LinkBroken => Fate.LinkBroken,
            DropCause.BufferFull => Fate.BufferFull,
            DropCause.BufferTimeout => Fate.BufferTimeout,
            DropCause.HopLimit => Fate.HopLimit,
            _ => throw new ArgumentOutOfRangeException(nameof(cause)),
        };

    /// <summary>Gives the new packet's id.</summary>
    public int Generated(int flow, long now, int payloadBytes = 512)
    {
        packets.Add(new PacketRecord(now, flow, (ushort)payloadBytes));
        return packets.Count - 1;
    }

    public void HandedDown(Message message)
    {
        if (message is DataPacket packet)
        {
            DataHops++;
            HeaderBytes += packet.Header?.Bytes ?? 0;
        }
        else
        {
            ref var volume = ref CollectionsMarshal.GetValueRefOrAddDefault(Control, message.Kind, out _);
            volume = volume.Plus(message.Bytes);
        }
    }

    public void Aired(FrameUse use, int bytes) => Frames[(int)use] = Frames[(int)use].Plus(bytes);

    public void Noted(string note) => CollectionsMarshal.GetValueRefOrAddDefault(Notes, note, out _)++;

    public void Delivered(DataPacket packet, long now)
    {
        ref var record = ref Packets[packet.Id];
        if (record.Fate == Fate.Delivered)
        {
            Duplicates++;
        }
        else
        {
            record.Fate = Fate.Delivered;
            record.Time = now - record.Time;
            DeliveredHops += packet.Hops;
        }
    }

    /// <summary>
    /// A lost acknowledgement leaves two copies of a packet, so a drop stands only if no copy arrives or is left at the
    /// end.
    /// </summary>
    public void Dropped(Message message, Fate cause)
    {
        if (message is DataPacket packet && Packets[packet.Id].Fate != Fate.Delivered)
        {
            Packets[packet.Id].Fate = cause;
        }
    }
}
