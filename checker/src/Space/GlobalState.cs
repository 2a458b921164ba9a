namespace Manet.Checker;

/// <summary>
/// The part of a state that belongs to no node: the links, what is left of the bounds, and the history.
/// </summary>
internal sealed class GlobalState
{
    /// <summary>Some network with this global state. Its nodes and queues mean nothing.</summary>
    public required Network Example { get; init; }

    /// <summary>What each node's events depend on.</summary>
    public required NodeEnvironment[] Environments { get; init; }

    /// <summary>Equal for two global states that the property cannot tell apart.</summary>
    public required int View { get; init; }

    public required bool AllowsLosses { get; init; }

    /// <summary>For each node, the peers whose link to it may still change.</summary>
    public required NodeMap<NodeSet> Changeable { get; init; }

    /// <summary>Whether those are the two links of a plan, in which each changes once at most.</summary>
    public required bool IsPlannedPair { get; init; }

    /// <summary>Whether it still matters if a request comes before a disturbance or after it.</summary>
    public required bool OrdersRequests { get; init; }

    /// <summary>The number of the global state after a loss, or -1 while that is unknown.</summary>
    public int AfterLoss { get; set; } = -1;

    /// <summary>See <see cref="StateSpace.Plans"/>. Null while they are unknown.</summary>
    public Choice[]? Plans { get; set; }
}

/// <summary>
/// As much of a <see cref="GlobalState"/> as one node's events depend on. Many global states share it, and so its
/// moves. Its sets of nodes are <see cref="Masks"/>.
/// </summary>
internal sealed class NodeEnvironment
{
    public required int Id { get; init; }

    public required NodeId Node { get; init; }

    /// <summary>Some network in which the node has this environment.</summary>
    public required Network Example { get; init; }

    /// <summary>The nodes that it hears.</summary>
    public required ulong Heard { get; init; }

    /// <summary>The nodes that hear it.</summary>
    public required ulong Hearers { get; init; }

    /// <summary>The peers whose link to it an event may still change.</summary>
    public required NodeSet Changeable { get; init; }

    /// <summary>The same, as a mask.</summary>
    public required ulong ChangeableMask { get; init; }

    /// <summary>
    /// The peers whose link to it is no part of the state: each move finds it up or down, as it likes.
    /// </summary>
    public required ulong Free { get; init; }

    /// <summary>A bit for each <see cref="Budget"/> that is not used up, but for changes.</summary>
    public required int OpenBudgets { get; init; }

    /// <summary>Its requests that have been made.</summary>
    public required NodeSet Asked { get; init; }

    /// <summary>
    /// For a state of the node and a message: taking it. Shared by the node's environments that have the same hearers.
    /// </summary>
    public required Memo<Move> Receipts { get; init; }

    /// <summary>For a state of the node: the moves that need no message, with each outcome of their chances.</summary>
    public Memo<Move[]> EnabledMoves { get; } = new();

    public bool Allows(Budget budget) => (OpenBudgets & (1 << (int)budget)) != 0;

    /// <summary>Whether a move of this node belongs to this environment or to one that can follow it.</summary>
    public bool MayComeTo(Move move)
    {
        var later = move.NodeEnvironment;
        return ((later.Hearers ^ Hearers) & ~ChangeableMask) == 0
            && (
                move.Envelope >= 0
                || (
                    (((later.Heard ^ Heard) | later.ChangeableMask) & ~ChangeableMask) == 0
                    && (later.OpenBudgets & ~OpenBudgets) == 0
                    && Asked.Except(later.Asked).IsEmpty
                )
            );
    }
}
