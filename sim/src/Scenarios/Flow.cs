namespace Manet.Sim;

/// <summary>
/// Packets at a constant rate, in one burst or many. Packet j of burst k leaves at Start + k(On + Off) + j / Rate,
/// while j / Rate is less than On and that time is before Stop.
/// </summary>
/// <param name="Source">The node that generates them.</param>
/// <param name="Destination">The node that they are for.</param>
/// <param name="Start">When the first leaves.</param>
/// <param name="Stop">None leaves at this time or later.</param>
/// <param name="Rate">Packets a second during a burst.</param>
/// <param name="PayloadBytes">The size of the UDP payload.</param>
public sealed record Flow(
    NodeId Source,
    NodeId Destination,
    Duration Start,
    Duration Stop,
    double Rate,
    int PayloadBytes = 512
)
{
    /// <summary>The latest time at which a flow can stop.</summary>
    public const double LatestSecond = 1e6;

    /// <summary>The largest payload of a UDP datagram.</summary>
    public const int MostPayloadBytes = 65_507;

    /// <summary>The most packets a second.</summary>
    public const double MostRate = 1e6;

    private const double LeastRate = 1e-6;

    /// <summary>The length of a burst; zero if the flow is one burst.</summary>
    public Duration On { get; init; }

    /// <summary>The silence between bursts.</summary>
    public Duration Off { get; init; }

    /// <summary>
    /// Whether each gap between packets is drawn from half to one and a half times 1 / Rate, as under ns-2's
    /// <c>random_ 1</c>.
    /// </summary>
    public bool Jittered { get; init; }

    /// <summary>The flow ends after this many packets.</summary>
    public int MostPackets { get; init; } = int.MaxValue;

    /// <summary>A larger payload leaves as several packets at once, as from ns-2's UDP. Each counts as sent.</summary>
    public int SegmentBytes { get; init; } = MostPayloadBytes;

    /// <summary>What is wrong with it, if anything is.</summary>
    internal string? Fault =>
        this switch
        {
            _ when Source == Destination => "the source is the destination",
            _ when Start < Duration.Zero || On < Duration.Zero || Off < Duration.Zero => "a time is negative",
            _ when Stop < Start => "it stops before it starts",
            { Rate: not (>= LeastRate and <= MostRate) } =>
                "the rate must be from 0.000001 to 1000000 packets a second",
            { PayloadBytes: < 0 or > MostPayloadBytes } => $"the size must be from 0 to {MostPayloadBytes} bytes",
            { SegmentBytes: < 1 } => "a segment must have at least one byte",
            _ when On == Duration.Zero && Off > Duration.Zero => "it has an off time but no on time",
            _ => null,
        };

    /// <summary>A flow of one packet.</summary>
    public static Flow OnePacket(NodeId source, NodeId destination, Duration at) =>
        new(source, destination, at, at + new Duration(1), Rate: 1);

    internal double PacketsBefore(Duration end)
    {
        double seconds = Math.Max((Duration.Min(Stop, end) - Start).TotalSeconds, 0);
        double burst = On == Duration.Zero ? seconds : Math.Min(On.TotalSeconds, seconds);
        double bursts = On == Duration.Zero ? 1 : Math.Ceiling(seconds / (On + Off).TotalSeconds);
        return Math.Min(bursts * Math.Ceiling(burst * Rate), MostPackets)
            * Math.Max(1, Math.Ceiling((double)PayloadBytes / SegmentBytes));
    }

    internal IEnumerable<Duration> Times(SplitMix64 random)
    {
        var burst = Start;
        double gaps = 0;
        for (int count = 0; count < MostPackets; count++)
        {
            if (On > Duration.Zero && Duration.Seconds(gaps / Rate) >= On)
            {
                burst += On + Off;
                gaps = 0;
            }

            var time = burst + Duration.Seconds(gaps / Rate);
            if (time >= Stop)
            {
                yield break;
            }

            yield return time;
            gaps += Jittered ? random.Between(0.5, 1.5) : 1;
        }
    }
}
