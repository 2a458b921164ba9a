using Manet.Sim;

namespace Manet.Smt;

/// <summary>A simulation that reaches code which small networks do not.</summary>
/// <param name="Scenario">The network and its traffic.</param>
/// <param name="Options">The radio and the seed.</param>
/// <param name="MostWork">Where the run is cut, as <see cref="RunAudit.Work"/> counts.</param>
internal sealed record Workload(TimedScenario Scenario, SimulationOptions Options, long MostWork)
{
    private const int WorkInARun = 40_000;

    /// <summary>
    /// One of each kind. Each round has larger networks, longer runs and twice the work of the one before.
    /// </summary>
    public static IEnumerable<Workload> All(Protocol protocol, Random random, int round, bool reboots)
    {
        int size = round + 1;
        TimedScenario[] scenarios =
        [
            LongRunning(Duration.Seconds(600 * size), random),
            Crowd(nodes: 8 + (12 * size), random),
            Chain(nodes: 40 * size, protocol, random),
            Large(nodes: 70 * size, random),
        ];
        return scenarios.Select(scenario => new Workload(
            reboots ? WithReboots(scenario, random) : scenario,
            new() { Radio = RadioFor(scenario, random), Seed = random.Next() },
            WorkInARun << round
        ));
    }

    /// <summary>A long run on a few nodes, in which any protocol that works finds a route.</summary>
    public static Workload Small(Random random) =>
        new(LongRunning(Duration.Seconds(600), random), new() { Seed = random.Next() }, WorkInARun);

    /// <summary>
    /// Late retries, full buffers, counters and every timer: a few nodes, with links that come and go. Z is mostly
    /// alone.
    /// </summary>
    private static TimedScenario LongRunning(Duration length, Random random)
    {
        var topology = Topology.Parse("A-B,B-C,C-D,D-E,B-D,Z");
        var pairs = topology
            .Links.Select(link => (link.From, link.To))
            .Append((new NodeId(0), new NodeId(4)))
            .ToArray();
        var first = new NodeId(0);
        var alone = topology.Names.Find("Z");
        int spells = (int)(length.TotalSeconds / 10);
        return new(topology, length)
        {
            LinkChanges = [.. Outages(pairs, spells, length, random), new(length * 3 / 4, first, alone, Up: true)],
            Flows =
            [
                new(first, alone, Duration.Seconds(1), Duration.Seconds(3), Rate: 150),
                new(new(2), alone, Duration.Zero, length, Rate: 0.2),
                .. Bursts(topology.Count - 1, spells, length, random),
            ],
        };
    }

    /// <summary>Nearly every node hears every other, and many want one destination.</summary>
    private static TimedScenario Crowd(int nodes, Random random) => Moving(nodes, side: 450, flows: nodes / 2, random);

    /// <summary>Full tables: about seven neighbours each, and every node soon asks for a route.</summary>
    private static TimedScenario Large(int nodes, Random random)
    {
        var scenario = Moving(nodes, side: 150 * Math.Sqrt(nodes), flows: 10, random);
        var requests = scenario.Names.Ids.Select(node => new RouteRequest(
            Within(Duration.Seconds(3), random),
            node,
            Another(node, nodes, random)
        ));
        return scenario with { Requests = [.. requests] };
    }

    /// <summary>
    /// Long paths, and paths that are too long: a line, with traffic from one end to nodes all along it.
    /// </summary>
    private static TimedScenario Chain(int nodes, Protocol protocol, Random random)
    {
        var length = Duration.Max(
            Duration.Seconds(40),
            Duration.Min(protocol.ConvergenceTime(nodes), Duration.Seconds(600))
        );
        var pairs = Enumerable
            .Range(1, nodes - 1)
            .Select(node => (From: new NodeId(node - 1), To: new NodeId(node)))
            .ToArray();
        var topology = pairs.Aggregate(Topology.Unlinked(NodeNames.Numbered(nodes)), (line, pair) =>
            line.Link(pair.From, pair.To)
        );
        var outages = Outages(pairs, count: 4, length / 2, random);
        return new(topology, length)
        {
            LinkChanges = [.. outages.Select(change => change with { At = change.At + (length / 4) })],
            Flows = [.. Enumerable.Range(1, 5).Select(FlowTo)],
        };

        Flow FlowTo(int fifth) => new(new(0), new((nodes * fifth / 5) - 1), Duration.Seconds(fifth), length, Rate: 0.5);
    }

    private static TimedScenario Moving(int nodes, double side, int flows, Random random) =>
        new RandomScenario
        {
            Nodes = nodes,
            Width = side,
            Height = side,
            Flows = flows,
            Hotspot = 0.5,
            Rate = 1,
            Duration = Duration.Seconds(40),
            MinSpeed = 10,
            MaxSpeed = 40,
            StartFrom = Duration.Zero,
        }.Generate(random.Next());

    private static IEnumerable<LinkChange> Outages(
        (NodeId From, NodeId To)[] pairs,
        int count,
        Duration length,
        Random random
    )
    {
        for (int outage = 0; outage < count; outage++)
        {
            var (one, another) = pairs[random.Next(pairs.Length)];
            var start = Within(length, random);
            var end = start + Within(Duration.Seconds(outage % 2 == 0 ? 3 : 60), random);
            yield return new(start, one, another, Up: false);
            yield return new(end, one, another, Up: true);
        }
    }

    private static IEnumerable<Flow> Bursts(int nodes, int count, Duration length, Random random)
    {
        for (int burst = 0; burst < count; burst++)
        {
            var source = new NodeId(random.Next(nodes));
            var start = Within(length, random);
            var destination = Another(source, nodes, random);
            yield return new(source, destination, start, start + Within(Duration.Seconds(20), random), Rate: 2);
        }
    }

    private static TimedScenario WithReboots(TimedScenario scenario, Random random) =>
        scenario with
        {
            Reboots =
            [
                .. Enumerable
                    .Range(0, 6)
                    .Select(_ => new Reboot(Within(scenario.Duration, random), new(random.Next(scenario.Names.Count)))),
            ],
        };

    /// <summary>A flood seldom gets to the end of a chain that loses messages.</summary>
    private static IdealRadio RadioFor(TimedScenario scenario, Random random) =>
        new()
        {
            DelaySpread = Duration.Milliseconds(random.Next(1, 20)),
            Loss = scenario is { Movement: null, Names.Count: > 10 } ? 0 : 0.03,
        };

    private static Duration Within(Duration most, Random random) => new(random.NextInt64(most.Nanoseconds));

    private static NodeId Another(NodeId node, int nodes, Random random) =>
        new((node.Index + random.Next(1, nodes)) % nodes);
}
