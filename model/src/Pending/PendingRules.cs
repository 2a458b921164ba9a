global using TupleRules = Manet.Model.PendingRules<
    Manet.Model.Execution,
    bool,
    Manet.Model.SeqNo,
    int,
    Manet.Model.NodeId
>;
using Manet.Protocols;

namespace Manet.Model;

/// <summary>
/// The rules of the pending request table, for one node and one destination. They are written once: over
/// <see cref="Execution"/> they are the code that protocols run, and over terms they are the formulas that Z3 proves.
/// </summary>
internal static class PendingRules<TLogic, TBool, TNumber, THops, TNode>
    where TLogic : ILogic<TBool, TNumber, THops, TNode>
{
    /// <summary>A destination's sequence number, or none, which is older than any.</summary>
    public readonly record struct Optional(TBool IsGiven, TNumber Number);

    /// <summary>One origin's tuple. <c>Joined</c> says that it has followers.</summary>
    public readonly record struct Row(
        TBool Exists,
        TNumber Id,
        TNode Precursor,
        Optional Wanted,
        TBool Held,
        TBool Answered,
        TBool Joined
    );

    public static Optional None => new(False, TLogic.NoNumber);

    private static TBool True => TLogic.Truth(true);

    private static TBool False => TLogic.Truth(false);

    public static Optional Given(TNumber number) => new(True, number);

    /// <summary>Whether a number is as new as one that is wanted.</summary>
    public static TBool Meets(Optional offered, Optional wanted) =>
        TLogic.Or(
            TLogic.Not(wanted.IsGiven),
            TLogic.And(offered.IsGiven, TLogic.Not(TLogic.Newer(wanted.Number, offered.Number)))
        );

    /// <summary>Whether an id shows that the origin of a stored tuple is asking again.</summary>
    public static TBool IsRetransmission(RetryRule retry, TNumber stored, TNumber id) =>
        retry == RetryRule.Newer ? TLogic.Newer(id, stored) : TLogic.Not(TLogic.Same(id, stored));

    /// <summary>Whether a request was sent on, and has had no reply.</summary>
    public static TBool IsSent(Row row) => TLogic.And(row.Exists, TLogic.Not(TLogic.Or(row.Held, row.Answered)));

    /// <summary>
    /// Hold: whether a request may be held although its origin has a tuple. Never if that one is sent on and open,
    /// since neighbours may yet join it.
    /// </summary>
    public static TBool HoldsAgain(PendingReading reading, Row known) =>
        reading.HoldsKnown ? TLogic.Not(IsSent(known)) : False;

    /// <summary>Hold: whether a request may be held back at all.</summary>
    public static TBool MayHold(PendingReading reading, TBool isUrgent) =>
        reading.Aggregates ? TLogic.Not(isUrgent) : False;

    /// <summary>Hold: whether a request for a number may wait behind this one.</summary>
    public static TBool Leads(Row leader, Optional wanted) => TLogic.And(IsSent(leader), Meets(leader.Wanted, wanted));

    /// <summary>The number that counts when requests are compared and stored.</summary>
    public static Optional Tracked(PendingReading reading, Optional wanted) => reading.Covers ? wanted : None;

    /// <summary>
    /// The tuple for a request that is no duplicate. One with followers stays open, so that they get the answer too.
    /// </summary>
    public static Row Record(PendingReading reading, Row heard, TBool isJoined, TBool isHeld, TBool isAnswered)
    {
        var answered = reading.Covers ? TLogic.And(isAnswered, TLogic.Not(isJoined)) : False;
        var wanted = Tracked(reading, heard.Wanted);
        return heard with
        {
            Wanted = wanted with { IsGiven = TLogic.And(wanted.IsGiven, TLogic.Not(answered)) },
            Held = reading.Joins ? TLogic.And(isHeld, TLogic.Not(answered)) : False,
            Answered = answered,
            Joined = isJoined,
        };
    }

    /// <summary>Join: only a request's first follower costs a packet.</summary>
    public static TBool SendsJoin(Row leader) => TLogic.Not(leader.Joined);

    /// <summary>Pass on: whether a node that hears a reply sends it further.</summary>
    public static TBool PassesOn(
        PendingReading reading,
        TBool isDesignated,
        TBool hasTuple,
        TBool hasSeveral,
        TBool isJoined
    ) =>
        reading.PassOn switch
        {
            PassOnRule.Designated => isDesignated,
            PassOnRule.DesignatedOrMany => TLogic.Or(isDesignated, hasSeveral),
            PassOnRule.Pending => hasTuple,
            _ => TLogic.Or(isDesignated, isJoined),
        };

    /// <summary>Settle: whether a reply with this number ends a request's wait.</summary>
    public static TBool Settles(Row row, TNumber number) =>
        TLogic.And(TLogic.And(row.Exists, TLogic.Not(row.Answered)), Meets(Given(number), row.Wanted));

    /// <summary>Settle: what is left of a tuple, to recognise duplicates by.</summary>
    public static Row Settled(Row row) => row with { Wanted = None, Held = False, Answered = True, Joined = False };
}
