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

    public required bool AllowsChanges { get; init; }

    /// <summary>Whether it still matters if a request comes before a disturbance or after it.</summary>
    public required bool OrdersRequests { get; init; }

    /// <summary>The number of the global state after a loss, or -1 while that is unknown.</summary>
    public int AfterLoss { get; set; } = -1;
}

/// <summary>
/// As much of a <see cref="GlobalState"/> as one node's events depend on. Many global states share it, and so its
/// moves.
/// </summary>
internal sealed class NodeEnvironment
{
    public required int Id { get; init; }

    public required NodeId Node { get; init; }

    /// <summary>Some network in which the node has this environment.</summary>
    public required Network Example { get; init; }

    /// <summary>The nodes that it hears, as a bit mask; of use only in networks of up to 64.</summary>
    public required ulong Heard { get; init; }

    /// <summary>A bit for each <see cref="Budget"/> that is not used up.</summary>
    public required int OpenBudgets { get; init; }

    /// <summary>
    /// For a state of the node and a message: taking it. Shared by the node's environments that have the same hearers.
    /// </summary>
    public required Memo<Move> Receipts { get; init; }

    /// <summary>For a state of the node: the moves that need no message, with each outcome of their chances.</summary>
    public Memo<Move[]> EnabledMoves { get; } = new();

    public bool Allows(Budget budget) => (OpenBudgets & (1 << (int)budget)) != 0;

    /// <summary>Whether a move of this node belongs to this environment or to one that can follow it.</summary>
    public bool MayComeTo(Move move) =>
        Allows(Budget.Changes)
        || (
            move.NodeEnvironment.Receipts == Receipts
            && (
                move.Envelope >= 0
                || (move.NodeEnvironment.Heard == Heard && (move.NodeEnvironment.OpenBudgets & ~OpenBudgets) == 0)
            )
        );
}
