namespace Manet.Smt;

/// <summary>The small scenarios in which a loop is looked for. None depends on a protocol.</summary>
internal static class LoopScenarios
{
    private static readonly Scenario Idle = Scenario.Parse("A-B,B-D");
    private static readonly Scenario Line = Scenario.Parse("A-B,B-D", "A:D", "B:D");

    // Nobody can answer a request for Z, so it floods the network.
    private static readonly Scenario FloodedLine = Scenario.Parse("A-B,B-D,Z", "D:Z", "B:D");

    // A learns its route from B, later than B did, so it keeps it longer. Hellos from D do not reach B.
    private static readonly Scenario LateLearner = Scenario.Parse("A-B,B-C,C-D", "D:B", "A:D", "B:D");

    // D's number runs half way round the circle: A hears the first of three, and B hears them all.
    private static readonly Scenario Wrapping = Scenario.Parse("A-B,B-D,Z", "D:Z", "D:B", "D:B", "B:D");

    // A sends packets to D, whose two requests may overtake each other.
    private static readonly Scenario Overtaking = Scenario.Parse("C-A,A-B,B-D", "D:C", "D:C") with
    {
        Flows = [new(new(1), new(3))],
    };

    // The scenarios in which each rule, if it is unsafe, tends to make a loop.
    private static readonly (Scenario Scenario, Rule[] Rules)[] ByRule =
    [
        (Line.With(new(Expiries: 1)), [Rule.Expire, Rule.Invalidate]),
        (Scenario.Parse("A-B,B-C,C-D", "A:D"), [Rule.Reverse, Rule.Accept]),
        (Line.With(new(Changes: 1)), [Rule.Invalidate, Rule.Error]),
        (Line.With(new(Expiries: 2)), [Rule.Delete]),
        (Line.With(new(Expiries: 1, Timeouts: 1)), [Rule.Delete]),
        (Scenario.Parse("A-B,B-D,Z", "D:Z", "A:Z"), [Rule.Unnumbered]),
        (Scenario.Parse("A-B,B-D,Z", "D:Z", "A:Z", "B:D").With(new(Expiries: 1)), [Rule.Unnumbered]),
        (Scenario.Parse("D-A,A-B,B-C,D-B,Z", "D:Z").With(new(Hellos: 1)), [Rule.Hello]),
        (Scenario.Parse("A-B,B-C,B-D", "A:D", "C:D", "C:A"), [Rule.Accept]),
        (FloodedLine.With(new(Changes: 1, Hellos: 1)).InAnyOrder(), [Rule.Hello, Rule.Error]),
        (Idle.With(new(Changes: 1, Hellos: 4)), [Rule.Invalidate, Rule.Error, Rule.Hello]),
        (FloodedLine.With(new(Changes: 1)), [Rule.Invalidate]),
        (Scenario.Parse("A-B,B-D,D-A,Z", "D:Z", "D:Z").InAnyOrder(), [Rule.Reverse]),
        (Overtaking.With(new(Expiries: 1, Packets: 1)).InAnyOrder(), [Rule.Error]),
    ];

    /// <summary>For when no rule is to blame: a packet, an expiry, a break, and two paths.</summary>
    public static IReadOnlyList<Scenario> General { get; } =
    [
        (Idle with { Flows = [new(new(0), new(2))] }).With(new(Packets: 1)),
        Line.With(new(Expiries: 1)),
        Line.With(new(Changes: 1)),
        Idle.With(new(Changes: 1, Hellos: 4)),
        Scenario.Parse("A-B,B-D,A-C,C-D", "A:D", "B:D").With(new(Expiries: 1)),
    ];

    /// <summary>
    /// For a designer's rules: a node loses its route and hears of another, on a line and beside a triangle, where
    /// split horizon does not help; and routes of unequal cost cross.
    /// </summary>
    public static IReadOnlyList<Scenario> ForRuleTables { get; } =
    [
        Line.With(new(Expiries: 1, Hellos: 4)),
        Scenario.Parse("A-B,A-D,B-D").With(new(Expiries: 2, Hellos: 3)) with
        {
            Costs = [1, 2],
        },
        Scenario.Parse("A-B,B-C,C-A,C-D").With(new(Expiries: 2, Hellos: 4)),
        Line.With(new(Expiries: 1, Hellos: 5)).InAnyOrder(),
    ];

    /// <summary>Those that suit the rules that failed, a hold-down of zero, or numbers that left the window.</summary>
    public static IEnumerable<Scenario> Suspects(IReadOnlyCollection<Rule> failed, TimerValues? timers, Sample? sample)
    {
        bool deletesAtOnce = timers?.Timing.HoldDown == Duration.Zero;
        foreach (var (scenario, rules) in ByRule)
        {
            if (rules.Any(failed.Contains) || (deletesAtOnce && rules is [Rule.Delete]))
            {
                yield return scenario;
            }
        }

        if (sample is { LeftWindow: true })
        {
            yield return Wrapping.With(new(Expiries: 1));
        }
    }

    /// <summary>Those that show a wait to be too short, or not kept, under real timers.</summary>
    public static IEnumerable<Scenario> Timed(TimerValues? timers)
    {
        if (timers?.IsTooShort(timers.Timing.HoldDown) == true)
        {
            yield return timers.IsRuleTable ? Line.With(new(Changes: 1)) : LateLearner;
        }

        if (timers?.IsTooShort(timers.Timing.QuietTime) == true)
        {
            yield return Line.With(new(Reboots: 1));
        }

        if (timers?.Timing.QuietTime is not null)
        {
            yield return Scenario.Parse("A-B,B-D,Z", "D:Z").With(new(Reboots: 1));
        }
    }

    private static Scenario With(this Scenario scenario, Bounds bounds) => scenario with { Bounds = bounds };

    private static Scenario InAnyOrder(this Scenario scenario) => scenario with { Order = DeliveryOrder.Any };
}
