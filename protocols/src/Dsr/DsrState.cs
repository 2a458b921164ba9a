using Manet.Protocols.SourceRouting;

namespace Manet.Protocols.Dsr;

internal sealed record DsrState : SourceRoutingState
{
    /// <summary>
    /// The gratuitous reply table (RFC 4728, 4.4): for each source, the overheard nodes for which it was lately sent a
    /// short cut.
    /// </summary>
    public NodeMap<NodeSet> Offered { get; init; }

    /// <summary>The broken link that the next flood will name (3.4.4).</summary>
    public Link? LastError { get; init; }

    /// <summary>With aggregation, the floods that this node has lately sent on.</summary>
    public PendingRequests Pending { get; init; }

    /// <summary>The requests that wait for the reply to a pending one, ready to be sent on.</summary>
    public ValueList<DsrRequest> Held { get; init; }
}
