using Manet.Protocols.SourceRouting;

namespace Manet.Protocols.Dsr;

/// <summary>Who is told a short cut for a packet that has been salvaged.</summary>
internal enum ShortCutAddressee
{
    /// <summary>
    /// The node that chose its present route: only the hops from there can be reversed, as 8.1.5 demands.
    /// </summary>
    Salvager,

    /// <summary>Its IP source, as 8.1.5 says too, by a cached route.</summary>
    Source,
}

/// <summary>DSR's optional features. Those of RFC 4728 are on by default, and the rest off.</summary>
internal sealed record DsrOptions : SourceRoutingOptions
{
    [Option("whether a node answers a request from its cache")]
    public bool CachedReplies { get; init; } = true;

    [Option("whether a source asks its neighbours before it floods")]
    public bool NonPropagating { get; init; } = true;

    [Option("whether a node learns from unicasts between other nodes")]
    public bool Overhear { get; init; } = true;

    [Option("whether a node that overhears a packet meant to reach it later tells the source the shorter route")]
    public bool Shorten { get; init; } = true;

    [Option("who is told a short cut for a salvaged packet")]
    public ShortCutAddressee ShortCutsTo { get; init; }

    [Option(
        "how often a packet may be given a new route after a break; 0 turns salvaging off",
        Max = SourceRoute.MostSalvages
    )]
    public int MaxSalvages { get; init; } = SourceRoute.MostSalvages;

    [Option("whether a relay with no route to salvage by keeps the packet and looks for one")]
    public bool SalvageByDiscovery { get; init; }

    [Option("whether a source's next flood carries the last route error that it received")]
    public bool SpreadErrors { get; init; } = true;

    [Option("whether a node that answers a flood from its cache sends the error that it carried on to its target")]
    public bool ForwardErrors { get; init; } = true;

    [Option("whether a request is held while another source's request for its target is pending")]
    public bool Aggregate { get; init; }

    [Option("whether a held request is sent on when the pending one ends unanswered; if not, it is dropped")]
    public bool ReleaseHeld { get; init; } = true;

    [Option("how long a request that was sent on holds others back", Min = 0.001, Max = 1000)]
    public Duration PendingLifetime { get; init; } = Duration.Milliseconds(250);

    [Option("how many hops a flood travels; a request has room for 63", Min = 1, Max = 63)]
    public int DiscoveryHopLimit { get; init; } = 63;

    [Option("how long a source waits for its neighbours' replies before it floods", Min = 0.001, Max = 1000)]
    public Duration NonPropagatingTimeout { get; init; } = Duration.Milliseconds(30);

    [Option("the least time between two offers of the same short cut", Min = 0.001)]
    public Duration GratuitousReplyHoldoff { get; init; } = Duration.Seconds(1);
}
