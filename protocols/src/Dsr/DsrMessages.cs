using Manet.Protocols.SourceRouting;

namespace Manet.Protocols.Dsr;

/// <summary>A route request (RFC 4728, 6.2).</summary>
/// <param name="Id">The source's request id.</param>
/// <param name="Record">The source and the nodes that have sent it on.</param>
/// <param name="Target">The node that is sought.</param>
/// <param name="HopLimit">The IP time to live that it started with.</param>
internal sealed record DsrRequest(SeqNo Id, ValueList<NodeId> Record, NodeId Target, int HopLimit) : PathMessage
{
    /// <summary>A route error that rides on it (3.4.4).</summary>
    public Link? Broken { get; init; }

    /// <summary>A flag that aggregation adds: this request has waited once, and must not be held again.</summary>
    public bool IsUrgent { get; init; }

    public NodeId Source => Record[0];

    public override string Kind => "RREQ";

    public override int Bytes =>
        HeaderBytes + 8 + (AddressBytes * (Record.Count - 1)) + (Broken is null ? 0 : RouteError.OptionBytes);

    public override IEnumerable<ValueList<NodeId>> Paths => [Record];

    public override string Describe(NodeNames names) =>
        $"RREQ({names[Source]}#{Id} for {names[Target]}, record {Record.Describe(names)}"
        + (HopLimit == 1 ? ", one hop" : "")
        + (Broken is { } link ? $", broken {link.Describe(names)}" : "")
        + (IsUrgent ? ", urgent)" : ")");
}

/// <summary>A route reply (6.3).</summary>
/// <param name="Route">The way back to the source.</param>
/// <param name="Found">The route from the source to the target.</param>
internal sealed record DsrReply(SourceRoute Route, ValueList<NodeId> Found) : RoutedMessage(Route)
{
    public override string Kind => "RREP";

    public override int Bytes => HeaderBytes + Route.OptionBytes + 3 + (AddressBytes * (Found.Count - 1));

    public override IEnumerable<ValueList<NodeId>> Paths => [Route.Path, Found];

    public override string Describe(NodeNames names) => $"RREP({Found.Describe(names)}, {Route.Describe(names)})";
}
