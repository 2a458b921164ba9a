namespace Manet.Protocols.Olsr;

/// <summary>Which of a link tuple's times have run out (section 4.2.1).</summary>
internal enum LinkStatus
{
    Symmetric,
    Asymmetric,
    Lost,
}

/// <summary>A symmetric neighbour's tuple (section 4.3.1) and the two-hop tuples through it (section 4.3.2).</summary>
internal sealed record Neighbour(int Willingness, NodeSet TwoHop)
{
    public const int WillNever = 0;
    public const int WillAlways = 7;

    /// <summary>The nodes to which it would relay.</summary>
    public NodeSet Reaches => Willingness == WillNever ? default : TwoHop;
}

/// <summary>TCs that will share a packet, and the sum of their sizes.</summary>
internal readonly record struct Outbox(ValueList<OlsrTc> Tcs, int Bytes)
{
    public Outbox Add(OlsrTc tc) => new(Tcs.Add(tc), Bytes + tc.Bytes);
}

/// <summary>An OLSR node's repositories (section 4). The engine holds each tuple's time, as a timer.</summary>
/// <param name="Willingness">Its own willingness.</param>
/// <param name="LastTc">
/// The latest TC that it originated; before the first, one with no links and the first numbers.
/// </param>
internal sealed record OlsrState(int Willingness, OlsrTc LastTc)
{
    public NodeMap<LinkStatus> Links { get; init; }

    /// <summary>
    /// The links whose L_LOST_LINK_time runs (section 13), with the willingness last heard over each. They count as
    /// lost whatever <see cref="Links"/> says.
    /// </summary>
    public NodeMap<int> HeldLost { get; init; }

    public NodeMap<Neighbour> Neighbours { get; init; }

    public NodeSet Mprs { get; init; }

    public NodeSet Selectors { get; init; }

    public NodeArray<AdvertisedLinks> Topology { get; init; }

    public DuplicateSet Duplicates { get; init; }

    /// <summary>
    /// Whether the TC timer runs. It does so only while there is something to advertise or to withdraw.
    /// </summary>
    public bool IsAdvertising { get; init; }

    /// <summary>How many empty TCs would still have links to withdraw (section 9.3).</summary>
    public int EmptyTcsOwed { get; init; }

    /// <summary>The TCs that wait out their jitter (section 3.5).</summary>
    public Outbox Outbox { get; init; }

    public HopArray Routes { get; init; } = HopArray.Empty;

    /// <summary>Whether a link's L_SYM_time runs.</summary>
    public bool IsConfirmed(NodeId neighbour) => Links.TryGet(neighbour, out var link) && link == LinkStatus.Symmetric;

    public IEnumerable<StateRow> Describe(NodeNames names) =>
        [
            .. Routes.Describe(names),
            .. Links.Select(link => new StateRow("link", names[link.Key], DescribeLink(link.Key, link.Value))),
            .. Neighbours
                .Where(neighbour => !neighbour.Value.TwoHop.IsEmpty)
                .Select(neighbour => new StateRow("two-hop", names[neighbour.Key], names.Set(neighbour.Value.TwoHop))),
            .. Topology.Keys.Select(last => new StateRow(
                "topology",
                names[last],
                $"{names.Set(Topology[last]!.Destinations)}, ansn {Topology[last]!.Ansn}"
            )),
            .. Duplicates.Originators.Select(originator => new StateRow(
                "duplicate",
                names[originator],
                string.Join(", ", Duplicates.NumbersOf(originator))
            )),
            .. Outbox.Tcs.Select(tc => new StateRow(
                "to forward",
                $"{names[tc.Originator]}#{tc.Number}",
                tc.Describe(names)
            )),
        ];

    private string DescribeLink(NodeId neighbour, LinkStatus status) =>
        (
            HeldLost.Contains(neighbour) && status != LinkStatus.Lost
                ? "lost, though heard again"
                : $"{status}".ToLowerInvariant()
        )
        + (Mprs.Contains(neighbour) ? ", MPR" : "")
        + (Selectors.Contains(neighbour) ? ", MPR selector" : "");
}
