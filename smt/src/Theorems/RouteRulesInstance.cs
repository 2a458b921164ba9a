using static Manet.Smt.Vocabulary;

namespace Manet.Smt;

/// <summary>
/// The rules of a <see cref="RouteTable"/> as an instance of the theorem. An entry is the node's summary. While it is
/// valid the node is holding it, and it is also a route, on which the next hop has claimed one hop less. The rules
/// below are those that <see cref="StepAudit"/> admits, and their clocks those of <see cref="TimerAudit"/>.
/// </summary>
internal sealed class RouteRulesInstance(RouteReading reading, TimerValues? timers, bool isOwned = false)
    : Instance(timers)
{
    /// <summary>How far apart the numbers in use may be. One is left over for the step's own increment.</summary>
    public const long Window = int.MaxValue - 1;

    private const string KeepsToRules =
        "the protocol changes and advertises routes only by the route rules, "
        + "and forwards packets only by its table, as it did in the audited runs";

    private static readonly Field Exists = new("stored", Bool);
    private static readonly Field Valid = new("valid", Bool);
    private static readonly Field Numbered = new("numbered", Bool);
    private static readonly Field Confirmed = new("confirmed", Bool);
    private static readonly Field Number = new("number", Int);
    private static readonly Field Hops = new("hops", Int);
    private static readonly Field Next = new("next", Node);
    private static readonly Field HeardNumber = new("heard-number", Int);
    private static readonly Field HeardHops = new("heard-hops", Int);
    private static readonly Field HeardFrom = new("heard-from", Node);
    private static readonly Field WindowStart = new("window-start", Int);

    private static readonly Field[] LocalFields =
    [
        Exists,
        Valid,
        Numbered,
        Confirmed,
        Number,
        Hops,
        Next,
        HeardNumber,
        HeardHops,
        HeardFrom,
        WindowStart,
        new(Destination.Text, Node),
    ];

    private static readonly RankOrder<Rank> Ranks = new(
        (one, another) =>
            one.Numbered
            & Term.Any(
                !another.Numbered,
                Symbolic.Newer(one.Number, another.Number),
                one.Number.Is(another.Number) & Symbolic.Fewer(one.Hops, another.Hops)
            )
    );

    public override string Order =>
        "any number beats none, then the newer number, then fewer hops"
        + (InvalidIsLongest ? "; an invalid entry is infinitely long" : "");

    protected override IEnumerable<string> OwnAssumptions =>
        [
            "sequence numbers wrap around at 32 bits, and those in use for one destination at one moment "
                + $"lie within {Window} (2^31 - 2) of each other",
            "no hop count reaches 2^31 - 1",
            .. Timers is null
                ? []
                : (string[])["the protocol keeps its timers as its timing states, as it did in the audited runs"],
            .. isOwned ? [] : (string[])[KeepsToRules],
        ];

    protected override IEnumerable<Obligation> LocalObligations =>
        [
            Ordering(),
            new(new("empty", "a node has no entry", Term.True, []), LocalFields, [], [WellFormed(Formulas.Absent)]),
            .. Enum.GetValues<Rule>().Select(Applying),
            Sending(
                "advertise",
                "a node advertises its entry",
                Formulas.CanAdvertise(Before),
                Formulas.Advertise(Before)
            ),
            Sending(
                "relay",
                "a node passes on what it heard",
                Formulas.CanRelay(reading, Before, Taken),
                Formulas.Relay(Taken)
            ),
            Sending(
                "restate",
                "a node passes on a number with its own distance",
                Formulas.CanRestate(Before, Taken),
                Formulas.Restate(Before, Taken)
            ),
            Local(
                new("own-number", "the destination raises its number and advertises itself", Numbered, []),
                Sendable(Formulas.AdvertiseSelf(Formulas.RaiseOwn(Number, HeardNumber)))
            ),
        ];

    private static Entry Before => EntryIn(State.Before);

    private static AdvertisedDistance Taken => new(HeardNumber, HeardHops);

    /// <summary>Where any route with the same number replaces an invalid one, its hops count for nothing.</summary>
    private bool InvalidIsLongest => reading.EqualNumber == EqualNumberRule.ShorterOrInvalid;

    private static Entry EntryIn(State state) =>
        new(state[Exists], state[Valid], state[Numbered], state[Confirmed], state[Number], state[Hops], state[Next]);

    private static Update[] Store(Entry entry) =>
        [
            Exists.Set(entry.Exists),
            Valid.Set(entry.Valid),
            Numbered.Set(entry.Numbered),
            Confirmed.Set(entry.Confirmed),
            Number.Set(entry.Number),
            Hops.Set(entry.Hops),
            Next.Set(entry.Next),
        ];

    private static Term Fits(Rank rank, long width) =>
        rank.Numbered.Implies(
            rank.Number.Within(0, uint.MaxValue) & (Term.Call("ahead", rank.Number, WindowStart) <= width)
        );

    private static Clause WindowHolds(long width, params Rank[] ranks) =>
        new(
            "window",
            "the numbers lie in the window",
            Term.All([((Term)WindowStart).Within(0, uint.MaxValue), .. ranks.Select(rank => Fits(rank, width))])
        );

    private static Rank RankOf(AdvertisedDistance distance) => new(Term.True, distance.Number, distance.Hops);

    private static Rank ClaimIn(Entry entry) => new(Term.True, entry.Number, entry.Hops - 1);

    private static Term IsRelayed(Entry entry) => entry.Valid & entry.Next.IsNot(Destination);

    private static Clause[] Sendable(AdvertisedDistance distance) =>
        [
            new("well-formed", "an advertisement's hop count is finite", distance.Hops >= 0),
            WindowHolds(Window + 1, RankOf(distance)),
        ];

    private static Obligation Ordering()
    {
        string[] names = ["x", "y", "z"];
        Field[][] fields =
        [
            .. names.Select(name =>
                new Field[] { new($"{name}-numbered", Bool), new($"{name}-number", Int), new($"{name}-hops", Int) }
            ),
        ];
        Rank[] ranks = [.. fields.Select(parts => new Rank(parts[0], parts[1], parts[2]))];
        return new(
            new("order", "three ranks are compared", Term.True, []),
            [WindowStart, .. fields.SelectMany(parts => parts)],
            [WindowHolds(Window + 1, ranks)],
            [Ranks.IsStrict(ranks[0], ranks[1], ranks[2])]
        );
    }

    private Rank RankOf(Entry entry) =>
        new(
            entry.Numbered,
            entry.Number,
            InvalidIsLongest ? Term.If(entry.Valid, entry.Hops, Symbolic.Infinity) : entry.Hops
        );

    private Clause WellFormed(Entry entry) =>
        new(
            "well-formed",
            "an entry's flags agree, and a valid route's hop count is finite",
            Term.All(
                (entry.Valid | entry.Numbered).Implies(entry.Exists),
                (entry.Confirmed | IsRelayed(entry)).Implies(entry.Numbered),
                (entry.Hops >= 1) | (!entry.Valid & entry.Hops.Is(Symbolic.Infinity)),
                reading.Unnumbered == UnnumberedRule.Unused ? entry.Exists.Implies(entry.Confirmed) : Term.True
            )
        );

    private Obligation Local(Step step, params Clause[] goals) =>
        new(
            step,
            LocalFields,
            [
                WellFormed(Before),
                new("heard", "an advertisement's hop count is finite", Taken.Hops >= 0),
                WindowHolds(Window, RankOf(Before), RankOf(Taken)),
            ],
            goals
        );

    private Obligation Sending(string name, string meaning, Term guard, AdvertisedDistance distance) =>
        Local(
            new(name, meaning, guard, []),
            [Ranks.Backed(RankOf(distance), RankOf(Before)), .. Sendable(distance)]
        ) with
        {
            Counterexample = EntryCounterexample.OfSending(meaning, Before, Taken, distance),
        };

    private Obligation Applying(Rule rule)
    {
        var isDirect = Destination.Is(HeardFrom);
        var (meaning, guard) = rule switch
        {
            Rule.Accept => ("a node takes an advertisement", Term.True),
            Rule.Reverse => ("a node takes the route back to a request's origin", Term.True),
            Rule.Hello => ("a node takes the destination's hello", isDirect),
            Rule.Unnumbered => ("a node hears the destination, which states no number", isDirect),
            Rule.Invalidate => ("a node invalidates its route", Term.True),
            Rule.Error => ("a node takes a route error", Term.True),
            Rule.Expire => ("a route's lifetime ends", Term.True),
            Rule.Delete => ("a node forgets an invalid entry", Term.True),
            _ => throw new ArgumentOutOfRangeException(nameof(rule), rule, "the proof has no step for this rule"),
        };
        var updates = Store(Formulas.Apply(rule, reading, Before, Taken, HeardFrom));
        var step = new Step(Spelling.Of(rule), meaning, guard, updates, rule);
        var after = EntryIn(step.After);

        // After a hold-down, this is the theorem's `forget`.
        var forgets = rule == Rule.Delete && Timers?.Timing.HoldDown is not null ? !Before.Valid : Term.False;
        var learns = rule is Rule.Accept or Rule.Reverse or Rule.Hello
            ? after.Next.Is(HeardFrom) & !Ranks.Better(ClaimIn(after), RankOf(Taken))
            : Term.False;
        var keeps = Term.All(
            Before.Valid,
            after.Next.Is(Before.Next),
            after.Number.Is(Before.Number),
            after.Hops.Is(Before.Hops)
        );
        return Local(
            step,
            Ranks.NeverWorse(RankOf(Before), RankOf(after)).If(!forgets),
            Ranks.NextHopBetter(ClaimIn(after), RankOf(after)).If(IsRelayed(after)),
            new Clause("claim-made", "a next hop is credited with no more than it claimed", learns | keeps).If(
                IsRelayed(after)
            ),
            WellFormed(after),
            WindowHolds(Window + 1, RankOf(after))
        ) with
        {
            Counterexample = EntryCounterexample.OfRule(step, Before, Taken, HeardFrom, after),
        };
    }

    private readonly record struct Rank(Term Numbered, Term Number, Term Hops);
}
