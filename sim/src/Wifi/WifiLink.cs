namespace Manet.Sim;

/// <summary>The 802.11 stations of one run, and what they share.</summary>
internal sealed class WifiLink : LinkLayer
{
    public WifiLink(Simulation simulation, WifiRadio radio)
        : base(Reach.Of(simulation.Scenario, radio.Range, radio.Range * radio.SenseFactor))
    {
        Simulation = simulation;
        Radio = radio;
        Timing = new Timing(radio);
        Random = new SplitMix64(simulation.Options.Seed, Purpose.Radio);
        Stations = new Station[simulation.Scenario.Names.Count];
        Listeners = new ListenerBlock[(Stations.Length >> ListenerBlock.Bits) + 1];
        Contention = new Contention(Listeners, Stations, simulation.Queue, Timing);
        Medium = radio.Reception == Reception.Capture ? new CaptureMedium(this) : new BitErrorMedium(this);
        for (int node = 0; node < Stations.Length; node++)
        {
            Stations[node] = new Station(this, node);
        }
    }

    public Simulation Simulation { get; }

    public WifiRadio Radio { get; }

    public Timing Timing { get; }

    public SplitMix64 Random { get; }

    public ListenerBlock[] Listeners { get; }

    public Station[] Stations { get; }

    public Contention Contention { get; }

    public Medium Medium { get; }

    public override IEnumerable<Message> Held =>
        Stations
            .SelectMany(station => station.Queue.Frames.Concat(station.Arp?.Waiting ?? []))
            .Concat(Simulation.Queue.Pending.OfType<Jittered>().Select(jittered => jittered.Frame))
            .Where(frame => !frame.HasArrived)
            .Select(frame => frame.Transmission.Message);

    public override Energy Energy
    {
        get
        {
            double sending = 0;
            double signal = 0;
            long now = Simulation.Queue.Now;
            for (int node = 0; node < Stations.Length; node++)
            {
                sending += Stations[node].TransmitTime / 1e9;
                var listener = new Listener(Listeners, node);
                signal += (Math.Min(listener.SignalUntil, now) - listener.SilentTime) / 1e9;
            }

            return new(
                sending * Radio.TransmitPower,
                (signal - sending) * Radio.ReceivePower,
                ((Stations.Length * (now / 1e9)) - signal) * Radio.IdlePower
            );
        }
    }

    public override bool Send(in Transmission transmission, long delay)
    {
        var frame = Wrap(transmission, transmission.Message is DataPacket ? FrameUse.Data : FrameUse.Routing);
        var station = Stations[transmission.From.Index];
        if (delay > 0)
        {
            Simulation.Queue.Set(new Jittered(station, frame), Simulation.Queue.Now + delay);
        }
        else
        {
            station.Send(frame);
        }

        return true;
    }

    public override void Recall(NodeId node, NodeId neighbour) => Stations[node.Index].Recall(neighbour);

    public Frame Wrap(in Transmission transmission, FrameUse use) =>
        new(transmission, use, transmission.Message.Bytes + Radio.HeaderBytes);

    /// <summary>Gives a frame up, and tells the protocol if it is one of its unicasts.</summary>
    public void Fail(Frame frame, Fate cause)
    {
        if (frame.To >= 0 && frame.Use != FrameUse.Arp)
        {
            Simulation.Fail(frame.Transmission, cause);
        }
        else
        {
            Simulation.Ledger.Dropped(frame.Transmission.Message, cause);
        }
    }

    private sealed class Jittered(Station station, Frame frame) : ScheduledEvent
    {
        public Frame Frame => frame;

        public override void Fire() => station.Send(frame);
    }
}
