using System.Numerics;

namespace Manet.Smt.Designed;

/// <summary>
/// A range for each field of the summaries and advertisements that the rules can make, such as a metric from 0 to its
/// infinity. The ranges are guessed here, and then proved like any other goal.
/// </summary>
internal sealed class FieldRanges
{
    /// <summary>
    /// How far one step may pass the limit. Rules that leap further would break the assumption at once.
    /// </summary>
    public const int Slack = 1 << 20;

    private const string NoLeap = "no-overflow";

    private readonly Interval?[] summary;
    private readonly Interval?[] advertisement;
    private readonly RuleFormulas rules;

    /// <summary>Starts with empty ranges, and widens one to a constant of the code whenever a rule leaves it.</summary>
    /// <param name="rules">The rules, which the solver has been given.</param>
    /// <param name="isLimited">Whether it is assumed that no field of 32 bits or more gets near overflow.</param>
    /// <param name="solver">Finds the values that leave a range.</param>
    public FieldRanges(RuleFormulas rules, bool isLimited, Solver solver)
    {
        this.rules = rules;
        IsLimited = isLimited;
        summary = new Interval?[Leaf.AllOf(rules.Kept).Length];
        advertisement = new Interval?[Leaf.AllOf(rules.Heard).Length];
        (RuleCall Call, Interval?[] Ranges, Func<Term> When)[] results =
        [
            (rules.Originate, advertisement, () => IsWithinLimit(rules.Originate.Result)),
            (rules.Extend, advertisement, () => Arguments.Formula & rules.IsNextHop),
            (rules.AfterAdvertising, summary, () => Arguments.Formula & rules.IsNextHop),
            (rules.AfterHearing, summary, () => Arguments.Formula),
            (rules.AfterLosing, summary, () => Arguments.Formula),
        ];
        bool hasWidened = true;
        while (hasWidened)
        {
            hasWidened = false;
            foreach (var (call, ranges, when) in results)
            {
                var escapes = Term.All(when(), call.Translation.Returns, !Holds(ranges, call.Result));
                hasWidened |= solver.Finds(escapes, () => Widen(ranges, call.Result, solver));
            }
        }
    }

    public bool IsLimited { get; }

    /// <summary>What is known of the summary and the advertisement that a rule is given.</summary>
    public Clause Arguments =>
        new(
            "ranges",
            "the arguments' fields are in their ranges",
            Term.All(
                Holds(summary, rules.Kept),
                Holds(advertisement, rules.Heard),
                IsWithinLimit(rules.Kept),
                IsWithinLimit(rules.Heard)
            )
        );

    public IEnumerable<string> Assumptions =>
        IsLimited
            ? from leaf in Leaf.AllOf(rules.Kept).Concat(Leaf.AllOf(rules.Heard))
            where HasLimit(leaf)
            group leaf.Name by leaf.Size.Bits into names
            select $"no overflow: {string.Join(" and ", names.Distinct())} never "
                + $"{(names.Distinct().Count() > 1 ? "get" : "gets")} further from zero than 2^{names.Key - 2}"
            : [];

    public static bool IsAboutLimit(Clause goal) => goal.Name == NoLeap;

    public Clause OfSummary(Value value) => InRange(summary, value);

    public Clause OfAdvertisement(Value value) => InRange(advertisement, value);

    public Clause Creeps(Value value) => new(NoLeap, "no field leaps towards overflow", IsWithinLimit(value, Slack));

    public Term IsWithinLimit(Value value, int slack = 0) =>
        Term.All(
            from leaf in Leaf.AllOf(value)
            where IsLimited && HasLimit(leaf)
            let limit = (leaf.Size.Modulus / 4) + slack
            select leaf.IsPresent.Implies(leaf.Term.Within(Integer.Literal(-limit), Integer.Literal(limit)))
        );

    private static bool HasLimit(Leaf leaf) => leaf is { IsQuantity: true, Size.Bits: >= 32 };

    private static Clause InRange(Interval?[] ranges, Value value) =>
        new("in-range", "the result's fields are in their ranges", Holds(ranges, value));

    private static Term Holds(Interval?[] ranges, Value value) =>
        Term.All(
            Leaf.AllOf(value)
                .Zip(ranges, (leaf, range) =>
                    range is null ? !leaf.IsPresent : leaf.IsPresent.Implies(range.Has(leaf.Term))
                )
        );

    private void Widen(Interval?[] ranges, Value value, Solver solver)
    {
        foreach (var (at, leaf) in Leaf.AllOf(value).Index().Where(found => solver.IsTrue(found.Item.IsPresent)))
        {
            var seen = solver.NumberOf(leaf.Term);
            BigInteger[] stops =
            [
                leaf.Size.Least,
                leaf.Size.Most,
                .. from constant in rules.Translator.Constants.Append(0).Append(1)
                where !leaf.IsSequenceNumber
                from near in (BigInteger[])[constant - 1, constant, constant + 1]
                select near,
            ];
            ranges[at] = new(
                stops.Where(stop => stop <= BigInteger.Min(seen, ranges[at]?.Least ?? seen)).Max(),
                stops.Where(stop => stop >= BigInteger.Max(seen, ranges[at]?.Most ?? seen)).Min()
            );
        }
    }

    private sealed record Interval(BigInteger Least, BigInteger Most)
    {
        public Term Has(Term term) => term.Within(Integer.Literal(Least), Integer.Literal(Most));
    }
}
