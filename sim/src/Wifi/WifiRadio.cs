namespace Manet.Sim;

/// <summary>How a signal weakens with distance.</summary>
public enum Propagation
{
    /// <summary>Full power as far as it is sensed, and nothing beyond.</summary>
    FixedRange,

    /// <summary>With the square of the distance.</summary>
    FreeSpace,

    /// <summary>As in free space up to the cross-over distance, and then with its fourth power.</summary>
    TwoRayGround,
}

/// <summary>What becomes of a frame that another overlaps.</summary>
public enum Reception
{
    /// <summary>
    /// The first frame, even one only sensed, holds the receiver. It survives each later one that it outweighs by the
    /// capture ratio.
    /// </summary>
    Capture,

    /// <summary>
    /// A frame that begins alone is kept, and faces the bit error rate of 2 Mb/s DQPSK under the sum of the later ones.
    /// </summary>
    BitErrors,
}

/// <summary>
/// IEEE 802.11's distributed coordination function over the DSSS physical layer. The defaults are
/// <see cref="Radio.Ns3"/>.
/// </summary>
public sealed record WifiRadio : Radio
{
    /// <summary>How a signal weakens with distance.</summary>
    [Option("how a signal weakens with distance")]
    public Propagation Propagation { get; init; }

    /// <summary>A frame is sensed, and interferes, to this many times the range.</summary>
    [Option("a frame is sensed, and interferes, to this many times the range", Min = 1, Max = 100)]
    public double SenseFactor { get; init; } = 1;

    /// <summary>The carrier in megahertz, for the two-ray cross-over distance.</summary>
    [Option("the carrier in MHz, for the two-ray cross-over distance", Min = 1)]
    public double Frequency { get; init; } = 914;

    /// <summary>In metres, for the two-ray cross-over distance.</summary>
    [Option("in metres, for the two-ray cross-over distance", Min = 0.01, Max = 1000)]
    public double AntennaHeight { get; init; } = 1.5;

    /// <summary>What becomes of a frame that another overlaps.</summary>
    [Option("what becomes of a frame that another overlaps")]
    public Reception Reception { get; init; } = Reception.BitErrors;

    /// <summary>
    /// Under <see cref="Reception.Capture"/>, how many times stronger than a later frame the first must be.
    /// </summary>
    [Option("under capture, how many times stronger than a later frame the first must be", Min = 1)]
    public double CaptureRatio { get; init; } = 10;

    /// <summary>How long a receiver takes to notice a frame.</summary>
    [Option("how long a receiver takes to notice a frame", Max = 0.001)]
    public Duration SenseDelay { get; init; } = Microseconds(4);

    /// <summary>Of every frame, in megabits a second.</summary>
    [Option("of every frame, in Mb/s", Min = 0.001, Max = 10_000)]
    public double BitRate { get; init; } = 2;

    /// <summary>The preamble and PLCP header.</summary>
    [Option("the preamble and PLCP header", Min = 1e-6, Max = 0.1)]
    public Duration Preamble { get; init; } = Microseconds(192);

    /// <summary>One back-off slot. DIFS is a SIFS and two slots.</summary>
    [Option("one back-off slot; DIFS is a SIFS and two slots", Min = 1e-6, Max = 0.1)]
    public Duration Slot { get; init; } = Microseconds(20);

    /// <summary>The gap before a response.</summary>
    [Option("the gap before a response", Min = 1e-6, Max = 0.1)]
    public Duration Sifs { get; init; } = Microseconds(10);

    /// <summary>The wait after a frame that could not be decoded.</summary>
    [Option("the wait after a frame that could not be decoded", Max = 1)]
    public Duration Eifs { get; init; } = Microseconds(364);

    /// <summary>Whether EIFS is kept as a NAV, so that a DIFS follows it and no CTS is sent during it.</summary>
    [Option("EIFS is kept as a NAV: a DIFS follows it, and no CTS is sent during it")]
    public bool EifsIsNav { get; init; }

    /// <summary>The first contention window.</summary>
    [Option("the first contention window", Min = 1, Max = 65_535)]
    public int CwMin { get; init; } = 31;

    /// <summary>The widest contention window.</summary>
    [Option("the widest contention window", Min = 1, Max = 65_535)]
    public int CwMax { get; init; } = 1023;

    /// <summary>Whether a back-off is drawn from 0 to CW, and not to CW - 1.</summary>
    [Option("a back-off is drawn from 0 to CW, and not to CW - 1")]
    public bool CwInclusive { get; init; } = true;

    /// <summary>Whether a frame that finds the medium idle backs off too.</summary>
    [Option("a frame that finds the medium idle backs off too")]
    public bool AlwaysBackOff { get; init; }

    /// <summary>A unicast frame of more bytes than this is sent after RTS and CTS.</summary>
    [Option("a unicast frame of more bytes than this is sent after RTS and CTS")]
    public int RtsThreshold { get; init; } = 1_000_000;

    /// <summary>Whether a CTS, and the data frame after one, are sent only if the medium is idle.</summary>
    [Option("a CTS, and the data frame after one, are sent only if the medium is idle")]
    public bool SensesInHandshake { get; init; }

    /// <summary>Attempts at an RTS, or at a frame that needs none.</summary>
    [Option("attempts at an RTS, or at a frame that needs none", Min = 1, Max = 255)]
    public int ShortAttempts { get; init; } = 7;

    /// <summary>Attempts at a frame that follows a CTS.</summary>
    [Option("attempts at a frame that follows a CTS", Min = 1, Max = 255)]
    public int LongAttempts { get; init; } = 4;

    /// <summary>What the link layer adds to an IP datagram.</summary>
    [Option("what the link layer adds to an IP datagram", Max = 1000)]
    public int HeaderBytes { get; init; } = 36;

    /// <summary>How many frames the interface holds, with the one being sent.</summary>
    [Option("how many frames the interface holds, with the one being sent", Min = 1, Max = 10_000)]
    public int QueueLength { get; init; } = 500;

    /// <summary>A frame that has waited this long is dropped. Zero for no limit.</summary>
    [Option("a frame that has waited this long is dropped; 0 for no limit")]
    public Duration QueueTimeout { get; init; } = Duration.Milliseconds(500);

    /// <summary>Whether a routing packet goes to the front of the queue.</summary>
    [Option("a routing packet goes to the front of the queue")]
    public bool RoutingFirst { get; init; }

    /// <summary>Whether the protocol is told of a unicast that the queue drops, as of one that got no answer.</summary>
    [Option("the protocol is told of a unicast that the queue drops, as of one that got no answer")]
    public bool QueueFeedback { get; init; } = true;

    /// <summary>The time that one hop takes between the network layer and the MAC, down and up together.</summary>
    [Option("the time that one hop takes between the network layer and the MAC, down and up together", Max = 1)]
    public Duration LinkDelay { get; init; }

    /// <summary>Whether a node must learn a neighbour's address by ARP before it sends to it.</summary>
    [Option("a node must learn a neighbour's address by ARP before it sends to it")]
    public bool Arp { get; init; }

    /// <summary>Watts while sending.</summary>
    [Option("watts while sending")]
    public double TransmitPower { get; init; } = 1.4;

    /// <summary>Watts while a frame is sensed.</summary>
    [Option("watts while a frame is sensed")]
    public double ReceivePower { get; init; } = 1.0;

    /// <summary>Watts at other times.</summary>
    [Option("watts at other times")]
    public double IdlePower { get; init; } = 0.83;

    internal static Duration Microseconds(int count) => new(count * 1000L);

    internal override LinkLayer Attach(Simulation simulation)
    {
        if (CwMax < CwMin)
        {
            throw new InputException($"the radio's cw-max ({CwMax}) is less than its cw-min ({CwMin})");
        }

        if (SenseDelay >= Slot)
        {
            throw new InputException($"the radio's sense-delay ({SenseDelay}) must be shorter than its slot ({Slot})");
        }

        return new WifiLink(simulation, this);
    }
}
