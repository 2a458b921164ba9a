namespace Manet.Protocols.Adara;

/// <summary>
/// ADARA's signalling packets (section 3.1). The paper gives no layout: sizes follow RFC 3561's, with four bytes for
/// each added field.
/// </summary>
/// <param name="Hsn">The hello sequence number: the sender's advertisement of itself.</param>
public abstract record AdaraMessage(Advertisement Hsn) : Message
{
    /// <inheritdoc/>
    public override IEnumerable<Advertisement> Advertisements => [Hsn];
}

/// <summary>H[HSN].</summary>
public sealed record AdaraHello(Advertisement Hsn) : AdaraMessage(Hsn)
{
    /// <inheritdoc/>
    public override string Kind => "HELLO";

    /// <inheritdoc/>
    public override int Bytes => DataPacket.IpAndUdpBytes + 8;

    /// <inheritdoc/>
    public override string Describe(NodeNames names) => $"HELLO(hsn {Hsn.Number})";
}

/// <summary>REQ[RID, o, on, d, dn, ho, HSN].</summary>
/// <param name="Hsn">HSN.</param>
/// <param name="Id">RID.</param>
/// <param name="Origin">o, on and ho.</param>
/// <param name="Destination">d.</param>
/// <param name="Wanted">dn, the oldest number that will do; null for any.</param>
public sealed record AdaraRequest(Advertisement Hsn, SeqNo Id, Advertisement Origin, NodeId Destination, SeqNo? Wanted)
    : AdaraMessage(Hsn)
{
    /// <summary>
    /// A flag that the repair adds: waiting for another request has failed, so this one must not be held back.
    /// </summary>
    public bool IsUrgent { get; init; }

    /// <inheritdoc/>
    public override string Kind => "RREQ";

    /// <inheritdoc/>
    public override int Bytes => DataPacket.IpAndUdpBytes + 28;

    /// <inheritdoc/>
    public override IEnumerable<Advertisement> Advertisements => [Hsn, Origin];

    /// <inheritdoc/>
    public override string Describe(NodeNames names) =>
        $"RREQ({names[Origin.Destination]}#{Id} for {names[Destination]}, dn {Wanted ?? default}, "
        + $"on {Origin.Number}, hops {Origin.Hops}, hsn {Hsn.Number}{(IsUrgent ? ", urgent" : "")})";
}

/// <summary>
/// The packet that the repair adds: "I wait for the reply to this origin's request too." It travels that request's path
/// backwards.
/// </summary>
/// <param name="Hsn">HSN.</param>
/// <param name="Leader">The origin of the request that is joined.</param>
/// <param name="Destination">Its destination.</param>
/// <param name="Wanted">The oldest number that will do for the sender; null for any.</param>
/// <param name="Upstream">
/// The neighbour that the request came from. None from the origin itself, whom any neighbour with a route answers.
/// </param>
public sealed record AdaraJoin(Advertisement Hsn, NodeId Leader, NodeId Destination, SeqNo? Wanted, NodeId Upstream)
    : AdaraMessage(Hsn)
{
    /// <inheritdoc/>
    public override string Kind => "JOIN";

    /// <inheritdoc/>
    public override int Bytes => DataPacket.IpAndUdpBytes + 24;

    /// <inheritdoc/>
    public override string Describe(NodeNames names) =>
        $"JOIN({names[Leader]} for {names[Destination]}, dn {Wanted ?? default}, "
        + $"to {(Upstream.IsNone ? "all" : names[Upstream])}, hsn {Hsn.Number})";
}

/// <summary>REP[d, dn, hd, LDN, HSN].</summary>
/// <param name="Hsn">HSN.</param>
/// <param name="Route">d, dn and hd.</param>
/// <param name="Designated">LDN, the neighbours that are to pass it on.</param>
public sealed record AdaraReply(Advertisement Hsn, Advertisement Route, NodeSet Designated) : AdaraMessage(Hsn)
{
    /// <inheritdoc/>
    public override string Kind => "RREP";

    /// <inheritdoc/>
    public override int Bytes => DataPacket.IpAndUdpBytes + 16 + (4 * Designated.Count);

    /// <inheritdoc/>
    public override IEnumerable<Advertisement> Advertisements => [Hsn, Route];

    /// <inheritdoc/>
    public override string Describe(NodeNames names) =>
        $"RREP({names[Route.Destination]}, dn {Route.Number}, hops {Route.Hops}, "
        + $"LDN {names.Set(Designated)}, hsn {Hsn.Number})";
}

/// <summary>RE[HSN, LUA].</summary>
/// <param name="Hsn">HSN.</param>
/// <param name="Unreachable">LUA.</param>
public sealed record AdaraError(Advertisement Hsn, NodeSet Unreachable) : AdaraMessage(Hsn)
{
    /// <inheritdoc/>
    public override string Kind => "RERR";

    /// <inheritdoc/>
    public override int Bytes => DataPacket.IpAndUdpBytes + 8 + (4 * Unreachable.Count);

    /// <inheritdoc/>
    public override string Describe(NodeNames names) => $"RERR({names.Set(Unreachable)}, hsn {Hsn.Number})";
}
