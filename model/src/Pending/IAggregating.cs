using Manet.Protocols;

namespace Manet.Model;

/// <summary>
/// A protocol that keeps its requests in a <see cref="PendingRequests"/> table, by the rules. With this its discovery
/// can be proved. Each step of the prover's runs is held to what it states.
/// </summary>
public interface IAggregating
{
    /// <summary>How it reads the rules.</summary>
    PendingReading PendingReading { get; }

    /// <summary>A node's table.</summary>
    PendingRequests PendingAt(NetworkView network, NodeId node);

    /// <summary>The part that a message plays in a discovery; null if it plays none.</summary>
    DiscoveryMessage? Read(Message message);
}

/// <summary>A request, a reply or a join, as the proof of discovery sees it.</summary>
public sealed class DiscoveryMessage
{
    private DiscoveryMessage(DiscoveryKind kind, NodeId destination)
    {
        Kind = kind;
        Destination = destination;
    }

    internal DiscoveryKind Kind { get; }

    internal NodeId Destination { get; }

    /// <summary>The origin of the request, or of the one that is joined.</summary>
    internal NodeId Origin { get; private init; }

    internal SeqNo Id { get; private init; }

    internal SeqNo? Wanted { get; private init; }

    internal bool IsUrgent { get; private init; }

    /// <summary>The neighbours that a reply designates, or the one that a join is for.</summary>
    internal NodeSet Addressees { get; private init; }

    /// <summary>An origin's request for a number at least as new as <paramref name="wanted"/>.</summary>
    public static DiscoveryMessage Request(NodeId destination, NodeId origin, SeqNo id, SeqNo? wanted, bool isUrgent) =>
        new(DiscoveryKind.Request, destination)
        {
            Origin = origin,
            Id = id,
            Wanted = wanted,
            IsUrgent = isUrgent,
        };

    /// <summary>A reply, which gives each neighbour a route and designates some to pass it on.</summary>
    public static DiscoveryMessage Reply(NodeId destination, NodeSet designated) =>
        new(DiscoveryKind.Reply, destination) { Addressees = designated };

    /// <summary>
    /// Word that the sender waits for the reply to a leader's request. It is for the neighbour that the request came
    /// from. The leader's own has no <paramref name="upstream"/>, and is for all.
    /// </summary>
    public static DiscoveryMessage Join(NodeId destination, NodeId leader, SeqNo? wanted, NodeId upstream) =>
        new(DiscoveryKind.Join, destination)
        {
            Origin = leader,
            Wanted = wanted,
            Addressees = upstream.IsNone ? [] : [upstream],
        };
}

internal enum DiscoveryKind
{
    Request,
    Reply,
    Join,
}
