using System.Numerics;

namespace Manet.Smt.Designed;

/// <summary>
/// What each of a designer's methods must do for <see cref="OwnedRuleTable"/> to take only the steps of
/// <see cref="LoopFreedom"/>. Hearing is <c>learn</c> and <c>improve</c>, advertising is <c>improve</c> and
/// <c>send</c>, and collection is <c>forget</c>. No summary is ever held without a timer, and no packet prolongs a
/// route.
/// </summary>
/// <param name="rules">The methods.</param>
/// <param name="ranges">What is known of their arguments.</param>
/// <param name="ranking">The order.</param>
/// <param name="window">Where the window of each of a rank's leaves starts.</param>
internal sealed class RuleObligations(RuleFormulas rules, FieldRanges ranges, Ranking ranking, Func<int, Term> window)
{
    /// <summary>The most by which one step may raise a sequence number. The window leaves room for it.</summary>
    public const int Stride = 16;

    private readonly Rank kept = ranking.OfSummary(rules.Kept);
    private readonly Rank heard = ranking.OfAdvertisement(rules.Heard);

    public Ranking Ranking => ranking;

    public IEnumerable<string> Assumptions =>
        [
            .. from number in kept.Leaves
            where number.IsSequenceNumber
            select $"{number.Name} wraps around at {number.Size.Bits} bits, and its values for one destination at one "
                + $"moment, the destination's own included, lie within {Width(number, Stride)} of each other",
            .. ranges.Assumptions,
        ];

    /// <summary>That the ranking is a strict order, and that equal values are the same.</summary>
    public IEnumerable<RuleObligation> OfTypes()
    {
        int earlier = ranking.Calls.Count;
        Rank[] ranks = [.. "xyz".Select(name => ranking.Any(rules.Unknowns, $"{name}"))];
        var strict = ranking.Order.IsStrict(ranks[0], ranks[1], ranks[2]);
        RuleCall[] comparisons = [.. ranking.Calls.Skip(earlier)];
        yield return new("order", "three ranks are compared", [InWindow(spare: 0, ranks)], comparisons, [strict]);
        yield return new(
            "Equals",
            "the table compares two values",
            [],
            rules.Equalities,
            [.. rules.Equalities.Select(IsExact)]
        );
    }

    /// <param name="isStrict">False lets a next hop tie with the summary, as it may under part of a ranking.</param>
    public IEnumerable<RuleObligation> OfMethods(bool isStrict = true)
    {
        Clause[] premises = [ranges.Arguments, InWindow(Stride, kept, heard)];
        Clause[] usable = [.. premises, new("next-hop", "the neighbour is permitted and of use", rules.IsNextHop)];
        var order = ranking.Order;
        var nextHop = order.NextHopBetter(heard, kept);
        var sent = ranking.OfAdvertisement(rules.Sent);
        return
        [
            Originating(),
            new(
                "Permits",
                "a node judges a neighbour's advertisement",
                premises,
                [rules.Permits, rules.Extend, .. heard.Calls],
                [(isStrict ? nextHop : nextHop with { Formula = !order.Better(kept, heard) }).If(rules.IsNextHop)]
            ),
            new(
                "Extend",
                "a node advertises a route through a next hop",
                usable,
                [rules.Extend, rules.AfterAdvertising],
                [
                    order.Backed(sent, ranking.OfSummary(rules.AfterAdvertising.Result)),
                    InWindow(spare: 0, sent),
                    ranges.OfAdvertisement(rules.Sent),
                    ranges.Creeps(rules.Sent),
                ]
            ),
            Keeping(rules.AfterHearing, "a node hears an advertisement", premises),
            Keeping(rules.AfterAdvertising, "a node has advertised a route", usable),
            Keeping(rules.AfterLosing, "a node loses its last next hop", premises),
        ];
    }

    private static BigInteger Width(Leaf number, int spare) => (number.Size.Modulus / 2) - 1 - spare;

    private static Clause IsExact(RuleCall equality, int index) =>
        new(
            index == 0 ? "same-summary" : "same-advertisement",
            "values that are equal have the same fields",
            equality.IsTrue.Implies(
                Term.All(
                    Leaf.AllOf(equality.Arguments[0])
                        .Zip(Leaf.AllOf(equality.Arguments[1]), (one, other) =>
                            one.IsPresent.Is(other.IsPresent) & one.Term.Is(other.Term)
                        )
                )
            )
        );

    private RuleObligation Originating()
    {
        var own = rules.Originate.Result;
        var numbers = ranking
            .OfAdvertisement(own)
            .Leaves.Zip(ranking.OfAdvertisement(rules.OriginateNext.Result).Leaves);
        var strides =
            from pair in numbers
            where pair.First.IsSequenceNumber
            select (pair.First.IsPresent & pair.Second.IsPresent).Implies(
                Ranking.Ahead(pair.Second, pair.First.Term) <= Stride
            );
        return new(
            "Originate",
            "the destination advertises itself",
            [],
            [rules.Originate, rules.OriginateNext],
            [
                new("window", $"the next own number is at most {Stride} ahead", Term.All(strides)),
                ranges.OfAdvertisement(own).If(ranges.IsWithinLimit(own)),
                ranges.Creeps(own).If(rules.OwnNumber.Term <= FieldRanges.Slack),
            ]
        );
    }

    private RuleObligation Keeping(RuleCall call, string meaning, Clause[] premises)
    {
        var after = ranking.OfSummary(call.Result);
        return new(
            call.Method,
            meaning,
            premises,
            [call],
            [
                ranking.Order.NeverWorse(kept, after),
                InWindow(spare: 0, after),
                ranges.OfSummary(call.Result),
                ranges.Creeps(call.Result),
            ]
        );
    }

    private Clause InWindow(int spare, params Rank[] ranks) =>
        new(
            "window",
            $"the sequence numbers lie in one window, which no rule passes by more than {Stride}",
            Term.All(
                from rank in ranks
                from number in rank.Leaves.Index()
                where number.Item.IsSequenceNumber
                let start = window(number.Index)
                let most = Integer.Literal(number.Item.Size.Most)
                let fits = Ranking.Ahead(number.Item, start) <= Integer.Literal(Width(number.Item, spare))
                select start.Within(0, most)
                    & (rank.Exists & number.Item.IsPresent).Implies(number.Item.Term.Within(0, most) & fits)
            )
        );
}

/// <summary>Under the premises, each of the calls returns and the goals are true.</summary>
internal sealed record RuleObligation(
    string Name,
    string Meaning,
    IReadOnlyList<Clause> Premises,
    IReadOnlyList<RuleCall> Calls,
    IReadOnlyList<Clause> Goals
)
{
    public Term Given => Term.All(Premises.Select(premise => premise.Formula));

    public Term IsBroken => Given & !Term.All(Goals.Select(goal => goal.Formula));

    public IEnumerable<Obstacle> Obstacles => Calls.SelectMany(call => call.Translation.Obstacles);

    /// <summary>To be asked for once every term is made, since it holds their definitions.</summary>
    public Obligation Over(RuleFormulas rules) =>
        new(
            new(Name, Meaning, Term.True, []),
            [.. rules.Unknowns.Fields],
            [.. rules.Typed, .. Premises],
            [new("returns", "the methods return", Term.All(Calls.Select(call => call.Translation.Returns))), .. Goals]
        )
        {
            Definitions = rules.Definitions,
            Counterexample = new([.. Wishes(rules)], solver => Calls.Select(call => call.Show(solver))),
        };

    private IEnumerable<Term> Wishes(RuleFormulas rules)
    {
        var leaves = Calls.SelectMany(call => call.Arguments).OfType<Struct>().Distinct().SelectMany(Leaf.AllOf);
        return
        [
            Leaf.Exists(rules.Kept),
            .. leaves.SelectMany(leaf => (Term[])[leaf.Term.Within(0, 99), leaf.Term.Within(1, 3)]),
            rules.Cost.Term.Is(1),
        ];
    }
}
