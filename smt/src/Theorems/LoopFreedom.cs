using static Manet.Smt.Vocabulary;

namespace Manet.Smt;

/// <summary>
/// The theorem that any sequence of the route rules keeps valid next hops acyclic. Its steps are those that
/// <see cref="StepAudit"/> admits.
/// </summary>
internal class LoopFreedom(RouteReading reading)
{
    /// <summary>How far apart the numbers in use may be. One is left over for the step's own increment.</summary>
    public const long Window = int.MaxValue - 1;

    protected static State Before => State.Before;

    public virtual string Scope => "for any number of nodes, any topology and any forwarding or aggregation policy";

    public virtual IEnumerable<string> Assumptions =>
        [
            "no node reboots",
            .. CommonAssumptions,
            "nothing about timers, links or who forwards what: "
                + "messages may be lost, repeated, reordered and delayed at will",
        ];

    public virtual IReadOnlyList<Obligation> Obligations =>
        [
            new(
                new Step("base", "no node has an entry and nothing is in flight", Initially, []),
                AllFields,
                [.. Givens],
                [.. Invariant(Before)]
            ),
            .. Steps.Select(step => new Obligation(
                step,
                AllFields,
                [.. Givens, .. Invariant(Before)],
                [.. Invariant(step.After), .. Progress(step)]
            )),
            new(
                new Step("acyclicity", "the invariant leaves no room for a cycle", Term.True, []),
                AllFields,
                [.. Givens, .. Invariant(Before)],
                [.. Acyclicity]
            ),
        ];

    protected static IEnumerable<string> CommonAssumptions =>
        [
            "sequence numbers wrap around at 32 bits, and those in use for one destination at one moment "
                + $"lie within {Window} (2^31 - 2) of each other",
            "no hop count reaches 2^31 - 1",
            "every node runs this protocol, and no message is forged or corrupted",
            "the protocol changes and advertises routes only by the route rules, "
                + "and forwards packets only by its table, as it did in the audited runs",
        ];

    protected virtual IReadOnlyList<Field> AllFields => Fields;

    protected virtual Term Initially =>
        Term.ForAll("n", Node, node => Same(Before.EntryOf(node), Formulas.Absent))
        & Before.EveryAdvert(_ => Term.False);

    /// <summary>What is assumed of every state, and not proved.</summary>
    protected virtual IEnumerable<Clause> Givens =>
        [
            new(
                "window",
                "the numbers in use lie in one window, which may be anywhere and may move between steps",
                Term.All(
                    WindowStart.Within(0, uint.MaxValue),
                    InWindow(AnyNumber),
                    InWindow(OwnNumber),
                    EveryRouter(node => Before[Numbered, node].Implies(InWindow(Before[Number, node]))),
                    Before.EveryAdvert(advert => InWindow(Before[StatedNumber, advert]))
                )
            ),
        ];

    protected virtual IEnumerable<Step> Steps
    {
        get
        {
            var entry = Before.EntryOf(Actor);
            var heard = Before.DistanceOf(Heard);
            var byDestination = Actor.Is(Destination);
            return
            [
                .. Enum.GetValues<Rule>().Select(Applying),
                Sending(
                    "advertise",
                    "a node advertises its entry",
                    !byDestination & Formulas.CanAdvertise(entry),
                    Formulas.Advertise(entry)
                ),
                Sending(
                    "relay",
                    "a node passes on what it heard",
                    !byDestination & Before[InFlight, Heard] & Formulas.CanRelay(reading, entry, heard),
                    Formulas.Relay(heard)
                ),
                Sending(
                    "restate",
                    "a node passes on a number with its own distance",
                    !byDestination & Before[InFlight, Heard] & Formulas.CanRestate(entry, heard),
                    Formulas.Restate(entry, heard)
                ),
                Sending(
                    "own-number",
                    "the destination raises its number and advertises itself",
                    byDestination,
                    Formulas.AdvertiseSelf(Formulas.RaiseOwn(OwnNumber, AnyNumber))
                ),
                Sending(
                    "destination",
                    "the destination advertises any number at any distance",
                    byDestination & (AnyHops >= 0),
                    new(AnyNumber, AnyHops)
                ),
                new(
                    "lose",
                    "an advertisement leaves the network",
                    Before[InFlight, Heard],
                    [InFlight.Set(Heard, Term.False)]
                ),
            ];
        }
    }

    /// <summary>
    /// Induction along a path of valid routes: each node on it is better than the first, so the first is not met again.
    /// </summary>
    private IEnumerable<Clause> Acyclicity =>
        [
            new(
                "first-hop",
                "a next hop that has a valid route is better",
                Before.EveryRelayedRoute((node, next) => Before[Valid, next].Implies(Better(Before, next, node)))
            ),
            new(
                "further-hop",
                "what a node is better than, its next hop is better than",
                EveryRouter(
                    first =>
                        Before.EveryRelayedRoute(
                            (node, next) =>
                                (Before[Valid, next] & Better(Before, node, first)).Implies(Better(Before, next, first))
                        ),
                    "first"
                )
            ),
            new("no-return", "no node is better than itself", EveryRouter(node => !Better(Before, node, node))),
        ];

    protected virtual IEnumerable<Clause> Invariant(State state) =>
        [
            new(
                "next-hop-better",
                "a valid route's next hop is the destination or has a strictly better entry",
                state.EveryRelayedRoute((node, next) => IsExcused(state, next) | Better(state, next, node))
            ),
            new(
                "advertisement-backed",
                "no advertisement in flight is better than its sender's entry",
                state.EveryRoutersAdvert(
                    (advert, sender) =>
                        IsExcused(state, sender)
                        | !Better(RankOf(state.DistanceOf(advert)), RankOf(state.EntryOf(sender)))
                )
            ),
            new(
                "well-formed",
                "flags agree, and the hop counts of valid routes and advertisements are finite",
                EveryRouter(node => IsWellFormed(state.EntryOf(node)))
                    & state.EveryAdvert(advert => state[StatedHops, advert] >= 0)
            ),
        ];

    /// <summary>What a step must do besides keeping the invariant.</summary>
    protected virtual IEnumerable<Clause> Progress(Step step) =>
        [
            new(
                "never-worse",
                "a node's entry never gets worse",
                EveryRouter(node => !Better(RankOf(Before.EntryOf(node)), RankOf(step.After.EntryOf(node))))
            ),
        ];

    /// <summary>Whether a node need not stand behind what it once advertised.</summary>
    protected virtual Term IsExcused(State state, Term node) => Term.False;

    private static Term InWindow(Term number) =>
        number.Within(0, uint.MaxValue) & (Term.Call("ahead", number, WindowStart) <= Window);

    private static Step Sending(string name, string meaning, Term guard, AdvertisedDistance distance) =>
        new(
            name,
            meaning,
            guard & !Before[InFlight, Sent],
            [
                InFlight.Set(Sent, Term.True),
                Sender.Set(Sent, Actor),
                StatedNumber.Set(Sent, distance.Number),
                StatedHops.Set(Sent, distance.Hops),
            ]
        );

    /// <summary>Any number beats none; then the newer number; then fewer hops.</summary>
    private static Term Better(Rank one, Rank another) =>
        one.Numbered
        & Term.Any(
            !another.Numbered,
            Symbolic.Newer(one.Number, another.Number),
            one.Number.Is(another.Number) & Symbolic.Fewer(one.Hops, another.Hops)
        );

    private static Rank RankOf(AdvertisedDistance distance) => new(Term.True, distance.Number, distance.Hops);

    private Step Applying(Rule rule)
    {
        var arrives = Before[InFlight, Heard];
        var sender = Before[Sender, Heard];
        var heard = Before.DistanceOf(Heard);
        var reported = new AdvertisedDistance(AnyNumber, Symbolic.Infinity);
        var (meaning, guard, distance, from) = rule switch
        {
            Rule.Accept => ("a node takes an advertisement", arrives, heard, sender),
            Rule.Reverse => ("a node takes the route back to a request's origin", arrives, heard, sender),
            Rule.Hello => (
                "a node takes the destination's hello",
                arrives & sender.Is(Destination),
                heard,
                Destination
            ),
            Rule.Unnumbered => (
                "a node hears the destination, which states no number",
                Term.True,
                reported,
                Destination
            ),
            Rule.Invalidate => ("a node invalidates its route", Term.True, reported, Destination),
            Rule.Error => ("a node takes a route error", Term.True, reported, Destination),
            Rule.Expire => ("a route's lifetime ends", Term.True, reported, Destination),
            Rule.Delete => ("a node forgets an invalid entry", Term.True, reported, Destination),
            _ => throw new ArgumentOutOfRangeException(nameof(rule), rule, "the proof has no step for this rule"),
        };
        return new(
            Spelling.Of(rule),
            meaning,
            guard,
            Store(Actor, Formulas.Apply(rule, reading, Before.EntryOf(Actor), distance, from)),
            rule
        );
    }

    private Term Better(State state, Term one, Term another) =>
        Better(RankOf(state.EntryOf(one)), RankOf(state.EntryOf(another)));

    /// <summary>
    /// Where any route with the same number replaces an invalid one, the invalid one's hops count for nothing.
    /// </summary>
    private Rank RankOf(Entry entry) =>
        new(
            entry.Numbered,
            entry.Number,
            reading.EqualNumber == EqualNumberRule.ShorterOrInvalid
                ? Term.If(entry.Valid, entry.Hops, Symbolic.Infinity)
                : entry.Hops
        );

    private Term IsWellFormed(Entry entry) =>
        Term.All(
            (entry.Valid | entry.Numbered).Implies(entry.Exists),
            entry.Confirmed.Implies(entry.Numbered),
            (entry.Hops >= 1) | (!entry.Valid & entry.Hops.Is(Symbolic.Infinity)),
            reading.Unnumbered == UnnumberedRule.Unused ? entry.Exists.Implies(entry.Confirmed) : Term.True
        );

    private readonly record struct Rank(Term Numbered, Term Number, Term Hops);
}
