namespace Manet.Sim;

/// <summary>One node's MAC: the exchange of RTS, CTS, data and ACK, and its retries (IEEE 802.11-2016, 10.3).</summary>
internal sealed class Station : ScheduledEvent
{
    private readonly WifiLink link;
    private readonly WifiRadio radio;
    private readonly Timing timing;
    private readonly EventQueue events;
    private readonly Transmitter transmitter;
    private Phase phase;
    private int window;
    private int shortFailures;
    private int longFailures;

    // After a CTS the station waits for one sender's data, and answers no other.
    private long engagedUntil;

    public Station(WifiLink link, int index)
    {
        this.link = link;
        radio = link.Radio;
        timing = link.Timing;
        events = link.Simulation.Queue;
        Id = new NodeId(index);
        transmitter = new Transmitter(link, this);
        Queue = new InterfaceQueue(link);
        Arp = radio.Arp ? new ArpTable(link, this) : null;
        window = radio.CwMin;
    }

    /// <summary>Where the first frame of the queue stands.</summary>
    private enum Phase
    {
        Idle,
        Contending,
        AwaitingCts,
        Cleared,
        AwaitingAck,
    }

    public NodeId Id { get; }

    public InterfaceQueue Queue { get; }

    public ArpTable? Arp { get; }

    /// <summary>Nanoseconds of sending so far.</summary>
    public long TransmitTime => transmitter.TimeOnAir;

    private bool IsInExchange => phase > Phase.Contending;

    private Listener Listener => new(link.Listeners, Id.Index);

    /// <summary>Takes a frame from the network layer.</summary>
    public void Send(Frame frame)
    {
        if (frame.To < 0 || Arp is null || Arp.Resolve(frame))
        {
            Enqueue(frame);
        }
    }

    public void Enqueue(Frame frame)
    {
        Queue.Add(frame, events.Now, keepFirst: IsInExchange);
        if (phase == Phase.Idle)
        {
            RequestAccess();
        }
    }

    public void Recall(NodeId neighbour) => Queue.Recall(neighbour, keepFirst: IsInExchange);

    public void GrantAt(long time) => events.Set(this, time);

    /// <summary>The back-off is over.</summary>
    public void Grant()
    {
        Queue.Expire(events.Now, keepFirst: false);
        if (Queue.IsEmpty)
        {
            phase = Phase.Idle;
        }
        else if (NeedsRts(Queue.First))
        {
            phase = Phase.AwaitingCts;
            transmitter.Send(
                FrameUse.Rts,
                Queue.First.To,
                Timing.RtsBytes,
                (2 * timing.Response) + timing.Sifs + timing.Airtime(Queue.First.Bytes)
            );
        }
        else
        {
            SendData();
        }
    }

    public override void Fire()
    {
        switch (phase)
        {
            case Phase.Contending:
                Grant();
                break;
            case Phase.Cleared when radio.SensesInHandshake && !Listener.IsIdle(events.Now):
                TryAgain();
                break;
            case Phase.Cleared:
                SendData();
                break;
            default:
                TimeOut();
                break;
        }
    }

    /// <summary>The station's own RTS, data frame or broadcast has left the antenna.</summary>
    public void Sent(bool isBroadcast)
    {
        if (isBroadcast)
        {
            Finish();
        }
        else
        {
            events.Set(this, events.Now + timing.Response + timing.Slot);
        }
    }

    /// <summary>10.3.2.7: the CTS carries what is left of the reservation.</summary>
    public void HearRts(int from, long reserved)
    {
        if (!IsInExchange && engagedUntil <= events.Now)
        {
            transmitter.Respond(FrameUse.Cts, from, reserved - timing.Response);
        }
    }

    /// <summary>Whether a CTS may go now. If so, the station waits for the data.</summary>
    public bool TryClear(long reserved)
    {
        var listener = Listener;
        if (radio.SensesInHandshake ? !listener.IsIdle(events.Now) : listener.Nav > events.Now)
        {
            return false;
        }

        engagedUntil = events.Now + reserved - timing.Sifs;
        listener.Defer(nav: 0, engagedUntil + timing.Difs);
        return true;
    }

    public void HearCts()
    {
        phase = Phase.Cleared;
        shortFailures = 0;
        events.Set(this, events.Now + timing.Sifs);
    }

    /// <summary>10.3.2.9 and 10.3.2.11: a unicast is acknowledged every time, and passed up once.</summary>
    public void HearData(Frame frame)
    {
        if (frame.To >= 0)
        {
            transmitter.Respond(FrameUse.Ack, frame.Transmission.From.Index, reserved: 0);
            if (frame.HasArrived)
            {
                return;
            }

            frame.HasArrived = true;
        }

        if (frame.Use == FrameUse.Arp)
        {
            Arp!.Hear(frame.Transmission);
        }
        else
        {
            link.Simulation.Receive(Id, frame.Transmission);
        }
    }

    public void HearAck()
    {
        events.Cancel(this);
        Finish();
    }

    private bool NeedsRts(Frame frame) => frame.To >= 0 && frame.Bytes > radio.RtsThreshold;

    /// <summary>
    /// 10.3.4.2: a frame has come to an empty queue. It takes up the back-off that followed the last one, if that is
    /// still running.
    /// </summary>
    private void RequestAccess()
    {
        var listener = Listener;
        long now = events.Now;
        if (listener.Backoff <= 0 || listener.Turn <= now)
        {
            listener.Backoff = radio.AlwaysBackOff || !listener.IsIdle(now) ? DrawBackoff() : 0;
            listener.Defer(nav: 0, now + radio.LinkDelay.Nanoseconds + timing.Difs);
        }

        Contend();
    }

    private void SendData()
    {
        var frame = Queue.First;
        phase = Phase.AwaitingAck;
        if (!frame.WasAired && frame.Use != FrameUse.Arp)
        {
            frame.WasAired = true;
            link.Simulation.Observer?.Transmitted(frame.Transmission);
        }

        transmitter.Send(frame.Use, frame.To, frame.Bytes, frame.To < 0 ? 0 : timing.Response);
    }

    /// <summary>10.3.4.4: no CTS or no ACK has come.</summary>
    private void TimeOut()
    {
        bool followsCts = phase == Phase.AwaitingAck && NeedsRts(Queue.First);
        bool hasAttemptsLeft = followsCts ? ++longFailures < radio.LongAttempts : ++shortFailures < radio.ShortAttempts;
        if (hasAttemptsLeft)
        {
            link.Simulation.Ledger.Retries++;
            TryAgain();
        }
        else
        {
            link.Fail(Queue.First, Fate.LinkBroken);
            Finish();
        }
    }

    private void TryAgain()
    {
        window = Math.Min((2 * window) + 1, radio.CwMax);
        BackOff();
    }

    private void Finish()
    {
        Queue.TakeFirst();
        window = radio.CwMin;
        shortFailures = 0;
        longFailures = 0;
        BackOff();
    }

    /// <summary>10.3.4.3: a back-off follows every attempt, even if nothing is left to send.</summary>
    private void BackOff()
    {
        var listener = Listener;
        listener.Backoff = DrawBackoff();
        listener.Defer(nav: 0, events.Now);
        phase = Phase.Idle;
        if (!Queue.IsEmpty)
        {
            Contend();
        }
    }

    private void Contend()
    {
        phase = Phase.Contending;
        link.Contention.Join(Id.Index);
    }

    private long DrawBackoff() => timing.Slot * link.Random.Below(radio.CwInclusive ? window + 1 : window);
}
