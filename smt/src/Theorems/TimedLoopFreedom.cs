using static Manet.Smt.ClockFields;
using static Manet.Smt.Vocabulary;

namespace Manet.Smt;

/// <summary>
/// Loop freedom when nodes forget: an invalid entry after a hold-down, and everything at a reboot, followed by a quiet
/// time. The idea is that a node with no valid route waits until nothing rests on its entry. Its steps are those that
/// <see cref="TimerAudit"/> admits.
/// </summary>
internal sealed class TimedLoopFreedom(RouteReading reading, TimerValues values) : LoopFreedom(reading)
{
    public override string Scope =>
        base.Scope
        + values.Timing.HoldDown switch
        {
            null => ", with reboots",
            _ when Reboots => ", with deletion and reboots",
            _ => ", with deletion",
        };

    public override IEnumerable<string> Assumptions =>
        [
            $"delay: a message or packet that arrives does so within {values.MaxDelay} of the step that sent it, "
                + "jitter and queues included; routing messages may be lost at will",
            "outage: when packets that a node sends by one route are lost one after another, "
                + $"the last is sent within {values.MaxOutage} of the first",
            "timers fire on time, and the protocol keeps them as its timing states; it did in the audited runs",
            .. Reboots ? [] : (string[])["no node reboots, since there is no quiet time"],
            .. CommonAssumptions,
        ];

    public override IReadOnlyList<Obligation> Obligations => [.. base.Obligations, values.Obligation];

    protected override IReadOnlyList<Field> AllFields => [.. Fields, .. All];

    protected override Term Initially =>
        base.Initially & Before.EveryPacket(_ => Term.False) & EveryRouter(node => !Before[Quiet, node]);

    protected override IEnumerable<Clause> Givens =>
        [
            .. base.Givens,
            new(
                "durations",
                "none is negative, and a lifetime is no shorter than a refresh",
                Term.All(((Term)Refresh).Within(0, Lifetime), (Term)Outage >= 0, (Term)Delay >= 0)
            ),
            TimerValues.Outlasts(HoldDown),
            TimerValues.Outlasts(QuietTime),
            new(
                "punctual",
                "no valid route is past its lifetime, and nothing in flight is past the delay",
                Term.All(
                    Before.EveryRelayedRoute((node, _) => Now <= Before[Expires, node]),
                    Before.EveryRoutersAdvert((advert, _) => Now <= Before[AdvertisedAt, advert] + Delay),
                    Before.EveryPacket(packet => Now <= Before[ForwardedAt, packet] + Delay)
                )
            ),
        ];

    protected override IEnumerable<Step> Steps =>
        [
            .. base.Steps.Select(WithClocks),
            .. DataSteps,
            .. Reboots ? RebootSteps : [],
            new("time", "time passes", AnyTime >= (Term)Now, [Now.Set(AnyTime)]),
        ];

    private bool Reboots => values.Timing.QuietTime is not null;

    private static IEnumerable<Step> DataSteps
    {
        get
        {
            var next = Before[Next, Actor];
            var expires = Before[Expires, Actor];
            var since = Before[LosingSince, Actor];
            var routed = Actor.IsNot(Destination) & Before[Valid, Actor];
            var prolonged = Expires.Set(Actor, Term.If(expires > (Term)Now + Refresh, expires, (Term)Now + Refresh));
            var receiver = Before[Addressee, ThePacket];
            return
            [
                new(
                    "forward",
                    "a node sends a packet that will arrive, which prolongs its route",
                    routed & !Before[Travels, ThePacket],
                    [
                        prolonged,
                        Losing.Set(Actor, Term.False),
                        Travels.Set(ThePacket, Term.True),
                        Addressee.Set(ThePacket, next),
                        ForwardedAt.Set(ThePacket, Now),
                        Reminder.Set(
                            Actor,
                            Term.If(WillBeReminded(Before, Actor, next), Before[Reminder, Actor], ThePacket)
                        ),
                    ]
                ),
                new(
                    "forward-in-vain",
                    "a node sends a packet that is lost, which prolongs its route too",
                    routed & Before[Losing, Actor].Implies(Now <= since + Outage),
                    [
                        prolonged,
                        Losing.Set(Actor, Term.True),
                        LosingSince.Set(Actor, Term.If(Before[Losing, Actor], since, Now)),
                    ]
                ),
                new(
                    "arrive",
                    "a packet arrives, and a hold-down or quiet time starts again",
                    Before[Travels, ThePacket] & Actor.Is(receiver),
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
                "a node reboots",
                Term.True,
                [
                    .. Store(Actor, Formulas.Absent),
                    Quiet.Set(Actor, Term.True),
                    WaitsUntil.Set(Actor, (Term)Now + QuietTime),
                ]
            ),
            new("wake", "a quiet time ends", Before[Quiet, Actor] & HasWaited, [Quiet.Set(Actor, Term.False)]),
        ];

    private static Term HasWaited => Now >= Before[WaitsUntil, Actor];

    protected override IEnumerable<Clause> Invariant(State state) =>
        [
            .. base.Invariant(state),
            new(
                "route-outlasted",
                "a next hop with no valid route waits until the route through it has ended, "
                    + "or a packet on its way will make it wait longer",
                state.EveryRelayedRoute(
                    (node, next) =>
                        Term.Any(
                            state[Valid, next],
                            state[WaitsUntil, next] > LastSign(state, node),
                            WillBeReminded(state, node, next)
                        )
                )
            ),
            new(
                "advertisement-outlasted",
                "a sender with no valid route waits until any route that its advertisement can give has ended",
                state.EveryRoutersAdvert(
                    (advert, sender) =>
                        state[Valid, sender]
                        | (state[WaitsUntil, sender] > state[AdvertisedAt, advert] + TimerValues.Margin)
                )
            ),
            new(
                "clocks-agree",
                "a quiet node has no entry, no route has more than a lifetime left, "
                    + "and what has happened is in the past",
                Term.All(
                    EveryRouter(node => state[Quiet, node].Implies(!state[Exists, node])),
                    state.EveryRelayedRoute(
                        (node, _) =>
                            (state[Expires, node] <= state[Now] + Lifetime)
                            & state[Losing, node].Implies(state[LosingSince, node] <= state[Now])
                    ),
                    state.EveryRoutersAdvert((advert, _) => state[AdvertisedAt, advert] <= state[Now])
                )
            ),
        ];

    protected override IEnumerable<Clause> Progress(Step step) =>
        step.Rule == Rule.Delete || step.Name == "reboot" ? [] : base.Progress(step);

    protected override Term IsExcused(State state, Term node) => state[Quiet, node];

    /// <summary>By this time a route has ended, or a packet sent by it has reached the next hop.</summary>
    private static Term LastSign(State state, Term node)
    {
        var expires = state[Expires, node];
        var lastRefresh = state[LosingSince, node] + Outage + Refresh;
        return Term.If(
                state[Losing, node],
                Term.If(expires > lastRefresh, expires, lastRefresh),
                expires + Outage + Refresh
            ) + Delay;
    }

    private static Term WillBeReminded(State state, Term node, Term next)
    {
        var packet = state[Reminder, node];
        return Term.All(
            state[Travels, packet],
            state[Addressee, packet].Is(next),
            state[WaitsUntil, next] > state[ForwardedAt, packet] + Delay
        );
    }

    /// <summary>A step of the untimed theorem, with what it does to the timers.</summary>
    private Step WithClocks(Step step)
    {
        var after = step.After;
        var heldDown = (Term)Now + HoldDown;
        if (step.Rule is not { } rule)
        {
            return !step.Sends
                ? step
                : step.With(
                    Term.True,
                    [AdvertisedAt.Set(Sent, Now), .. step.Takes ? [WaitsUntil.Set(Actor, heldDown)] : (Update[])[]]
                );
        }

        var renewed = step.Takes ? after[Valid, Actor] & after[Next, Actor].Is(Before[Sender, Heard]) : Term.False;
        return step.With(
            Term.All(
                !Before[Quiet, Actor],
                (Term)AnyTime <= (Term)Now + Lifetime,
                rule == Rule.Delete && values.Timing.HoldDown is not null ? HasWaited : Term.True
            ),
            Expires.Set(Actor, Term.If(renewed, AnyTime, Before[Expires, Actor])),
            Losing.Set(Actor, Before[Losing, Actor] & !renewed),
            WaitsUntil.Set(
                Actor,
                Term.If(Before[Valid, Actor] & !after[Valid, Actor], heldDown, Before[WaitsUntil, Actor])
            )
        );
    }
}
