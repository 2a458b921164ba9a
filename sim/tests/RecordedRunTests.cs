using Manet.Protocols;

namespace Manet.Sim.Tests;

public class RecordedRunTests
{
    private static readonly TimedScenario Crossing = new(
        new Movement([
            [new(Duration.Zero, new(0, 0))],
            [new(Duration.Zero, new(200, 0)), new(Duration.Seconds(10), new(200, 400))],
            [new(Duration.Zero, new(200, -400)), new(Duration.Seconds(10), new(200, 0))],
            [new(Duration.Zero, new(400, 0))],
        ]),
        Duration.Seconds(14)
    )
    {
        Flows = [new Flow(new(0), new(3), Duration.Seconds(1), Duration.Seconds(13), Rate: 4)],
        Requests = [new RouteRequest(Duration.Seconds(0.5), new(3), new(0))],
        Reboots = [new Reboot(Duration.Seconds(9), new(2))],
    };

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_recorded_run_is_a_run_of_the_untimed_network(bool keepsOrder)
    {
        var protocol = Presets.Create("adara");
        var radio = new IdealRadio
        {
            Loss = 0.1,
            DelaySpread = Duration.Milliseconds(400),
            KeepsOrder = keepsOrder,
        };
        var run = new RecordedRun(protocol, Crossing, Property.Recovery, new() { Radio = radio, AuditSteps = true });
        var seen = new List<(object State, History History, bool AtRest, int InFlight)>();
        while (run.Advance())
        {
            seen.Add((run.StateOf(run.Events[^1].Node), run.History, run.IsAtRest, run.InFlight.Count()));
        }

        var network = new Network(protocol, run.ReplayScenario, Property.Recovery).ForSampling();
        foreach (var (happening, expected) in run.Events.Zip(seen))
        {
            network.Apply(happening);
            Assert.Equal(
                (expected.History, expected.AtRest, expected.InFlight),
                (network.History, network.IsAtRest, network.InFlight.Count())
            );
            Assert.Equal(
                protocol.RowsOf(expected.State, run.Names),
                protocol.RowsOf(network.StateOf(happening.Node), run.Names)
            );
        }

        Assert.Equal(default, network.Remaining);
        Assert.Equal(
            Enum.GetValues<EventKind>().Except([EventKind.Notice]),
            run.Events.Select(happening => happening.Kind).Distinct().Order()
        );
        Assert.Equal(!keepsOrder, run.Events.Any(happening => happening.Position > 0));
    }

    [Fact]
    public void Movement_becomes_link_changes_at_the_crossing_times()
    {
        var changes = Crossing
            .WithStatedLinks(250)
            .LinkChanges.Select(change =>
                (Math.Round(change.At.TotalSeconds, 4), change.One.Index, change.Another.Index, change.Up)
            );
        Assert.Equal([(3.75, 0, 1, false), (3.75, 1, 3, false), (6.25, 0, 2, true), (6.25, 2, 3, true)], changes);
    }

    [Fact]
    public void Recording_changes_nothing_in_the_run()
    {
        var plain = Simulator.Run(Presets.Create("adara"), Crossing);
        var run = new RecordedRun(Presets.Create("adara"), Crossing, Property.LoopFree, new());
        while (run.Advance()) { }

        var recorded = new SimulationResult(run.Simulation);
        Assert.Equal((48, 0), (plain.Sent, plain.Unaccounted));
        Assert.InRange(plain.Delivered, 30, 47);
        Assert.Equal(
            (plain.Delivered, plain.ControlPackets, plain.MeanDelayMs),
            (recorded.Delivered, recorded.ControlPackets, recorded.MeanDelayMs)
        );
    }
}
