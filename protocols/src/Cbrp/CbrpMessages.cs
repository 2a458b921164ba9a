using Manet.Protocols.SourceRouting;

namespace Manet.Protocols.Cbrp;

/// <summary>The first step towards a node that is at most three hops away.</summary>
/// <param name="Goal">That node.</param>
/// <param name="Gateway">The neighbour to send to, which is the goal itself at one hop.</param>
/// <param name="Hops">The distance to the goal.</param>
internal readonly record struct Leg(NodeId Goal, NodeId Gateway, int Hops)
{
    /// <summary>The heads of two clusters that touch are at most this far apart.</summary>
    public const int Longest = 3;
}

/// <summary>A node's role, its neighbour table and its cluster adjacency table.</summary>
/// <param name="Role">The sender's role.</param>
/// <param name="Heard">Every node that it hears.</param>
/// <param name="Links">Those that hear it too.</param>
/// <param name="Heads">Those of the links that are heads.</param>
/// <param name="AdjacentHeads">The heads two hops from it.</param>
internal sealed record CbrpHello(ClusterRole Role, NodeSet Heard, NodeSet Links, NodeSet Heads, NodeSet AdjacentHeads)
    : Message
{
    public override string Kind => "HELLO";

    // Besides its address, each neighbour takes two bits for its link and its role.
    public override int Bytes =>
        PathMessage.HeaderBytes
        + ((Heard.Count + 3) / 4)
        + (PathMessage.AddressBytes * (Heard.Count + AdjacentHeads.Count));

    public override string Describe(NodeNames names) =>
        $"HELLO({Role.ToString().ToLowerInvariant()}, hears {names.Set(Heard)}, links {names.Set(Links)}, "
        + $"heads {names.Set(Heads)}, adjacent {names.Set(AdjacentHeads)})";
}

/// <summary>A route request.</summary>
/// <param name="Id">The source's request id.</param>
/// <param name="Record">The source and the heads that it has passed. They need not be neighbours.</param>
/// <param name="Target">The node that is sought.</param>
internal sealed record CbrpRequest(SeqNo Id, ValueList<NodeId> Record, NodeId Target) : Message
{
    /// <summary>The gateways that are to pass it on, each with its head.</summary>
    public ValueList<Leg> Legs { get; init; }

    /// <summary>The heads to which the last head sent it, and which the next may leave out.</summary>
    public NodeSet Covered { get; init; }

    public override string Kind => "RREQ";

    // A leg adds only its gateway: its head is among the covered.
    public override int Bytes =>
        PathMessage.HeaderBytes + 8 + (PathMessage.AddressBytes * (Record.Count - 1 + Legs.Count + Covered.Count));

    public override string Describe(NodeNames names) =>
        $"RREQ({names[Record[0]]}#{Id} for {names[Target]}, record {Record.Describe(names)}"
        + string.Concat(Legs.Select(leg => $", {names[leg.Goal]} via {names[leg.Gateway]}"))
        + ")";
}

/// <summary>A route reply, which works out the route as it returns.</summary>
/// <param name="Record">What is left of the request's record. It is bound for the last of these.</param>
/// <param name="Found">The hop-by-hop route so far, which ends at the target.</param>
/// <param name="HopsLeft">How far from its receiver that node may be. Stale tables cannot make it circle.</param>
internal sealed record CbrpReply(ValueList<NodeId> Record, ValueList<NodeId> Found, int HopsLeft) : PathMessage
{
    public override string Kind => "RREP";

    public override int Bytes => HeaderBytes + 4 + (AddressBytes * (Record.Count + Found.Count));

    public override IEnumerable<ValueList<NodeId>> Paths => [Found];

    public override string Describe(NodeNames names) =>
        $"RREP({Found.Describe(names)}, record {Record.Describe(names)})";
}
