using Manet.Protocols;
using Manet.Sim;

namespace Manet.Checker.Tests.Timed;

public class TimedSearchTests
{
    private static readonly Scenario Pair = Scenario.Parse("A-B");
    private static readonly Scenario RowOne = Scenario.Parse("A-B,B-D", "A:D", "B:D");
    private static readonly Protocol Adara = Presets.Create("adara");

    [Theory]
    [InlineData("never-alarm", 1, 49.999, 0, Outcome.Holds)]
    [InlineData("never-alarm", 1, 50, 0, Outcome.Violated)]
    [InlineData("never-alarm", 1, 45, 9.999, Outcome.Holds)]
    [InlineData("never-alarm", 1, 45, 10, Outcome.Violated)]
    [InlineData("never-echo", 50.001, 200, 10, Outcome.Holds)]
    [InlineData("never-echo", 50, 200, 10, Outcome.Violated)]
    public void A_round_trip_races_an_alarm_of_100_ms_exactly(
        string property,
        double least,
        double most,
        double jitter,
        Outcome expected
    )
    {
        var echo = new Echo(Duration.Milliseconds(100), Duration.Milliseconds(jitter));
        foreach (bool reduce in (bool[])[true, false])
        {
            var verdict = TimedSearch.Check(
                echo,
                Pair,
                Property.Find(echo, property),
                Delays(least, most),
                new() { Reduce = reduce }
            );
            Assert.Equal(expected, verdict.Outcome);
            Assert.Equal(expected, verdict.Trace is { } trace ? Simulator.Replay(echo, trace).Outcome : Outcome.Holds);
        }
    }

    [Theory]
    [InlineData(99, Outcome.Holds, "for the first 99ms")]
    [InlineData(100, Outcome.Violated, "the alarm came first")]
    public void The_verdict_states_a_horizon_that_was_met(double horizon, Outcome expected, string summary)
    {
        var echo = new Echo(Duration.Milliseconds(100));
        var verdict = TimedSearch.Check(
            echo,
            Pair,
            Property.Find(echo, "never-alarm"),
            Delays(1, 80) with
            {
                Horizon = Duration.Milliseconds(horizon),
            }
        );
        Assert.Equal(expected, verdict.Outcome);
        Assert.StartsWith(summary, verdict.Summary);
    }

    [Fact]
    public void Hellos_rule_out_the_three_node_loop_that_an_untimed_search_finds()
    {
        var scenario = RowOne with { Bounds = new(Expiries: 1) };
        Assert.Equal(Outcome.Violated, ExhaustiveSearch.Check(Adara, scenario, Property.LoopFree).Outcome);
        var verdict = TimedSearch.Check(Adara, scenario, Property.LoopFree);
        Assert.Equal(Outcome.Holds, verdict.Outcome);
        Assert.StartsWith("at all times", verdict.Summary);
        Assert.Contains(Witness.RouteInvalidated, verdict.Witnesses);
        Assert.Contains("ignored", Assert.Single(verdict.Details));
    }

    [Fact]
    public void The_loop_returns_if_hellos_are_rarer_than_a_route_lives()
    {
        var protocol = Presets.Create("adara", "hello-interval=20s");
        var trace = Trace.FromJson(TimedSearch.Check(protocol, RowOne, Property.LoopFree).Trace!.ToJson());
        Assert.Contains(trace.Events, happening =>
            happening.TimerName == "route" && happening.At >= Duration.Seconds(3)
        );
        Assert.Equal(Outcome.Violated, Simulator.Replay(protocol, trace).Outcome);
    }

    [Theory]
    [InlineData("A:B", Outcome.Holds)]
    [InlineData("A:Z", Outcome.Undecided)]
    public void Discovery_holds_only_if_a_request_was_owed_a_route(string request, Outcome expected) =>
        Assert.Equal(
            expected,
            TimedSearch.Check(Presets.Create("aodv"), Scenario.Parse("A-B,Z", request), Property.Discovery).Outcome
        );

    [Fact]
    public void A_limit_is_undecided()
    {
        Assert.Equal(
            Outcome.Undecided,
            TimedSearch.Check(Adara, RowOne, Property.LoopFree, options: new() { MaxStates = 10 }).Outcome
        );
        Assert.Equal(
            Outcome.Undecided,
            TimedSearch
                .Check(Adara, RowOne, Property.LoopFree, options: new() { CancellationToken = new(canceled: true) })
                .Outcome
        );
    }

    [Fact]
    public void Impossible_times_are_refused()
    {
        Assert.Throws<InputException>(() => TimedSearch.Check(Adara, RowOne, Property.LoopFree, Delays(5, 4)));
        Assert.Throws<InputException>(() =>
            TimedSearch.Check(Adara, RowOne, Property.LoopFree, new() { Horizon = Duration.Zero })
        );
        Assert.Throws<InputException>(() =>
            TimedSearch.Check(Adara, RowOne with { Start = StartState.Converged }, Property.LoopFree)
        );
    }

    [Theory]
    [InlineData(0, 0.5, "event 1 cannot happen at its time: the CALL from A to B cannot arrive before 1ms")]
    [InlineData(0, 81, "event 1 cannot happen at its time: the CALL from A to B must arrive first, by 80ms")]
    [InlineData(1, 99, "event 2 cannot happen at its time: A's 'alarm' timer is not due until 100ms")]
    [InlineData(1, 101, "event 2 cannot happen at its time: A's 'alarm' timer must fire first, by 100ms")]
    [InlineData(1, 0, "event 2 cannot happen at its time: the time is already 20ms")]
    public void The_simulator_objects_to_a_wrong_time(int index, double time, string objection)
    {
        var echo = new Echo(Duration.Milliseconds(100));
        var trace = TimedSearch.Check(echo, Pair, Property.Find(echo, "never-alarm"), Delays(1, 80)).Trace!;
        var wrong = trace with
        {
            Events = trace.Events.SetItem(index, trace.Events[index] with { At = Duration.Milliseconds(time) }),
        };
        var verdict = Simulator.Replay(echo, wrong);
        Assert.Equal((Outcome.Undecided, objection), (verdict.Outcome, verdict.Summary));
    }

    private static TimedOptions Delays(double least, double most) =>
        new() { MinDelay = Duration.Milliseconds(least), MaxDelay = Duration.Milliseconds(most) };
}
