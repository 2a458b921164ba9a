namespace Manet.Protocols.Aodv;

/// <summary>
/// An AODV node's state. It is closed to subclasses, whose decisions are given the values that they need.
/// </summary>
public sealed record AodvState
{
    internal AodvState(RouteTable routes) => Routes = routes;

    /// <summary>The route table, with the node's own sequence number.</summary>
    internal RouteTable Routes { get; init; }

    /// <summary>The RREQ IDs that each originator has used lately (6.5).</summary>
    internal NodeMap<SeenIds> Seen { get; init; }

    /// <summary>What a flood does not change is behind one reference, so that a step copies little.</summary>
    internal AodvSession Session { get; init; } = AodvSession.Empty;

    internal AodvState With(RouteTable routes) =>
        ReferenceEquals(routes, Routes) ? this : this with { Routes = routes };

    internal AodvState With(AodvSession session) => this with { Session = session };
}

/// <summary>What a node is looking for, whom it watches, and what it has sent lately.</summary>
internal sealed record AodvSession
{
    public static AodvSession Empty { get; } = new();

    public SeqNo LastRequestId { get; init; }

    /// <summary>The destinations that the node is looking for. Every buffered packet is for one of them.</summary>
    public NodeMap<Search> Searches { get; init; }

    public NodeMap<Latency> Latencies { get; init; }

    public SendBuffer Buffer { get; init; }

    /// <summary>Packets that have their route, and leave the buffer one by one.</summary>
    public ValueList<DataPacket> Leaving { get; init; }

    /// <summary>Under aggregation, the requests that wait for a reply.</summary>
    public PendingRequests Pending { get; init; }

    /// <summary>The neighbours whose silence would count as a broken link (6.9).</summary>
    public NodeSet Neighbours { get; init; }

    /// <summary>Under lazy time-outs, those of them that have been silent too long.</summary>
    public NodeSet Overdue { get; init; }

    /// <summary>The neighbours whose requests are ignored (6.8).</summary>
    public NodeSet Blacklist { get; init; }

    /// <summary>Under query localization, the destinations whose route the node has been part of lately.</summary>
    public NodeSet OnRouteTo { get; init; }

    /// <summary>Where repairs are reported, the destinations that the node has sent its own packets to.</summary>
    public NodeSet SourceFor { get; init; }

    /// <summary>The requests originated in this second.</summary>
    public int Requests { get; init; }

    /// <summary>The errors sent in this second.</summary>
    public int Errors { get; init; }

    /// <summary>Whether the node is part of an active route, if its hellos depend on that.</summary>
    public bool IsActive { get; init; }

    /// <summary>Whether the node is waiting after a reboot (6.13).</summary>
    public bool IsQuiet { get; init; }

    public IEnumerable<StateRow> Describe(NodeNames names)
    {
        (string Table, NodeSet Members)[] sets =
        [
            ("neighbours", Neighbours),
            ("overdue", Overdue),
            ("blacklist", Blacklist),
            ("on route to", OnRouteTo),
        ];
        return
        [
            .. Searches.Select(search => new StateRow("search", names[search.Key], search.Value.ToString())),
            .. Pending.Describe(names),
            .. Buffer.Describe(names),
            .. sets.Where(set => !set.Members.IsEmpty)
                .Select(set => new StateRow(set.Table, "", names.Set(set.Members))),
            .. IsQuiet ? [new StateRow("quiet", "", "after a reboot")] : Array.Empty<StateRow>(),
        ];
    }
}

internal enum SearchPhase
{
    /// <summary>The request has been sent.</summary>
    Waiting,

    /// <summary>The wait is over, and the next packet or poll brings the next attempt.</summary>
    Due,

    /// <summary>The rate limit or the quiet time holds the request back.</summary>
    Postponed,

    /// <summary>The search has failed, and the next may not start yet.</summary>
    Resting,
}

/// <summary>The present attempt to find a route.</summary>
/// <param name="Ttl">The TTL of its request.</param>
internal readonly record struct Search(int Ttl)
{
    /// <summary>Query localization's kappa, or 0.</summary>
    public int Locality { get; init; }

    /// <summary>How many floods came before it.</summary>
    public int Retries { get; init; }

    /// <summary>For a local repair, the length of the route that broke; else 0.</summary>
    public int BrokenHops { get; init; }

    public SearchPhase Phase { get; init; }

    public bool IsRepair => BrokenHops > 0;

    public override string ToString() =>
        Phase == SearchPhase.Resting
            ? "resting"
            : (IsRepair ? "repair, " : "")
                + $"ttl {Ttl}"
                + (Locality > 0 ? $", within {Locality}" : "")
                + (Retries > 0 ? $", retry {Retries}" : "")
                + (Phase == SearchPhase.Postponed ? ", postponed" : "")
                + (Phase == SearchPhase.Due ? ", due" : "");
}

/// <summary>
/// One originator's recent RREQ IDs, as a sliding window. An ID from before the window counts as seen. The default
/// value has none.
/// </summary>
/// <param name="Newest">The newest ID.</param>
/// <param name="Window">Bit i is set if the ID i before the newest has been seen.</param>
internal readonly record struct SeenIds(SeqNo Newest, uint Window)
{
    private const int Width = 32;

    public bool Contains(SeqNo id) =>
        !IsBeyond(id) && (Distance(id, Newest) >= Width || ((Window >> (int)Distance(id, Newest)) & 1) != 0);

    /// <summary>Adds an ID that it does not contain.</summary>
    public SeenIds Add(SeqNo id)
    {
        if (!IsBeyond(id))
        {
            return new(Newest, Window | (1u << (int)Distance(id, Newest)));
        }

        uint shift = Distance(Newest, id);
        uint kept = shift < Width ? Window << (int)shift : 0;
        return new(id, kept | 1);
    }

    private static uint Distance(SeqNo from, SeqNo to) => unchecked(to.Value - from.Value);

    private bool IsBeyond(SeqNo id) => Window == 0 || id.IsNewerThan(Newest);
}
