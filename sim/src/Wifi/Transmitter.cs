using System.Runtime.CompilerServices;

namespace Manet.Sim;

/// <summary>Puts one station's frames on the air, one at a time, and gives each to those that decode it.</summary>
internal sealed class Transmitter(WifiLink link, Station station) : ScheduledEvent
{
    private readonly EventQueue events = link.Simulation.Queue;
    private readonly int self = station.Id.Index;

    // Null while a response waits out its SIFS.
    private Audience? audience;
    private FrameUse use;
    private int to;

    // The duration field: for how long after its end the frame reserves the medium.
    private long reserved;
    private long airtime;

    public long TimeOnAir => airtime - (audience is null ? 0 : At - events.Now);

    public void Send(FrameUse use, int to, int bytes, long reserved)
    {
        long now = events.Now;
        long length = link.Timing.Airtime(bytes);
        this.use = use;
        this.to = to;
        this.reserved = reserved;
        audience = link.Reach.Around(self, now);
        airtime += length;
        link.Simulation.Ledger.Aired(use, bytes);
        link.Contention.Freeze(audience, now);
        link.Medium.Begin(self, audience, now, now + length);

        // A frame that begins at the very instant when this one ends does not overlap it.
        events.SetFirst(this, now + length);
    }

    /// <summary>Sends a CTS or an ACK after a SIFS.</summary>
    public void Respond(FrameUse use, int to, long reserved)
    {
        this.use = use;
        this.to = to;
        this.reserved = reserved;
        events.Set(this, events.Now + link.Timing.Sifs);
    }

    public override void Fire()
    {
        if (audience is { } reached)
        {
            audience = null;
            End(reached);
        }
        else if (use == FrameUse.Ack || station.TryClear(reserved))
        {
            Send(use, to, Timing.ResponseBytes, reserved);
        }
    }

    private void End(Audience reached)
    {
        var frame = use is FrameUse.Rts or FrameUse.Cts or FrameUse.Ack ? null : station.Queue.First;
        if (use is not (FrameUse.Cts or FrameUse.Ack))
        {
            station.Sent(isBroadcast: to < 0);
        }

        if (to < 0)
        {
            link.Simulation.Prefetcher?.Prepare(reached.Hearers, station.Id);
        }

        bool isForAll = to < 0 || (use is FrameUse.Data or FrameUse.Routing && link.Simulation.Protocol.Overhears);
        foreach (ref readonly var group in reached.Groups.AsSpan())
        {
            if (group.Hearers != 0)
            {
                End(group, frame, isForAll);
            }
        }
    }

    /// <summary>Hearers take their turns by rising id, since they draw from one stream of random numbers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void End(in NodeGroup group, Frame? frame, bool isForAll)
    {
        var medium = link.Medium;
        ulong decoding = medium.End(self, group);
        ulong inDoubt = medium.InDoubt(group);
        ulong addressee = to >> NodeGroup.Bits == group.Index ? 1UL << to : 0;

        // Those in doubt keep to the duration field only once they have decoded the frame; the addressee never does.
        if (reserved > 0)
        {
            medium.Reserve(group, decoding & ~(inDoubt | addressee), events.Now + reserved);
        }

        foreach (int hearer in group.NodesOf(isForAll ? decoding : decoding & (inDoubt | addressee)))
        {
            if ((inDoubt & (1UL << hearer)) != 0)
            {
                if (!medium.Survives(hearer, events.Now))
                {
                    continue;
                }

                medium.Reserve(group, (1UL << hearer) & ~addressee, events.Now + reserved);
            }

            if (to == hearer || (to < 0 && use == FrameUse.Arp))
            {
                Hand(link.Stations[hearer], frame);
            }
            else if (isForAll)
            {
                link.Simulation.Receive(new NodeId(hearer), frame!.Transmission);
            }
        }
    }

    private void Hand(Station addressee, Frame? frame)
    {
        switch (use)
        {
            case FrameUse.Rts:
                addressee.HearRts(self, reserved);
                break;
            case FrameUse.Cts:
                addressee.HearCts();
                break;
            case FrameUse.Ack:
                addressee.HearAck();
                break;
            default:
                addressee.HearData(frame!);
                break;
        }
    }
}
