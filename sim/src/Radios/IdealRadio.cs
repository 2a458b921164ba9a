namespace Manet.Sim;

/// <summary>
/// A radio with no contention. A transmission's hearers are those in range when the protocol sends it, jitter only
/// delays its arrival, and a unicast to a node out of range fails at once. So its runs are runs of the network that
/// searches explore.
/// </summary>
public sealed record IdealRadio : Radio
{
    /// <summary>How long a message takes.</summary>
    [Option("how long a message takes")]
    public Duration Delay { get; init; } = Duration.Milliseconds(1);

    /// <summary>Each hearer's copy takes a random time up to this longer.</summary>
    [Option("each hearer's copy takes a random time up to this longer")]
    public Duration DelaySpread { get; init; }

    /// <summary>The probability that one hearer's copy is lost. Its sender is not told.</summary>
    [Option("the probability that one hearer's copy is lost", Max = 1)]
    public double Loss { get; init; }

    /// <summary>Whether a node's messages arrive in the order of sending, whatever their jitter and delays.</summary>
    [Option("a node's messages arrive in the order of sending")]
    public bool KeepsOrder { get; init; } = true;

    /// <summary>
    /// If one node sends more routing messages than this in a second, all that are in flight are lost, since nothing
    /// else on this radio holds back messages that multiply. Zero for no limit. The default is about the most that a
    /// radio of 2 Mb/s could send.
    /// </summary>
    [Option(
        "all routing messages in flight are lost if one node sends more than this in a second; 0 for no limit",
        Max = int.MaxValue
    )]
    public int StormLimit { get; init; } = 1200;

    /// <summary>The note of a result that counts how often <see cref="StormLimit"/> is reached.</summary>
    public static string StormNote => "message-storm";

    /// <summary>Dictates the fate of each hearer's copy, in place of jitter, delay and loss.</summary>
    internal Func<Transmission, NodeId, (Duration Delay, bool IsLost)>? Script { get; init; }

    internal override LinkLayer Attach(Simulation simulation) => new IdealLink(simulation, this);
}

internal sealed class IdealLink(Simulation simulation, IdealRadio radio)
    : LinkLayer(Reach.Of(simulation.Scenario, radio.Range, radio.Range))
{
    private readonly SplitMix64 random = new(simulation.Options.Seed, Purpose.Radio);
    private readonly long[] lastArrival = new long[simulation.Scenario.Names.Count];
    private readonly (long Second, int Messages)[] sentThisSecond = new (long, int)[simulation.Scenario.Names.Count];
    private readonly List<Copy> copies = [];
    private readonly Stack<Copy> spare = new();
    private long serial;

    public int InFlightCount => copies.Count - spare.Count;

    /// <summary>Each hearer's copy that has yet to arrive, in the order of sending.</summary>
    public IEnumerable<(NodeId Hearer, Transmission Transmission)> InFlight =>
        copies.Where(copy => copy.IsSet).OrderBy(copy => copy.Serial).Select(copy => (copy.Hearer, copy.Transmission));

    public override IEnumerable<Message> Held =>
        InFlight.Where(copy => IsMeantFor(copy.Hearer, copy.Transmission)).Select(copy => copy.Transmission.Message);

    /// <summary>How many earlier messages on its link the copy that arrived last has overtaken.</summary>
    public int Overtaken =>
        radio.KeepsOrder || Arrived is not { } arrived
            ? 0
            : copies.Count(copy =>
                copy.IsSet
                && copy.Serial < arrived.Serial
                && copy.Hearer == arrived.Hearer
                && copy.Transmission.From == arrived.From
            );

    private (long Serial, NodeId From, NodeId Hearer)? Arrived { get; set; }

    public override bool Send(in Transmission transmission, long delay)
    {
        var (from, to) = (transmission.From.Index, transmission.To.Index);
        var hearers = Reach.Around(from, simulation.Queue.Now).Hearers;
        if (to >= 0 && !hearers.Contains(to))
        {
            return false;
        }

        if (ExceedsStormLimit(transmission))
        {
            EndStorm();
        }

        simulation.Ledger.Aired(
            transmission.Message is DataPacket ? FrameUse.Data : FrameUse.Routing,
            transmission.Message.Bytes
        );
        simulation.Observer?.Transmitted(transmission);
        long notBefore = radio.KeepsOrder ? lastArrival[from] : 0;
        foreach (int hearer in to < 0 || simulation.Protocol.Overhears ? hearers : [to])
        {
            var (takes, isLost) = radio.Script?.Invoke(transmission, new NodeId(hearer)) ?? Draw(delay);
            if (!spare.TryPop(out var copy))
            {
                copies.Add(copy = new Copy(this));
            }

            copy.Serial = serial++;
            copy.Hearer = new NodeId(hearer);
            copy.Transmission = transmission;
            copy.IsLost = isLost;
            simulation.Queue.Set(copy, Math.Max(notBefore, simulation.Queue.Now + takes.Nanoseconds));
            lastArrival[from] = Math.Max(lastArrival[from], copy.At);
        }

        return true;
    }

    private static bool IsMeantFor(NodeId hearer, in Transmission transmission) =>
        transmission.To.IsNone || transmission.To == hearer;

    private (Duration Delay, bool IsLost) Draw(long jitter)
    {
        var delay = radio.Delay + new Duration(jitter + random.UpTo(radio.DelaySpread));
        return (delay, radio.Loss > 0 && random.Fraction() < radio.Loss);
    }

    private bool ExceedsStormLimit(in Transmission transmission)
    {
        if (radio.StormLimit == 0 || transmission.Message is DataPacket)
        {
            return false;
        }

        ref var sent = ref sentThisSecond[transmission.From.Index];
        long second = simulation.Queue.Now / Duration.Seconds(1).Nanoseconds;
        sent = (second, sent.Second == second ? sent.Messages + 1 : 1);
        return sent.Messages > radio.StormLimit;
    }

    private void EndStorm()
    {
        simulation.Ledger.Noted(IdealRadio.StormNote);
        Array.Clear(sentThisSecond);
        foreach (var copy in copies)
        {
            copy.IsLost |= copy.Transmission.Message is not DataPacket;
        }
    }

    private void Arrive(Copy copy)
    {
        var hearer = copy.Hearer;
        var transmission = copy.Transmission;
        bool isLost = copy.IsLost;
        Arrived = (copy.Serial, transmission.From, hearer);
        spare.Push(copy);
        if (!isLost)
        {
            simulation.Receive(hearer, transmission);
            return;
        }

        if (IsMeantFor(hearer, transmission))
        {
            simulation.Ledger.Dropped(transmission.Message, Fate.Lost);
        }

        simulation.Observer?.Lost(hearer, transmission);
    }

    private sealed class Copy(IdealLink link) : ScheduledEvent
    {
        public long Serial { get; set; }

        public NodeId Hearer { get; set; }

        public Transmission Transmission { get; set; }

        public bool IsLost { get; set; }

        public override void Fire() => link.Arrive(this);
    }
}
