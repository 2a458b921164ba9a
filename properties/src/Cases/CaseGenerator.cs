using FsCheck;
using FsCheck.Fluent;
using Manet.Sim;

namespace Manet.Properties;

/// <summary>
/// Generates runs. Routing faults need things to meet, so most traffic in a run goes to one destination, and most of it
/// starts close to one of a few moments.
/// </summary>
internal sealed class CaseGenerator(Protocol protocol, Model.Property property, FuzzOptions options)
{
    private static readonly Duration LeastWindow = Duration.Seconds(12);

    private readonly Corpus<Situation, Landmark> corpus = new();

    // Such a property says nothing once a link has changed or a message has been lost.
    private readonly bool isCalm = property.Reads.HasFlag(Reads.Requests);

    private bool IsStill => isCalm || options.IsStill;

    /// <summary>
    /// The case of a numbered run: a new one, or half of the time an earlier one that goes another way from a rare
    /// situation. It depends on the options, that number, and the calls made so far.
    /// </summary>
    public FuzzCase For(int run)
    {
        // Networks reach their full size a third of the way through, so that small failures are met first.
        int mostNodes = (int)Math.Min(options.MaxNodes, 4 + (3L * options.MaxNodes * (run + 1) / options.Runs));
        var random = new SplitMix64(options.Seed, Purpose.Flows, run);
        var seed = new Rnd((ulong)random.Below(long.MaxValue));
        var cases =
            run % 2 == 1 && corpus.Draw(count => (int)random.Below(count)) is { } landmark
                ? new CaseExtender(landmark, isCalm, options).Cases(Window(landmark.Case.Graph.Nodes))
                : Gen.Choose(Math.Min(3, mostNodes), mostNodes).SelectMany(NewCase);
        return cases.Sample(numberOfSamples: 1, seed: seed, size: mostNodes)[0];
    }

    /// <summary>Takes note of where a run has been, so that later ones can go on from there.</summary>
    public void Learn(IEnumerable<(Situation Situation, Landmark Landmark)> reached)
    {
        foreach (var (situation, landmark) in reached)
        {
            corpus.Visit(situation, landmark);
        }
    }

    public static Gen<Duration> UpTo(Duration most) =>
        Gen.Choose(0, (int)Math.Min(most.Nanoseconds / 1_000_000, int.MaxValue - 1))
            .Select(count => Duration.Milliseconds(count));

    public static Gen<ValueList<T>> Some<T>(Gen<T> item, int least, int most) =>
        Gen.Choose(least, most).SelectMany(count => item.ArrayOf(count)).Select(items => ValueList.Create<T>(items));

    public static Gen<NodeId> Node(int nodes) => Gen.Choose(0, nodes - 1).Select(index => new NodeId(index));

    public static Gen<Request> Towards(Gen<NodeId> destination, int nodes) =>
        from to in destination
        from offset in Gen.Choose(1, nodes - 1)
        select new Request(new NodeId((to.Index + offset) % nodes), to);

    /// <summary>A link that breaks, or a new one, which may change back later.</summary>
    public static Gen<LinkChange[]> Flap(Graph graph, Gen<Duration> time, Duration window)
    {
        var anyPair = Towards(Node(graph.Nodes), graph.Nodes)
            .Select(pair => (One: pair.Source.Index, Another: pair.Destination.Index));
        return from link in graph.Links.IsEmpty
                ? anyPair
                : Gen.Frequency((2, Gen.Elements(graph.Links.AsEnumerable())), (1, anyPair))
            let isUp = graph.Links.Contains(link) || graph.Links.Contains((link.Another, link.One))
            from flap in Flap(new NodeId(link.One), new NodeId(link.Another), isUp, time, window)
            select flap;
    }

    public static Gen<LinkChange[]> Flap(NodeId one, NodeId another, bool isUp, Gen<Duration> time, Duration window) =>
        from at in time
        from lasts in UpTo(window / 2)
        from changesBack in Gen.Elements(false, true)
        let first = new LinkChange(at, one, another, Up: !isUp)
        select changesBack ? [first, first with { At = at + lasts, Up = isUp }] : new[] { first };

    /// <summary>A node goes out of everybody's range at once, and may come back later.</summary>
    public static Gen<LinkChange[]> Departure(NodeId node, NodeSet neighbours, Gen<Duration> time, Duration window) =>
        from flap in Flap(node, NodeId.None, isUp: true, time, window)
        select flap.SelectMany(change => neighbours.Select(neighbour => change with { Another = neighbour })).ToArray();

    public static Gen<RouteRequest> Discovery(Gen<Request> pair, Gen<Duration> time) =>
        pair.Zip(time, (ends, at) => new RouteRequest(at, ends.Source, ends.Destination));

    public static Gen<Flow> Traffic(Gen<Request> pair, Gen<Duration> time) =>
        from ends in pair
        from start in time
        from packets in Gen.Elements(1, 1, 3, 12)
        from rate in Gen.Elements(0.5, 2, 10)
        select new Flow(ends.Source, ends.Destination, start, start + Duration.Seconds((packets - 0.5) / rate), rate);

    private static Gen<(Graph Start, ValueList<LinkChange> Changes)> Static(int nodes) =>
        Topologies.Any(nodes).Select(graph => (graph, default(ValueList<LinkChange>)));

    private static Gen<(Graph Start, ValueList<LinkChange> Changes)> Flapping(
        int nodes,
        Gen<Duration> time,
        Duration window
    ) =>
        from graph in Topologies.Any(nodes)
        let departure = Node(nodes)
            .SelectMany(node => Departure(node, graph.ToTopology().Neighbours(node), time, window))
        from flaps in Some(Gen.Frequency((3, Flap(graph, time, window)), (1, departure)), 1, 4)
        select (graph, (ValueList<LinkChange>)[.. flaps.SelectMany(flap => flap).OrderBy(change => change.At)]);

    /// <summary>
    /// Faults hide behind ties and behind their absence, so runs have equal costs, close ones or distant ones, and some
    /// have a cost for each direction.
    /// </summary>
    private static Gen<FuzzCase> WithCosts(FuzzCase plain)
    {
        var changing = plain.Changes.Select(change => (change.One.Index, change.Another.Index));
        var links = new Graph(plain.Graph.Nodes, plain.Graph.Links.Concat(changing)).Links;
        return from most in Gen.Elements(1, 2, 3, 10)
            from there in Gen.Choose(1, most).ArrayOf(links.Count)
            from back in Gen.Frequency((2, Gen.Constant(there)), (1, Gen.Choose(1, most).ArrayOf(links.Count)))
            let costs = links.SelectMany<(int One, int Another), (int From, int To, double Cost)>(
                (link, at) => [(link.One, link.Another, there[at]), (link.Another, link.One, back[at])]
            )
            select plain with
            {
                Graph = plain.Graph with { Costs = [.. costs.Where(link => link.Cost > 1)] },
            };
    }

    /// <summary>A node may be moved while it is off, and come back with a link fewer.</summary>
    private Gen<(Reboot Reboot, LinkChange[] Moves)> Restart(Graph graph, Gen<Duration> time) =>
        from at in time
        from node in Node(graph.Nodes)
        from neighbours in Gen.Shuffle(graph.ToTopology().Neighbours(node).AsEnumerable())
        from lost in Gen.Choose(0, IsStill ? 0 : 1)
        let moves = neighbours.Take(lost).Select(neighbour => new LinkChange(at, node, neighbour, Up: false))
        select (new Reboot(at, node), moves.ToArray());

    private Duration Window(int nodes) => Duration.Max(LeastWindow, protocol.ConvergenceTime(nodes));

    private Gen<FuzzCase> NewCase(int nodes)
    {
        var cases = options.OneWayLinks > 0 ? PlainCase(nodes).SelectMany(WithOneWayLinks) : PlainCase(nodes);
        return protocol.UsesCosts ? cases.SelectMany(WithCosts) : cases;
    }

    /// <summary>Each joins two nodes that no link joins at the start, if there are such.</summary>
    private Gen<FuzzCase> WithOneWayLinks(FuzzCase plain)
    {
        var topology = plain.Graph.ToTopology();
        var unlinked = (
            from one in topology.Names.Ids
            from another in topology.Names.Ids
            where one.Index < another.Index && !topology.AreLinked(one, another)
            select (One: one.Index, Another: another.Index)
        ).ToList();
        return from count in Gen.Choose(0, options.OneWayLinks)
            from pairs in Gen.Shuffle(unlinked.AsEnumerable())
            from turns in Gen.Elements(false, true).ArrayOf(count)
            let links = pairs.Zip(turns, (pair, isTurned) => isTurned ? (pair.Another, pair.One) : pair)
            select plain with
            {
                Graph = plain.Graph with { OneWayLinks = [.. links] },
            };
    }

    private Gen<FuzzCase> PlainCase(int nodes)
    {
        var window = Window(nodes);
        return from delay in MostDelay()
            from moments in Some(Gen.Frequency((1, Gen.Constant(Duration.Zero)), (3, UpTo(window))), 1, isCalm ? 1 : 3)
            let near = Gen.Elements(moments.AsEnumerable())
                .Zip(UpTo((delay + Duration.Milliseconds(5)) * nodes / 2), (moment, offset) => moment + offset)
            let time = isCalm ? near : Gen.Frequency((3, near), (1, UpTo(window)))
            from network in IsStill
                ? Static(nodes)
                : Gen.OneOf(Static(nodes), Flapping(nodes, time, window), Topologies.Moving(nodes, window))
            from popular in Node(nodes)
            let pair = Towards(Gen.Frequency((4, Gen.Constant(popular)), (1, Node(nodes))), nodes)
            from requests in Some(Discovery(pair, time), 1, 5)
            from flows in Some(Traffic(pair, time), 0, 2)
            from restarts in Some(Restart(network.Start, time), 0, isCalm ? 0 : options.Reboots)
            from loss in IsStill ? Gen.Constant(0.0) : Gen.Elements(0, 0, 0, 0.02, 0.1, 0.3)
            from seed in Gen.Choose(0, 1 << 30)
            from notice in Gen.Elements<Duration?>(null, null, FuzzCase.LeastDelay, delay * 4)
            select new FuzzCase(network.Start, seed)
            {
                Changes = [.. network.Changes, .. restarts.SelectMany(restart => restart.Moves)],
                Requests = requests,
                Flows = flows,
                Reboots = [.. restarts.Select(restart => restart.Reboot)],
                MostDelay = delay,
                Loss = loss,
                NoticeDelay = notice,
                Overtaking = options.Overtaking,
            };
    }

    private Gen<Duration> MostDelay() =>
        Gen.Elements(1, 5, 20, 100, 500, 60_000)
            .Select(most => Duration.Min(Duration.Milliseconds(most), options.MaxDelay));
}
