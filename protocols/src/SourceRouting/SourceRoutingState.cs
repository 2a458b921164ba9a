namespace Manet.Protocols.SourceRouting;

/// <summary>What is kept of the discoveries for a target that ended with no route (RFC 4728, 8.2.1).</summary>
/// <param name="Doublings">How often they have doubled the wait.</param>
/// <param name="IsWaiting">Whether the wait after their last flood still runs.</param>
internal readonly record struct BackOff(int Doublings, bool IsWaiting)
{
    /// <summary>So many take the shortest period past the longest.</summary>
    public const int MostDoublings = 20;

    public BackOff After(int floods) => this with { Doublings = Math.Min(Doublings + floods, MostDoublings) };
}

/// <summary>The tables of RFC 4728, section 4, that every source-routed node keeps.</summary>
internal abstract record SourceRoutingState
{
    public RouteCache Cache { get; init; }

    public SendBuffer Buffer { get; init; }

    /// <summary>The id of this node's latest request.</summary>
    public SeqNo LastRequestId { get; init; }

    /// <summary>For each destination that this node is looking for, how many floods it has started.</summary>
    public NodeMap<int> Floods { get; init; }

    public NodeMap<BackOff> BackOffs { get; init; }

    /// <summary>The route errors sent since a data packet last arrived: to whom, and about which neighbour.</summary>
    public ValueList<(NodeId Source, NodeId Neighbour)> Reported { get; init; }

    /// <summary>The latest requests of each other source, oldest first.</summary>
    public NodeMap<ValueList<(SeqNo Id, NodeId Target)>> Seen { get; init; }
}
