using static Manet.Smt.ClockFields;
using static Manet.Smt.Vocabulary;

namespace Manet.Smt;

/// <summary>
/// The theorem: under any strict order on ranks, next hops never form a cycle. A node stands behind what it has
/// claimed, and forgets only when nothing rests on its claims any more. An <see cref="Instance"/> shows that each of
/// its rules is a sequence of these steps. A network with no timers is one in which time stands still.
/// </summary>
internal static class LoopFreedom
{
    private static readonly RankOrder<Term> Order = new((one, another) => Term.Call(IsBetter.Name, one, another));

    private static State Before => State.Before;

    private static Term Initially =>
        Term.All(
            Before.EveryRelayedRoute((_, _) => Term.False),
            Before.EveryRoutersAdvert((_, _) => Term.False),
            Before.EveryPacket(_ => Term.False),
            EveryRouter(node => !Before[Quiet, node])
        );

    /// <summary>What is assumed of every state, and not proved here.</summary>
    private static IEnumerable<Clause> Givens =>
        [
            new(
                "strict-order",
                "ranks in the window are strictly ordered, as each instance proves",
                EveryRank("x", x => EveryRank("y", y => EveryRank("z", z => Order.IsStrict(x, y, z).Formula)))
            ),
            new(
                "window",
                "the ranks in use lie in one window, which may be anywhere and may move between steps",
                Term.All(
                    Before[InWindow, AnyRank],
                    EveryRouter(node => Before[InWindow, Before[Summary, node]]),
                    Before.EveryRelayedRoute((route, _) => Before[InWindow, Before[Claimed, route]]),
                    Before.EveryRoutersAdvert((advert, _) => Before[InWindow, Before[Stated, advert]])
                )
            ),
            new(
                "durations",
                "none is negative, and a lifetime is no shorter than a refresh",
                Term.All(((Term)Refresh).Within(0, Lifetime), (Term)Outage >= 0, (Term)Delay >= 0)
            ),
            TimerValues.Outlasts(HoldDown),
            TimerValues.Outlasts(QuietTime),
            new(
                "punctual",
                "no route is past its lifetime, and nothing in flight is past the delay",
                Term.All(
                    Before.EveryRelayedRoute((route, _) => Now <= Before[Expires, route]),
                    Before.EveryRoutersAdvert((advert, _) => Now <= Before[AdvertisedAt, advert] + Delay),
                    Before.EveryPacket(packet => Now <= Before[ForwardedAt, packet] + Delay)
                )
            ),
        ];

    private static IEnumerable<Step> RoutingSteps
    {
        get
        {
            var isAwake = !Before[Quiet, Actor];
            var sender = Before[Sender, Heard];
            var renews = Term.All(
                Before[Kept, TheRoute],
                Before[Via, TheRoute].Is(sender),
                !Order.Better(AnyRank, Before[Claimed, TheRoute])
            );
            var isNew = !Before[InFlight, Sent];
            Update[] sending =
            [
                InFlight.Set(Sent, Term.True),
                Sender.Set(Sent, Actor),
                Stated.Set(Sent, AnyRank),
                AdvertisedAt.Set(Sent, Now),
            ];
            return
            [
                new(
                    "improve",
                    "a node's summary changes, and not for the worse",
                    Order.NeverWorse(Before[Summary, Actor], AnyRank).Formula,
                    [Summary.Set(Actor, AnyRank)]
                ),
                new(
                    "learn",
                    "a node keeps a route through an advertisement's sender for up to a lifetime, "
                        + "and credits the sender with no more than it has claimed",
                    Term.All(
                        Before[InFlight, Heard],
                        !Order.Better(AnyRank, Before[Stated, Heard]) | renews,
                        (Term)AnyTime <= (Term)Now + Lifetime
                    ),
                    [
                        Kept.Set(TheRoute, Term.True),
                        Holder.Set(TheRoute, Actor),
                        Via.Set(TheRoute, sender),
                        Claimed.Set(TheRoute, AnyRank),
                        Expires.Set(TheRoute, AnyTime),
                        Losing.Set(TheRoute, Term.False),
                    ]
                ),
                new(
                    "direct",
                    "a node keeps any route whose next hop is the destination",
                    Term.True,
                    [
                        Kept.Set(TheRoute, Term.True),
                        Holder.Set(TheRoute, Actor),
                        Via.Set(TheRoute, Destination),
                        Claimed.Set(TheRoute, AnyRank),
                    ]
                ),
                new("drop", "a node drops a route", Term.True, [Kept.Set(TheRoute, Term.False)]),
                new(
                    "send",
                    "a node sends a claim that is no better than its summary, "
                        + "and starts its hold-down again unless it is holding the summary",
                    isNew & isAwake & Order.Backed(AnyRank, Before[Summary, Actor]).Formula,
                    [.. sending, WaitUnless(Before[Holding, Actor])]
                ),
                new("destination", "the destination claims anything", isNew & Actor.Is(Destination), sending),
                new("lose", "an advertisement leaves the network", Term.True, [InFlight.Set(Heard, Term.False)]),
                new("hold", "a node holds its summary with no timer", isAwake, [Holding.Set(Actor, Term.True)]),
                new(
                    "release",
                    "a node stops holding its summary, and starts a hold-down",
                    Before[Holding, Actor],
                    [Holding.Set(Actor, Term.False), WaitUnless(Term.False)]
                ),
            ];
        }
    }

    private static IEnumerable<Step> TimedSteps =>
        [
            new("time", "time passes", AnyTime >= (Term)Now, [Now.Set(AnyTime)]),
            new(
                "forget",
                "a hold-down ends, and the node's summary becomes anything",
                !Before[Holding, Actor] & HasWaited,
                [Summary.Set(Actor, AnyRank)]
            ),
        ];

    private static IEnumerable<Step> DataSteps
    {
        get
        {
            var next = Before[Via, TheRoute];
            var expires = Before[Expires, TheRoute];
            var since = Before[LosingSince, TheRoute];
            var refreshed = (Term)Now + Refresh;
            var prolonged = Expires.Set(TheRoute, Term.If(expires > refreshed, expires, refreshed));
            return
            [
                new(
                    "forward",
                    "a node sends a packet that will arrive, which prolongs its route",
                    Before[Kept, TheRoute] & !Before[Travels, ThePacket],
                    [
                        prolonged,
                        Losing.Set(TheRoute, Term.False),
                        Travels.Set(ThePacket, Term.True),
                        Addressee.Set(ThePacket, next),
                        ForwardedAt.Set(ThePacket, Now),
                        Reminder.Set(
                            TheRoute,
                            Term.If(WillBeReminded(Before, TheRoute, next), Before[Reminder, TheRoute], ThePacket)
                        ),
                    ]
                ),
                new(
                    "forward-in-vain",
                    "a node sends a packet that is lost, which prolongs its route too",
                    Before[Kept, TheRoute] & Before[Losing, TheRoute].Implies(Now <= since + Outage),
                    [
                        prolonged,
                        Losing.Set(TheRoute, Term.True),
                        LosingSince.Set(TheRoute, Term.If(Before[Losing, TheRoute], since, Now)),
                    ]
                ),
                new(
                    "arrive",
                    "a packet arrives, and a hold-down or quiet time starts again",
                    Before[Travels, ThePacket] & Actor.Is(Before[Addressee, ThePacket]),
                    [
                        Travels.Set(ThePacket, Term.False),
                        WaitsUntil.Set(Actor, Now + Term.If(Before[Quiet, Actor], QuietTime, HoldDown)),
                    ]
                ),
            ];
        }
    }

    private static IEnumerable<Step> RebootSteps =>
        [
            new(
                "reboot",
                "a node reboots, and its summary becomes anything",
                Term.True,
                [
                    Summary.Set(Actor, AnyRank),
                    Holding.Set(Actor, Term.False),
                    Quiet.Set(Actor, Term.True),
                    WaitsUntil.Set(Actor, (Term)Now + QuietTime),
                ]
            ),
            new("wake", "a quiet time ends", Before[Quiet, Actor] & HasWaited, [Quiet.Set(Actor, Term.False)]),
        ];

    private static Term HasWaited => Now >= Before[WaitsUntil, Actor];

    /// <summary>
    /// Induction along a path of next hops: each node on it is better than the first, so the first is not met again.
    /// </summary>
    private static IEnumerable<Clause> Acyclicity =>
        [
            new("first-hop", "a next hop that forwards is better", EveryNextHop((node, next) => Outranks(next, node))),
            new(
                "further-hop",
                "what a node is better than, its next hop is better than",
                EveryRouter(first => EveryNextHop((node, next) => Outranks(node, first).Implies(Outranks(next, first))))
            ),
            new("no-return", "no node is better than itself", EveryRouter(node => !Outranks(node, node))),
        ];

    /// <summary>Up to three nodes, two advertisements, one route and two ranks.</summary>
    private static string SmallWorld =>
        """
            (declare-const other Node)
            (declare-const worse Rank)
            (assert (distinct destination other))
            (assert (better any-rank worse))
            (assert (forall ((n Node)) (or (= n destination) (= n other) (= n actor))))
            (assert (forall ((a Advert)) (or (= a heard) (= a sent))))
            (assert (forall ((r Route)) (= r route)))
            (assert (forall ((x Rank)) (or (= x any-rank) (= x worse))))
            """;

    /// <summary>The obligations for the steps that a network with these timers can take.</summary>
    public static IReadOnlyList<Obligation> Obligations(RouteTiming? timing)
    {
        Clause[] premises = [.. Givens, .. Invariant(Before)];
        Step[] steps =
        [
            .. RoutingSteps,
            .. timing is null ? [] : TimedSteps,
            .. timing is null ? [] : DataSteps,
            .. timing?.QuietTime is null ? [] : RebootSteps,
        ];
        return
        [
            Of(new("base", "no node has a route and nothing is in flight", Initially, []), Givens, Invariant(Before)),
            .. steps.Select(step => Of(step, premises, Invariant(step.After))),
            Of(new("acyclicity", "the invariant leaves no room for a cycle", Term.True, []), premises, Acyclicity),
        ];
    }

    private static Obligation Of(Step step, IEnumerable<Clause> premises, IEnumerable<Clause> goals) =>
        new(step, [.. Fields, .. All], [.. premises], [.. goals]) { SmallWorld = SmallWorld };

    private static IEnumerable<Clause> Invariant(State state) =>
        [
            new(
                "route-backed",
                "no claim that a node keeps is better than the summary of the neighbour that made it",
                state.EveryRelayedRoute((route, next) => StandsBehind(state, next, state[Claimed, route]))
            ),
            new(
                "advertisement-backed",
                "no advertisement in flight is better than its sender's summary",
                state.EveryRoutersAdvert((advert, sender) => StandsBehind(state, sender, state[Stated, advert]))
            ),
            new(
                "route-outlasted",
                "a neighbour holds its summary, or waits until the route through it has ended, "
                    + "or a packet on its way will make it wait longer",
                state.EveryRelayedRoute(
                    (route, next) =>
                        Term.Any(
                            state[Holding, next],
                            state[WaitsUntil, next] > LastSign(state, route),
                            WillBeReminded(state, route, next)
                        )
                )
            ),
            new(
                "advertisement-outlasted",
                "a sender holds its summary, or waits until any route that its advertisement can give has ended",
                state.EveryRoutersAdvert(
                    (advert, sender) =>
                        state[Holding, sender]
                        | (state[WaitsUntil, sender] > state[AdvertisedAt, advert] + TimerValues.Margin)
                )
            ),
            new(
                "clocks-agree",
                "a quiet node holds nothing, no route has more than a lifetime left, "
                    + "and what has happened is in the past",
                Term.All(
                    EveryRouter(node => state[Quiet, node].Implies(!state[Holding, node])),
                    state.EveryRelayedRoute(
                        (route, _) =>
                            (state[Expires, route] <= state[Now] + Lifetime)
                            & state[Losing, route].Implies(state[LosingSince, route] <= state[Now])
                    ),
                    state.EveryRoutersAdvert((advert, _) => state[AdvertisedAt, advert] <= state[Now])
                )
            ),
        ];

    /// <summary>A quiet node need not, since it forwards nothing.</summary>
    private static Term StandsBehind(State state, Term node, Term claim) =>
        state[Quiet, node] | Order.Backed(claim, state[Summary, node]).Formula;

    /// <summary>True of every node and each of its permitted next hops, if both may forward.</summary>
    private static Term EveryNextHop(Func<Term, Term, Term> body) =>
        Before.EveryRelayedRoute(
            (route, next) =>
                Term.All(
                        Before[Holder, route].IsNot(Destination),
                        !Before[Quiet, next],
                        Order.NextHopBetter(Before[Claimed, route], Before[Summary, Before[Holder, route]]).Formula
                    )
                    .Implies(body(Before[Holder, route], next))
        );

    private static Term Outranks(Term node, Term another) =>
        Order.Better(Before[Summary, node], Before[Summary, another]);

    private static Term EveryRank(string variable, Func<Term, Term> body) =>
        Term.ForAll(variable, RankSort, rank => Before[InWindow, rank].Implies(body(rank)));

    private static Update WaitUnless(Term excused) =>
        WaitsUntil.Set(Actor, Term.If(excused, Before[WaitsUntil, Actor], (Term)Now + HoldDown));

    /// <summary>By this time a route has ended, or a packet sent by it has reached the next hop.</summary>
    private static Term LastSign(State state, Term route)
    {
        var expires = state[Expires, route];
        var lastRefresh = state[LosingSince, route] + Outage + Refresh;
        return Term.If(
                state[Losing, route],
                Term.If(expires > lastRefresh, expires, lastRefresh),
                expires + Outage + Refresh
            ) + Delay;
    }

    private static Term WillBeReminded(State state, Term route, Term next)
    {
        var packet = state[Reminder, route];
        return Term.All(
            state[Travels, packet],
            state[Addressee, packet].Is(next),
            state[WaitsUntil, next] > state[ForwardedAt, packet] + Delay
        );
    }
}
