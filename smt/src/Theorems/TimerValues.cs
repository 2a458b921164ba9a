using static Manet.Smt.ClockFields;

namespace Manet.Smt;

/// <summary>The theorem's inequality, and the values that a protocol and its user put in it.</summary>
internal sealed record TimerValues(RouteTiming Timing, Duration Transit, Duration MaxOutage)
{
    public const string Name = "timer-values";

    public bool IsRuleTable { get; private init; }

    public bool HasWaits => Waits.Any();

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

    /// <summary>
    /// Each inequality, in symbols and in values. For a rule table, also those of the waits that it lacks.
    /// </summary>
    public IEnumerable<string> Lines =>
        [
            .. Waits.Select(wait =>
                $"needs: {NameOf(wait.Field)} > {Symbols}; here {wait.Value} > {Sum}, "
                + (wait.Value > Needed ? "met" : "NOT MET")
            ),
            .. IsRuleTable && Timing.HoldDown is null
                ? [$"to forget, needs: collection > {Symbols} = {Sum}; here summaries are kept for ever"]
                : (string[])[],
            .. IsRuleTable && Timing.QuietTime is null
                ? [$"to restart, needs: quiet-time > {Symbols} = {Sum}; here there is no wait, NOT MET"]
                : (string[])[],
        ];

    public IEnumerable<string> Assumptions =>
        [
            $"delay: a message or packet that arrives does so within {MaxDelay} of the step that sent it, "
                + "jitter and queues included; routing messages may be lost at will",
            .. IsRuleTable ? [] : (string[])[OutageAssumption],
            "timers fire on time",
            .. Timing.QuietTime is null ? ["no node reboots, since there is no quiet time"] : (string[])[],
        ];

    public string Shortfall =>
        string.Join(
            " and ",
            Waits.Where(wait => wait.Value <= Needed).Select(wait => $"{NameOf(wait.Field)} is {wait.Value}")
        ) + $", and the theorem needs more than {Needed}";

    /// <summary>Null if the protocol states no timers. No packet prolongs a rule table's route.</summary>
    /// <exception cref="InputException">
    /// It states a negative time, which would shorten the wait that is needed.
    /// </exception>
    public static TimerValues? Of(Protocol protocol, ProveOptions options)
    {
        if (protocol.Timing is { } given && Duration.Min(given.Refresh, given.Jitter) < Duration.Zero)
        {
            throw ContractAudit.Breach(protocol, "its Timing has a negative time");
        }

        if (protocol.OwnedTable is not OwnedRuleTable { Timing: var table })
        {
            return protocol.Timing is { } stated ? new(stated, options.MaxDelay, options.MaxOutage) : null;
        }

        var timing = new RouteTiming(table.Lifetime, Refresh: Duration.Zero)
        {
            HoldDown = table.Collection,
            QuietTime = table.QuietTime,
            Jitter = table.Jitter,
        };
        return new(timing, options.MaxDelay, MaxOutage: Duration.Zero) { IsRuleTable = true };
    }

    public bool IsTooShort(Duration? wait) => wait <= Needed;

    public static Clause Outlasts(Field wait) =>
        new($"{wait.Name}-long-enough", $"{wait.Name} > lifetime + outage + refresh + 2 * delay", wait > Margin);

    private string Symbols => IsRuleTable ? "lifetime + 2 * delay" : "lifetime + outage + refresh + 2 * delay";

    private string Sum =>
        $"{Longest}{(IsRuleTable ? "" : $" + {MaxOutage} + {Timing.Refresh}")} + 2 * {MaxDelay} = {Needed}";

    private string OutageAssumption =>
        "outage: when packets that a node sends by one route are lost one after another, "
        + $"the last is sent within {MaxOutage} of the first";

    private Duration Longest => Duration.Max(Timing.Lifetime, Timing.Refresh);

    private Duration Needed => Longest + MaxOutage + Timing.Refresh + (MaxDelay * 2);

    private IEnumerable<(Field Field, Duration Value)> Waits =>
        from wait in new[] { (Field: HoldDown, Value: Timing.HoldDown), (Field: QuietTime, Value: Timing.QuietTime) }
        where wait.Value is not null
        select (wait.Field, wait.Value.GetValueOrDefault());

    private IEnumerable<(Field Field, Duration Value)> Values =>
        [(Lifetime, Longest), (Refresh, Timing.Refresh), (Outage, MaxOutage), (Delay, MaxDelay), .. Waits];

    private string NameOf(Field wait) => IsRuleTable && wait == HoldDown ? "collection" : wait.Name;
}
