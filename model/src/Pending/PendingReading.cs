using Manet.Protocols;

namespace Manet.Model;

/// <summary>Who passes a reply on.</summary>
public enum PassOnRule
{
    /// <summary>The neighbours that it designates.</summary>
    Designated,

    /// <summary>They, and any node with more than one tuple for its destination.</summary>
    DesignatedOrMany,

    /// <summary>Any node with a tuple for its destination.</summary>
    Pending,

    /// <summary>The designated neighbours, and any node with followers. A node that holds a request joins.</summary>
    Joined,
}

/// <summary>
/// How a protocol reads the rules of its <see cref="PendingRequests"/>. The methods run the rules, and the proof of
/// discovery is about the same code.
/// </summary>
public sealed record PendingReading
{
    /// <summary>Which request ids count as a retransmission.</summary>
    public RetryRule Retry { get; init; }

    /// <summary>Whether a duplicate request is dropped. If not, a node with a route answers it again.</summary>
    public bool DropsDuplicates { get; init; }

    /// <summary>Whether requests are held back at all.</summary>
    public bool Aggregates { get; init; }

    /// <summary>Whether a request may be held back if its origin's last one was answered or held.</summary>
    public bool HoldsKnown { get; init; }

    /// <summary>
    /// Whether a tuple keeps the number that it asks for, and stays once it is answered. If not, a reply that is passed
    /// on clears its destination's tuples.
    /// </summary>
    public bool Covers { get; init; }

    /// <summary>Who passes a reply on.</summary>
    public PassOnRule PassOn { get; init; }

    /// <summary>Whether a reply is passed on if it would designate nobody.</summary>
    public bool SendsEmpty { get; init; }

    internal bool Joins => PassOn == PassOnRule.Joined;

    /// <summary>Whether a node that gives this tuple another follower tells the neighbour that it came from.</summary>
    public static bool SendsJoin(PendingTuple leader) => TupleRules.SendsJoin(leader.ToRow());

    /// <summary>
    /// Whether a request whose origin has this tuple may have a <see cref="Leader"/>, as a new origin's may.
    /// </summary>
    public bool HoldsAgain(PendingTuple known) => TupleRules.HoldsAgain(this, known.ToRow());

    /// <summary>The origin of the request behind which another is held, or none if that is to be sent on.</summary>
    public NodeId Leader(PendingRequests table, NodeId destination, SeqNo? wanted, bool isUrgent) =>
        TupleRules.MayHold(this, isUrgent)
            ? table.Leader(destination, PendingTuple.ToNumber(TupleRules.Tracked(this, PendingTuple.Optional(wanted))))
            : NodeId.None;

    /// <summary>The tuple to store for a request that is no duplicate.</summary>
    /// <param name="heard">The request, with the followers of the tuple that it replaces.</param>
    /// <param name="isHeld">Whether it has a <see cref="Leader"/>.</param>
    /// <param name="isAnswered">Whether the node answers it at once.</param>
    public PendingTuple Record(PendingTuple heard, bool isHeld, bool isAnswered)
    {
        var row = heard.ToRow();
        return heard.With(TupleRules.Record(this, row, row.Joined, isHeld, isAnswered));
    }

    /// <summary>Whether a node passes a reply on.</summary>
    /// <param name="isDesignated">Whether the reply lists the node.</param>
    /// <param name="tuples">How many tuples the node has for the destination.</param>
    /// <param name="isJoined">Whether one that the reply settles has followers.</param>
    public bool PassesOn(bool isDesignated, int tuples, bool isJoined) =>
        TupleRules.PassesOn(this, isDesignated, tuples > 0, tuples > 1, isJoined);
}
