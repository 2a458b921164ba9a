using System.Runtime.CompilerServices;

namespace Manet.Checker;

/// <summary>One state of one node.</summary>
/// <param name="node">Whose it is.</param>
/// <param name="id">Its number among that node's states.</param>
/// <param name="state">What the node holds.</param>
/// <param name="view">Equal for two states of a node that the property cannot tell apart.</param>
internal sealed class Local(NodeId node, int id, NodeState state, int view)
{
    public NodeId Node { get; } = node;

    public int Id { get; } = id;

    public NodeState State { get; } = state;

    public int View { get; } = view;

    /// <summary>The neighbours whose loss it would notice, as a mask; null until that is asked.</summary>
    public StrongBox<ulong>? ReliedOn { get; set; }
}

/// <summary>A message that joins a queue.</summary>
internal readonly record struct Send(Channel Channel, int Envelope);

/// <summary>What one event does to its node and to the queues, worked out once by <see cref="Network"/>.</summary>
internal sealed class Move
{
    /// <summary>
    /// The <see cref="Consequence"/> of an event that leaves the links, the bounds and the history alone.
    /// </summary>
    public const int NoConsequence = -1;

    /// <summary>The <see cref="Consequence"/> of an event whose mark on the history depends on other nodes.</summary>
    public const int UnforeseeableConsequence = -2;

    public required NetworkEvent Event { get; init; }

    /// <summary>Where it was learnt.</summary>
    public required NodeEnvironment NodeEnvironment { get; init; }

    /// <summary>The message that it takes, or -1.</summary>
    public required int Envelope { get; init; }

    public required Local From { get; init; }

    public required Local To { get; init; }

    /// <summary>The node's place in a state.</summary>
    public required int Field { get; init; }

    /// <summary>The number of <see cref="To"/>.</summary>
    public required int Next { get; init; }

    public required Send[] Sends { get; init; }

    /// <summary>Equal for moves that change any <see cref="GlobalState"/> alike.</summary>
    public required int Consequence { get; init; }

    /// <summary>Whether it uses up no request and no bound, and so stands between the network and rest.</summary>
    public required bool IsOwed { get; init; }

    /// <summary>Whether it can mend no violation of a property that must always hold.</summary>
    public required bool KeepsViolations { get; init; }

    public required IReadOnlyList<Effect> Effects { get; init; }

    /// <summary>The peers whose link to its node makes a difference to it, as a mask.</summary>
    public required ulong Observed { get; init; }

    /// <summary>Its node and those that it sends to, as a mask.</summary>
    public required ulong Touched { get; init; }

    /// <summary>The nodes that hear its node.</summary>
    public required NodeSet Hearers { get; init; }

    /// <summary>The same event with another outcome of its chances, or of its node's free links.</summary>
    public required Move? Otherwise { get; init; }

    public bool IsChange => Event.Kind is EventKind.LinkUp or EventKind.LinkDown;

    /// <summary>Whether it leaves its node as it was and shows nothing, with no other outcome.</summary>
    public bool IsIdle => From == To && Effects.Count == 0 && Otherwise is null;

    /// <summary>Its sends, as the numbers that an outbox holds; null until that is asked.</summary>
    public int[]? Transmissions { get; set; }

    /// <summary>Whether a search has made it.</summary>
    public bool WasMade { get; set; }

    /// <summary>
    /// Whether it may lie on a cycle, as far as <see cref="Recurrence"/> could tell when it last looked.
    /// </summary>
    public bool MayRecur { get; set; }
}

/// <summary>
/// An event that can happen in one state: a move, or a loss if it has none, and the queue that it shortens. One of
/// <see cref="StateSpace.Plans"/> has no move either, and replaces the global state in place of a queue.
/// </summary>
/// <param name="Move">What its node does, or null if the message is lost.</param>
/// <param name="Field">The queue's place in the state, or -1.</param>
/// <param name="Take">The message that leaves that queue, and what is left.</param>
internal readonly record struct Choice(Move? Move, int Field, Take Take)
{
    public bool IsPlan => Field == StateSpace.GlobalField;
}
