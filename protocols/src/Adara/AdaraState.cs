namespace Manet.Protocols.Adara;

/// <summary>An ADARA router's state (section 3.1).</summary>
/// <param name="Routes">RT, with the router's own sequence number.</param>
public sealed record AdaraState(RouteTable Routes)
{
    /// <summary>PRT.</summary>
    public PendingRequests Pending { get; init; }

    /// <summary>The RID of the router's latest request.</summary>
    public SeqNo LastRequestId { get; init; }

    /// <summary>How often the router has asked again for each destination that it is still looking for.</summary>
    public NodeMap<int> Retries { get; init; }

    /// <summary>The packets that wait for a reply.</summary>
    public SendBuffer Buffer { get; init; }

    /// <summary>Whether the router is waiting out its quiet time after a reboot.</summary>
    public bool IsQuiet { get; init; }

    internal AdaraState With(RouteTable routes) =>
        ReferenceEquals(routes, Routes) ? this : this with { Routes = routes };

    internal AdaraState With(NodeId destination, NodeId origin, PendingTuple tuple) =>
        this with
        {
            Pending = Pending.Record(destination, origin, tuple),
        };
}
