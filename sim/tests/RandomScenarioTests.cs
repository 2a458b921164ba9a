namespace Manet.Sim.Tests;

public class RandomScenarioTests
{
    private static readonly RandomScenario Usual = new()
    {
        MinSpeed = 5,
        Pause = Duration.Seconds(3),
        Flows = 40,
        Hotspot = 0.5,
    };

    [Theory]
    [InlineData(100, 10, 0.01)]
    [InlineData(20, 2, 3)]
    public void Flows_fill_the_window_in_which_they_start(double duration, double opens, double window)
    {
        var scenario = Usual with { Duration = Duration.Seconds(duration), StartWithin = Duration.Seconds(window) };
        double[] starts = [.. scenario.Traffic(seed: 1).Select(flow => flow.Start.TotalSeconds)];

        Assert.InRange(starts.Min(), opens, opens + (window / 4));
        Assert.InRange(starts.Max(), opens + (window * 3 / 4), opens + window);
    }

    [Fact]
    public void Nodes_stay_in_the_area_at_the_given_speeds_and_rest_between_legs()
    {
        var movement = Usual.Move(seed: 1);
        foreach (var path in movement.Names.Ids.Select(movement.PathOf))
        {
            Assert.All(path, point => Assert.True(point.Position is { X: >= 0 and <= 1500, Y: >= 0 and <= 300 }));
            Assert.True(path[^1].At >= Usual.Duration);
            for (int leg = 1; leg < path.Count; leg += 2)
            {
                Assert.InRange(
                    path[leg].Position.DistanceTo(path[leg - 1].Position)
                        / (path[leg].At - path[leg - 1].At).TotalSeconds,
                    5,
                    20
                );
                Assert.Equal(path[leg] with { At = path[leg].At + Usual.Pause }, path[leg + 1]);
            }
        }
    }

    [Fact]
    public void A_first_pause_as_long_as_the_run_means_no_movement() =>
        Assert.Equal(0, (Usual with { PauseFirst = true, Pause = Usual.Duration }).Move(1).TopSpeed);

    [Fact]
    public void Sources_are_distinct_and_about_half_go_to_the_hotspot()
    {
        var flows = Usual.Traffic(seed: 1);
        var hotspot = flows.CountBy(flow => flow.Destination).MaxBy(destination => destination.Value);
        Assert.Equal(40, flows.Select(flow => flow.Source).Except([hotspot.Key]).Count());
        Assert.InRange(hotspot.Value, 12, 28);
        Assert.All(flows, flow =>
            Assert.True(flow is { Fault: null, Start.TotalSeconds: >= 10 and <= 20, Stop.TotalSeconds: 98 })
        );
    }

    [Fact]
    public void A_sweep_changes_only_what_it_sweeps()
    {
        Assert.Equal(Usual.Traffic(1)[..10], (Usual with { Flows = 10, MaxSpeed = 7 }).Traffic(1));
        Assert.Equal(Usual.Move(1).PathOf(new(3)), (Usual with { Flows = 10, Nodes = 20 }).Move(1).PathOf(new(3)));
        Assert.NotEqual(Usual.Traffic(1), Usual.Traffic(2));
    }

    [Fact]
    public void The_spatial_index_finds_exactly_the_nodes_in_range()
    {
        var wandering = new RandomScenario
        {
            Nodes = 120,
            Width = 2500,
            Height = 1500,
            MaxSpeed = 60,
            Duration = Duration.Seconds(20),
        }.Move(seed: 3);
        Waypoint[] jumper = [new(Duration.Seconds(7), new(-900, 0)), new(Duration.Seconds(7), new(1200, 700))];
        var movement = new Movement([.. wandering.Names.Ids.Select(wandering.PathOf), jumper]);
        var reach = new MovingReach(movement, 250, 550);
        var random = new SplitMix64(1, Purpose.Radio);
        for (var now = Duration.Zero; now.TotalSeconds < 20; now += new Duration(random.Below(4_000_000)))
        {
            var node = new NodeId((int)random.Below(20) * 6);
            double Distance(int other) =>
                movement.PositionAt(node, now).DistanceTo(movement.PositionAt(new(other), now));
            var audience = reach.Around(node.Index, now.Nanoseconds);
            Assert.Equal(
                Enumerable.Range(0, 121).Where(other => other != node.Index && Distance(other) <= 250),
                audience.Hearers.ToArray()
            );
            Assert.Equal(
                Enumerable.Range(0, 121).Where(other => Distance(other) is > 250 and <= 550),
                audience.Sensers.ToArray()
            );
        }
    }
}
