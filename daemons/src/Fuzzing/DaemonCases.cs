using FsCheck;
using FsCheck.Fluent;
using Manet.Properties;
using static Manet.Properties.CaseGenerator;

namespace Manet.Daemons;

/// <summary>
/// Generates and shrinks runs of daemons. Each starts with a warm-up. Routing faults need things to meet, so most
/// disturbances come close to one of a few moments.
/// </summary>
internal sealed class DaemonCases(IReadOnlyList<Daemon> daemons, Duration tail, FuzzOptions options)
{
    // A smaller case draws other jitter, so a failure that needs some luck gets a few chances.
    private const int SeedsTried = 3;

    private static readonly Duration Window = Duration.Seconds(60);

    /// <summary>The case of a numbered run. It depends on nothing but the options and that number.</summary>
    public DaemonCase For(int run)
    {
        var seed = new Rnd((ulong)new SplitMix64(options.Seed, Purpose.Flows, run).Below(long.MaxValue));
        return Gen.Choose(Math.Min(3, options.MaxNodes), options.MaxNodes)
            .SelectMany(Case)
            .Sample(numberOfSamples: 1, seed: seed, size: options.MaxNodes)[0];
    }

    /// <summary>The cases that are one step simpler, boldest first.</summary>
    public static IEnumerable<DaemonCase> Smaller(DaemonCase larger)
    {
        var graph = Graph.Of(larger.Topology);
        DaemonCase[] simpler =
        [
            .. CaseShrinker.Fewer(larger.Events).Select(events => larger with { Events = events }),
            .. graph.Removals().Select(removal => Without(larger, graph, removal)),
            .. graph.WithoutALink().Select(fewer => larger with { Topology = fewer.ToTopology() }),
        ];
        return Enumerable
            .Range(0, SeedsTried)
            .SelectMany(retry => simpler.Select(run => run with { Seed = run.Seed + retry }));
    }

    private static DaemonCase Without(DaemonCase larger, Graph graph, Removal removal) =>
        larger with
        {
            Topology = graph.Without(removal).ToTopology(),
            Daemons = larger.Daemons.RemoveAt(removal.Node),
            Events =
            [
                .. from happening in larger.Events
                let ends = removal.Map(happening.Node, happening.Peer)
                where ends is not null
                select happening with
                {
                    Node = ends.Value.One,
                    Peer = ends.Value.Another,
                },
            ],
        };

    private static Gen<Duration> Seconds(params double[] choices) => Gen.Elements(choices).Select(Duration.Seconds);

    private static Gen<NetworkEvent[]> Several(Gen<NetworkEvent[]> group, int least, int most) =>
        Some(group, least, most).Select(groups => groups.SelectMany(events => events).ToArray());

    private static Gen<Request> AnyLink(Topology topology) =>
        from sender in Node(topology.Count)
        from link in topology.Neighbours(sender).IsEmpty
            ? Towards(Gen.Constant(sender), topology.Count)
            : Gen.Elements(topology.Neighbours(sender).AsEnumerable()).Select(hearer => new Request(sender, hearer))
        select link;

    /// <summary>A link loses frames for a while, one way or both, so that its cost moves.</summary>
    private static Gen<NetworkEvent[]> Lossy(Topology topology, Gen<Duration> time) =>
        from link in AnyLink(topology)
        from at in time
        from lasts in Seconds(1, 5, 20, 60)
        from percent in Gen.Elements(30, 50, 70, 100)
        from ways in Gen.Choose(1, 2)
        select new[]
        {
            Disturbance.Loss(at, link.Source, link.Destination, lasts, percent),
            Disturbance.Loss(at, link.Destination, link.Source, lasts, percent),
        }[..ways];

    /// <summary>
    /// As in the field, a node may be moved while it is off, and its radio may come up after its daemon.
    /// </summary>
    private static Gen<NetworkEvent[]> Restart(Topology topology, Gen<Duration> time) =>
        from link in AnyLink(topology)
        from at in time
        from lasts in Seconds(0.1, 1, 1, 5, 30)
        from isClean in Gen.Elements(false, false, true)
        from isMoved in Gen.Elements(false, true)
        from silence in Seconds(0, 0, 1, 3)
        let node = link.Source
        let moves = isMoved
            ? [Disturbance.Of(new LinkChange(at, node, link.Destination, Up: false))]
            : Array.Empty<NetworkEvent>()
        let losses = topology.Neighbours(node).Select(hearer => Disturbance.Loss(at + lasts, node, hearer, silence))
        select (NetworkEvent[])
            [.. moves, Disturbance.Reboot(at, node, lasts, isClean), .. silence > Duration.Zero ? losses : []];

    private static Gen<(Graph Start, ValueList<LinkChange> Changes)> Flapping(int nodes, Gen<Duration> time) =>
        from graph in Topologies.Any(nodes)
        from flaps in Some(Flap(graph, time, Window), 0, 4)
        select (graph, (ValueList<LinkChange>)[.. flaps.SelectMany(flap => flap)]);

    private static NetworkEvent AfterWarmUp(NetworkEvent happening) =>
        happening with
        {
            At = DaemonCase.WarmUp + Duration.Milliseconds(happening.At!.Value.Nanoseconds / 1_000_000),
        };

    private Gen<NetworkEvent[]> Late(Topology topology, Gen<Duration> time) =>
        from link in AnyLink(topology)
        from at in time
        from lasts in Seconds(1, 5, 20)
        from delay in UpTo(options.MaxDelay)
        select new[] { Disturbance.Delay(at, link.Source, link.Destination, lasts, delay) };

    private Gen<DaemonCase> Case(int nodes) =>
        from moments in Some(UpTo(Window), 1, 2)
        let near = Gen.Elements(moments.AsEnumerable())
            .Zip(UpTo(Duration.Seconds(4)), (moment, offset) => moment + offset)
        let time = Gen.Frequency((3, near), (1, UpTo(Window)))
        from network in Gen.Frequency((3, Flapping(nodes, time)), (1, Topologies.Moving(nodes, Window)))
        let topology = network.Start.ToTopology()
        from losses in Several(Lossy(topology, time), 0, 3)
        from delays in Several(Late(topology, time), 0, 1)
        from restarts in Several(Restart(topology, time), Math.Min(1, options.Reboots), options.Reboots)
        from mix in Gen.Shuffle(daemons.AsEnumerable())
        from seed in Gen.Choose(0, 1 << 30)
        let events = network.Changes.Select(Disturbance.Of).Concat(losses).Concat(delays).Concat(restarts)
        select new DaemonCase(
            topology,
            DaemonCase.Assign(mix, nodes),
            seed,
            [.. events.Select(AfterWarmUp).OrderBy(happening => happening.At)]
        )
        {
            Tail = tail,
        };
}
