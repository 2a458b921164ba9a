using static Manet.Smt.ClockFields;

namespace Manet.Smt;

/// <summary>The theorem's inequality, and the values that a protocol and its user put in it.</summary>
internal sealed record TimerValues(RouteTiming Timing, Duration Transit, Duration MaxOutage)
{
    public const string Name = "timer-values";

    public Duration MaxDelay => Transit + Timing.Jitter;

    /// <summary>How long a route can outlive the last that its next hop knew of it.</summary>
    public static Term Margin => (Term)Lifetime + Outage + Refresh + Delay + Delay;

    /// <summary>The user's values meet the inequality.</summary>
    public Obligation Obligation =>
        new(
            new Step(
                Name,
                "the timers have these values, in nanoseconds",
                Term.All(Values.Select(given => ((Term)given.Field).Is(given.Value.Nanoseconds))),
                []
            ),
            Durations,
            [],
            [.. Waits.Select(wait => Outlasts(wait.Field))]
        );

    /// <summary>Each inequality, in symbols and in values.</summary>
    public IEnumerable<string> Lines =>
        Waits.Select(wait =>
            $"needs: {wait.Field.Name} > lifetime + outage + refresh + 2 * delay; "
            + $"here {wait.Value} > {Longest} + {MaxOutage} + {Timing.Refresh} + 2 * {MaxDelay} = {Needed}"
            + $", {(wait.Value > Needed ? "met" : "NOT MET")}"
        );

    public IEnumerable<string> Assumptions =>
        [
            $"delay: a message or packet that arrives does so within {MaxDelay} of the step that sent it, "
                + "jitter and queues included; routing messages may be lost at will",
            "outage: when packets that a node sends by one route are lost one after another, "
                + $"the last is sent within {MaxOutage} of the first",
            "timers fire on time",
            .. Timing.QuietTime is null ? ["no node reboots, since there is no quiet time"] : (string[])[],
        ];

    public string Shortfall =>
        string.Join(
            " and ",
            Waits.Where(wait => wait.Value <= Needed).Select(wait => $"{wait.Field.Name} is {wait.Value}")
        ) + $", and the theorem needs more than {Needed}";

    public bool IsTooShort(Duration? wait) => wait <= Needed;

    public static Clause Outlasts(Field wait) =>
        new($"{wait.Name}-long-enough", $"{wait.Name} > lifetime + outage + refresh + 2 * delay", wait > Margin);

    private Duration Longest => Duration.Max(Timing.Lifetime, Timing.Refresh);

    private Duration Needed => Longest + MaxOutage + Timing.Refresh + (MaxDelay * 2);

    private IEnumerable<(Field Field, Duration Value)> Waits =>
        from wait in new[] { (Field: HoldDown, Value: Timing.HoldDown), (Field: QuietTime, Value: Timing.QuietTime) }
        where wait.Value is not null
        select (wait.Field, wait.Value.GetValueOrDefault());

    private IEnumerable<(Field Field, Duration Value)> Values =>
        [(Lifetime, Longest), (Refresh, Timing.Refresh), (Outage, MaxOutage), (Delay, MaxDelay), .. Waits];
}
