namespace Manet.Smt.Designed;

/// <summary>What a ranking compares.</summary>
/// <param name="Exists">False where a node has no summary, which is worst.</param>
/// <param name="Leaves">The fields that it reads.</param>
/// <param name="Summary">The whole summary, for a ranking that is a method.</param>
internal sealed record Rank(Term Exists, IReadOnlyList<Leaf> Leaves, Value? Summary = null)
{
    /// <summary>The calls of the designer's code that gave it.</summary>
    public IReadOnlyList<RuleCall> Calls { get; init; } = [];
}

/// <summary>One order over a designer's summaries and advertisements.</summary>
internal abstract class Ranking
{
    public abstract string Text { get; }

    /// <summary>The calls that it has made of the designer's code.</summary>
    public List<RuleCall> Calls { get; } = [];

    public RankOrder<Rank> Order => new((one, another) => one.Exists & (!another.Exists | Beats(one, another)));

    /// <summary>How far a number is ahead of another, round the circle.</summary>
    public static Term Ahead(Leaf number, Term other) =>
        Term.If(number.Term < other, number.Term - other + Integer.Literal(number.Size.Modulus), number.Term - other);

    /// <summary>The rank of a summary that may be null.</summary>
    public abstract Rank OfSummary(Value summary);

    public abstract Rank OfAdvertisement(Value advertisement);

    public abstract Rank Any(Unknowns unknowns, string name);

    protected abstract Term Beats(Rank one, Rank another);
}

/// <summary>The ranking that rules state with <see cref="IRanking{TSummary, TAdvertisement}"/>.</summary>
internal sealed class StatedRanking(RuleFormulas rules, Type stated) : Ranking
{
    public override string Text => $"as {rules.Rules.GetType().Name}.IsBetter states";

    public static StatedRanking? Of(RuleFormulas rules) =>
        typeof(IRanking<,>).MakeGenericType(rules.Rules.SummaryType, rules.Rules.AdvertisementType) is var type
        && type.IsInstanceOfType(rules.Rules)
            ? new(rules, type)
            : null;

    public override Rank OfSummary(Value summary) => RankOf(Leaf.Exists(summary), summary.AsStruct.Fields[1]);

    public override Rank OfAdvertisement(Value advertisement)
    {
        var call = Call("AsSummary", advertisement);
        return RankOf(Term.True, call.Result) with { Calls = [call] };
    }

    public override Rank Any(Unknowns unknowns, string name) => OfSummary(unknowns.Of(rules.Kept.AsStruct.Type, name));

    protected override Term Beats(Rank one, Rank another) => Call("IsBetter", one.Summary!, another.Summary!).IsTrue;

    private static Rank RankOf(Term exists, Value summary) => new(exists, Leaf.AllOf(summary), summary);

    private RuleCall Call(string method, params Value[] arguments)
    {
        Calls.Add(rules.Call(stated, method, arguments));
        return Calls[^1];
    }
}
