using Manet.Checker.Timed;
using Manet.Protocols;
using Manet.Sim;

namespace Manet.Checker.Tests.Timed;

/// <summary>The zones and the simulator keep time with separate code. Each must allow the runs of the other.</summary>
public class SimulatorAgreementTests
{
    private static readonly TimedOptions Timing = new()
    {
        MaxDelay = Duration.Milliseconds(300),
        Horizon = DelayRange.Longest,
    };
    private static readonly Topology Line = Topology.Parse("A-B,B-C,C-D");

    public static TheoryData<string> Protocols => ["adara", "aodv-rfc", "aodv-ext", "dsr", "dsdv", "olsr", "cbrp"];

    [Theory]
    [MemberData(nameof(Protocols))]
    public void Every_simulated_run_is_a_path_of_zones(string name)
    {
        var script = new TimedScenario(Line, Duration.Seconds(20))
        {
            Flows = [new Flow(new(0), new(3), Duration.Seconds(2), Duration.Seconds(12), Rate: 0.5)],
            LinkChanges = [new LinkChange(Duration.Seconds(7), new(2), new(3), Up: false)],
            Reboots = [new Reboot(Duration.Seconds(9), new(1))],
        };
        var radio = new IdealRadio
        {
            Delay = Timing.MinDelay,
            DelaySpread = Timing.MaxDelay - Timing.MinDelay,
            Loss = 0.05,
            KeepsOrder = false,
        };
        var run = new RecordedRun(Presets.Create(name), script, Property.LoopFree, new() { Radio = radio });
        while (run.Advance()) { }

        var graph = new TimedGraph(run.Protocol, run.ReplayScenario, Property.LoopFree, Timing, () => { });
        var location = graph.Start;
        var zones = graph.StartZones().ToList();
        foreach (var happened in run.Events)
        {
            var choice = graph
                .ChoicesOf(location)
                .Single(candidate => candidate.Event == happened with { At = null, Withheld = 0 });
            var next = zones
                .Where(zone => graph.Possible(location, zone).Contains(choice))
                .SelectMany(zone => graph.Follow(location, zone, choice))
                .Where(step => step.Move.Withheld == happened.Withheld && TimePlan.Earliest(step.Zone) <= happened.At)
                .ToList();
            Assert.True(next.Count > 0, $"the zones do not allow {happened}");
            location = next[0].Move.Target;
            zones = [];
            zones.AddRange(next.Select(step => step.Zone).Where(zone => !zones.Exists(known => known.Includes(zone))));
        }

        Assert.InRange(run.Events.Count, 30, 5000);
    }

    [Theory]
    [MemberData(nameof(Protocols))]
    public void Every_path_of_zones_is_a_simulated_run(string name)
    {
        var protocol = Presets.Create(name);
        var random = new SplitMix64(1, Purpose.Protocol);
        foreach (var order in Enum.GetValues<DeliveryOrder>())
        {
            var scenario = new Scenario(Line)
            {
                Order = order,
                Flows = [new(new(0), new(3))],
                Bounds = new(Losses: 1, Changes: 1, Packets: 4, Reboots: 1),
            };
            var graph = new TimedGraph(protocol, scenario, Property.Terminates, Timing, () => { });
            var path = new TimedPath(null, null, 0, graph.Start);
            var zone = graph.StartZones().First();
            while (path.Length < 100 && graph.Possible(path.Location, zone).ToList() is { Count: > 0 } possible)
            {
                var usual = possible.FindAll(choice =>
                    choice.Event.Kind is EventKind.Receive or EventKind.Timer
                    || (choice.Event.Kind == EventKind.Packet && path.Length == 0)
                );
                (var move, int branch, zone) = Pick([
                    .. graph.Follow(
                        path.Location,
                        zone,
                        Pick(usual.Count > 0 && random.Below(15) > 0 ? usual : possible)
                    ),
                ]);
                path = new TimedPath(path, move, branch, move.Target);
            }

            var trace = new Trace(
                name,
                [],
                graph.Start.Network.Scenario,
                "terminates",
                [.. Timetable.Of(graph, path, Timing.Horizon)!]
            )
            {
                Delays = Timing.Delays,
            };
            var verdict = Simulator.Replay(protocol, trace);
            Assert.True(verdict.Outcome == Outcome.Passed && trace.Length > 5, verdict.Summary);
        }

        T Pick<T>(List<T> items) => items[(int)random.Below(items.Count)];
    }
}
