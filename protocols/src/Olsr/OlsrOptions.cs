namespace Manet.Protocols.Olsr;

/// <summary>Which links a TC advertises: TC_REDUNDANCY 0, 1 and 2 (section 15.1).</summary>
internal enum TcRedundancy
{
    Selectors,
    SelectorsAndMprs,
    Neighbours,
}

/// <summary>The defaults are those of RFC 3626, section 18.</summary>
internal sealed record OlsrOptions
{
    [Option("HELLO_INTERVAL", Min = 0.01, Max = 1000)]
    public Duration HelloInterval { get; init; } = Duration.Seconds(2);

    [Option("TC_INTERVAL", Min = 0.01, Max = 1000)]
    public Duration TcInterval { get; init; } = Duration.Seconds(5);

    [Option("NEIGHB_HOLD_TIME, in hello intervals", Min = 2, Max = 100)]
    public int NeighbourHold { get; init; } = 3;

    [Option("TOP_HOLD_TIME, in TC intervals", Min = 2, Max = 100)]
    public int TopologyHold { get; init; } = 3;

    [Option("DUP_HOLD_TIME", Min = 0.01, Max = 1000)]
    public Duration DuplicateHold { get; init; } = Duration.Seconds(30);

    [Option("MAXJITTER, as a share of the shorter interval", Max = 0.5)]
    public double Jitter { get; init; } = 0.25;

    [Option("a node's willingness to relay, from 0 (never) to 7 (always)", Max = Neighbour.WillAlways)]
    public int Willingness { get; init; } = 3;

    [Option(
        "for a mixed network: what each node adds to the willingness of the one before it, modulo 8",
        Max = Neighbour.WillAlways
    )]
    public int WillingnessStep { get; init; }

    [Option("whether an MPR that the others make needless is removed")]
    public bool PruneMprs { get; init; }

    [Option("which links a TC advertises")]
    public TcRedundancy TcRedundancy { get; init; }

    [Option("whether losing the link to an MPR selector brings the next TC forward")]
    public bool EarlyTc { get; init; } = true;

    [Option("whether a node with nothing left to advertise withdraws its links by empty TCs; ns-3 lets them expire")]
    public bool EmptyTcs { get; init; } = true;

    [Option(
        "whether all nodes' timers start together and keep exact intervals, "
            + "with jitter delaying only the sending, as in ns-3"
    )]
    public bool InStep { get; init; }

    [Option("whether a packet that the link layer cannot deliver breaks the link")]
    public bool LinkFeedback { get; init; }

    [Option("whether a link that the link layer broke stays lost for a hold time; if not, the next hello revives it")]
    public bool HoldLostLinks { get; init; } = true;

    [Option("whether a hello lists links of one code under one header; ns-3 gives each link its own")]
    public bool GroupLinks { get; init; } = true;

    [Option("the size up to which messages share a packet, IP header included", Max = 65_535)]
    public int PacketBytes { get; init; } = 1500;

    [Option(
        "where the ANSN and the message sequence number start; try 65535 to see them wrap around",
        Max = ushort.MaxValue
    )]
    public int FirstNumber { get; init; }

    public Duration NeighbourHoldTime => HelloInterval * NeighbourHold;

    public Duration TopologyHoldTime => TcInterval * TopologyHold;

    public Duration MaxJitter => Duration.Seconds(Duration.Min(HelloInterval, TcInterval).TotalSeconds * Jitter);

    public int WillingnessOf(NodeId node) =>
        (Willingness + (node.Index * WillingnessStep)) % (Neighbour.WillAlways + 1);
}
