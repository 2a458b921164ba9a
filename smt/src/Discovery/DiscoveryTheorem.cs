using static Manet.Smt.Discovery.PendingFields;

namespace Manet.Smt.Discovery;

/// <summary>
/// In an undisturbed network at rest, every requester that is connected to its destination has a route. Fix the
/// destination: a step for another one is a <see cref="DiscoveryStep.Learn"/> for this.
/// </summary>
internal sealed class DiscoveryTheorem(PendingReading reading)
{
    public const string Scope =
        "at rest every requester has a route, in any connected, static, lossless network: for any number of nodes, "
        + "requesters, destinations and retries, and any order of delivery";

    private static readonly PendingState Before = new();
    private static readonly DiscoveryInvariant Invariant = new(Before);

    private static readonly Clause TwoWay = new(
        "two-way",
        "links join two nodes, and work both ways",
        Every((one, another) => Before[Link, one, another].Implies(Before[Link, another, one] & one.IsNot(another)))
    );

    private static readonly Clause AtRest = new(
        "at-rest",
        "no request, join or reply is in flight",
        Every((from, to, origin) => !Before[Asking, from, to, origin] & !Before[Join, from, to, origin])
            & Every((from, to) => !Invariant.IsReplying(from, to))
    );

    public static IReadOnlyList<string> Assumptions =>
        [
            "links work both ways and do not change, and no message is lost or forged",
            "the network starts with empty tables, no node reboots, and no route or pending entry runs out; so no "
                + "request ever asks for a sequence number, which is proved",
            "all nodes run the same protocol, and none makes 2^31 requests",
            "the network comes to rest, which is the property 'terminates' and is not proved",
        ];

    /// <summary>The state in which a network starts.</summary>
    public static Term Start =>
        Term.All(
            AtRest.Formula,
            !Before[NumberAsked],
            Every(node => Before[Routed, node].Is(node.Is(Destination))),
            Every((node, origin) => Term.All(new[] { Has, Joined, Wants }.Select(flag => !Before[flag, node, origin]))),
            Every((node, other, origin) => !Before[Follower, node, origin, other])
        );

    public DiscoveryStep Learn { get; } = DiscoveryStep.Learn(reading);

    public DiscoveryStep Ask { get; } = DiscoveryStep.Ask(reading);

    public DiscoveryStep OnRequest { get; } = DiscoveryStep.OnRequest(reading);

    public DiscoveryStep OnReply { get; } = DiscoveryStep.OnReply(reading);

    public DiscoveryStep OnJoin { get; } = DiscoveryStep.OnJoin(reading);

    public IReadOnlyList<DiscoveryStep> Steps => [Learn, Ask, OnRequest, OnReply, OnJoin];

    public IReadOnlyList<Obligation> Obligations =>
        [
            Demand("base", "the network starts with empty tables", Start, [TwoWay], Invariant.Clauses),
            .. Steps.Select(Keeps),
            ReachesOrigin("answer-path", Answered),
            ReachesOrigin("join-path", Joined),
            Closure,
            Conclusion,
        ];

    /// <summary>Three nodes in a line, on which the far one's request may have come some way.</summary>
    private static string SmallWorld
    {
        get
        {
            Term near = new("near");
            Term far = new("far");
            Term[] nodes = [Destination, near, far];
            var line = Term.All(
                Term.Call("distinct", nodes),
                Every(node => Term.Any(nodes.Select(node.Is))),
                Before[Link, Destination, near] & Before[Link, near, far],
                Origin.Is(far)
            );
            var tuples = Every(
                (node, origin) =>
                    Term.All(
                        Before[Has, node, origin].Implies(origin.Is(far)),
                        Before[Id, node, origin].Is(1),
                        Before[Depth, node, origin].Is(Term.If(node.Is(far), 0, Term.If(node.Is(near), 1, 2))),
                        Before[Precursor, node, origin].Is(Term.If(node.Is(Destination), near, far))
                    )
            );
            return $"(declare-const {near} {Node})\n(declare-const {far} {Node})\n(assert {line & tuples})";
        }
    }

    /// <summary>The nodes that wait include all their neighbours, and not the destination.</summary>
    private static Obligation Closure =>
        Lemma(
            "closure",
            "a node that has sent a request on has a neighbour",
            Before[Has, Actor, Origin] & Before[Link, Actor, Sender],
            [OriginHasToo(Answered), OriginHasToo(Joined)],
            new("closed", "if it waits, so does the neighbour", Waits(Actor).Implies(Waits(Sender))),
            new("open-end", "the destination does not wait", !Waits(Destination))
        );

    /// <summary>The premise follows from the closure, by induction along a path to the destination.</summary>
    private static Obligation Conclusion =>
        Lemma(
            "discovery",
            "a node has asked for a route",
            Before[Has, Actor, Actor],
            [new("connected", "it is connected to the destination, and so does not wait", !Waits(Actor))],
            new Clause(
                "served",
                "it has a route, through a neighbour",
                Before[Routed, Actor] & (Actor.Is(Destination) | Before[Link, Actor, Before[NextHop, Actor]])
            )
        );

    /// <summary>Whether a node has sent on a request whose origin has had no answer.</summary>
    private static Term Waits(Term node) =>
        Some(origin => Invariant.IsSent(node, origin) & Invariant.IsSent(origin, origin));

    private static Term PassesBack(Field flag, Term node, Term origin) =>
        (Before[Has, node, origin] & Before[flag, node, origin]).Implies(Before[flag, origin, origin]);

    private static Clause OriginHasToo(Field flag) =>
        new(
            $"origin-{flag.Name}",
            $"if any tuple is {flag.Name}, so is its origin's own",
            Every((node, origin) => PassesBack(flag, node, origin))
        );

    /// <summary>The step of an induction over nearer tuples, which gives <see cref="OriginHasToo"/>.</summary>
    private static Obligation ReachesOrigin(string name, Field flag)
    {
        var precursor = Before[Precursor, Actor, Origin];
        var hypothesis = Invariant.IsNearer(precursor, Actor, Origin).Implies(PassesBack(flag, precursor, Origin));
        return Lemma(
            name,
            "a node has a tuple",
            Before[Has, Actor, Origin],
            [new("hypothesis", "the goal is true of its precursor's tuple, if that is nearer", hypothesis)],
            OriginHasToo(flag) with
            {
                Formula = PassesBack(flag, Actor, Origin),
            }
        );
    }

    private static Obligation Keeps(DiscoveryStep step) =>
        Demand(
            step.Name,
            step.Meaning,
            step.Guard,
            [TwoWay, .. Invariant.Clauses],
            [
                .. new DiscoveryInvariant(step.After, isGoal: true).Clauses,
                new("never-reissues", "no node has to ask again for its followers", !step.Reissues),
                new(
                    "requester-kept",
                    "a node that has asked keeps its own tuple",
                    Before[Has, Actor, Actor].Implies(step.After[Has, Actor, Actor])
                ),
            ]
        ) with
        {
            Definitions = step.After.Definitions,
        };

    private static Obligation Lemma(string name, string meaning, Term guard, Clause[] known, params Clause[] goals) =>
        Demand(name, meaning, guard, [TwoWay, .. Invariant.Clauses, AtRest, .. known], goals);

    private static Obligation Demand(
        string name,
        string meaning,
        Term guard,
        IReadOnlyList<Clause> premises,
        IReadOnlyList<Clause> goals
    ) =>
        new(new(name, meaning, guard, []), [.. OfNetwork, .. OfStep, .. DiscoveryInvariant.AnyNodes], premises, goals)
        {
            SmallWorld = SmallWorld,
        };
}
