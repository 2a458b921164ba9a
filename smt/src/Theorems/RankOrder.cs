namespace Manet.Smt;

/// <summary>
/// An order on ranks, and the conditions that are stated with it. <see cref="LoopFreedom"/> assumes them of an unknown
/// order, and each <see cref="Instance"/> proves them of its own.
/// </summary>
/// <param name="Better">Whether the first rank is strictly better than the second.</param>
internal sealed record RankOrder<TRank>(Func<TRank, TRank, Term> Better)
{
    public Clause IsStrict(TRank x, TRank y, TRank z) =>
        new(
            "strict",
            "no two ranks are better than each other, and if x beats z then x beats y or y beats z",
            !(Better(x, y) & Better(y, x)) & Better(x, z).Implies(Better(x, y) | Better(y, z))
        );

    public Clause NeverWorse(TRank before, TRank after) =>
        new("never-worse", "no rule makes a node's summary worse", !Better(before, after));

    public Clause Backed(TRank claim, TRank summary) =>
        new("advertisement-backed", "what a node sends is no better than its summary", !Better(claim, summary));

    public Clause NextHopBetter(TRank claim, TRank summary) =>
        new("next-hop-better", "a next hop's claim is strictly better than the node's summary", Better(claim, summary));
}
