namespace Manet.Smt.Discovery;

/// <summary>
/// Random runs of undisturbed networks, in which events come in any order and each is audited. They are the sample
/// that ties a protocol's handlers to the theorem's steps.
/// </summary>
internal sealed class DiscoveryWalks(Protocol protocol, DiscoveryTheorem theorem, int seed)
{
    private const int Walks = 200;
    private const int MostEvents = 600;

    /// <summary>
    /// Most networks are small, where races are common. The last ones have long paths or full tables.
    /// </summary>
    private static readonly int[] LastSizes = [12, 12, 16, 24];

    private readonly Random random = new(seed);
    private readonly DiscoveryAudit audit = new(theorem);

    public Sample Sample { get; } = new();

    public IReadOnlyCollection<string> CasesSeen => audit.CasesSeen;

    /// <summary>
    /// A connected network, and requesters for up to three destinations, which may be requesters too.
    /// </summary>
    public static Scenario NewScenario(Random random, int nodes)
    {
        string[] names = [.. Enumerable.Range(0, nodes).Select(index => $"n{index}")];
        int reach = random.Next(1, 4);
        var tree = Enumerable.Range(1, nodes - 1).Select(at => (Math.Max(0, at - random.Next(1, reach + 1)), at));
        var chords = Enumerable.Range(0, random.Next(nodes / 2 + 1)).Select(_ => Pair(random.Next(nodes)));
        var links = tree.Concat(
            chords.Select(link => (Math.Min(link.One, link.Other), Math.Max(link.One, link.Other)))
        );
        int[] destinations = [0, 0, 0, nodes - 1, random.Next(nodes)];
        int choices = random.Next(3, destinations.Length + 1);
        var requests = Enumerable
            .Range(0, random.Next(2, nodes + 3))
            .Select(_ => Pair(destinations[random.Next(choices)]));
        var scenario = Scenario.Parse(
            string.Join(',', links.Distinct().Select(link => $"{names[link.Item1]}-{names[link.Item2]}")),
            [.. requests.Select(request => $"{names[request.Other]}:{names[request.One]}")]
        );
        return scenario with
        {
            Flows = [.. scenario.Requests.Distinct()],
            Bounds = new(Retries: random.Next(4), Hellos: random.Next(4), Packets: random.Next(3)),
            Order = DeliveryOrder.Any,
        };

        (int One, int Other) Pair(int one) => (one, (one + random.Next(1, nodes)) % nodes);
    }

    /// <summary>The first departure from the theorem's steps, or null if there was none.</summary>
    /// <exception cref="InputException">The protocol breaks its contract.</exception>
    public string? Run(CancellationToken cancellation)
    {
        foreach (int nodes in Enumerable.Range(0, Walks).Select(walk => 4 + (walk % 4)).Concat(LastSizes))
        {
            cancellation.ThrowIfCancellationRequested();
            var scenario = NewScenario(random, nodes);
            if (Walk(scenario) is { } fault)
            {
                return $"on {scenario.Topology}, {fault}";
            }
        }

        return null;
    }

    private string? Walk(Scenario scenario)
    {
        var network = new Network(protocol, scenario, Property.Discovery);
        NodeId[] destinations = [.. scenario.Requests.Select(request => request.Destination).Distinct()];
        string? fault = FirstFault(destination => DiscoveryAudit.FaultAtStart(network, destination));
        Sample.Runs++;
        Sample.MostNodes = Math.Max(Sample.MostNodes, network.Names.Count);

        // A slow node lets requests pile up around it, and lets retries and joins overtake.
        var slow = new NodeId(random.Next(network.Names.Count));
        for (int events = 0; fault is null && events < MostEvents && Choose(network, slow) is { } happening; events++)
        {
            var before = network.Clone();
            var result = network.Apply(happening);
            var node = happening.Node;
            Sample.Steps++;
            Witness.Collect(protocol, before.StateOf(node), network.StateOf(node), result.Effects, Sample.Witnesses);
            fault = FirstFault(destination => audit.Fault(before, happening, result, network, destination))
                ?? network.Check(node, Sample.Witnesses)?.Description;
        }

        return fault;

        string? FirstFault(Func<NodeId, string?> find) => destinations.Select(find).FirstOrDefault(f => f is not null);
    }

    /// <summary>Mostly what is owed, or every request and retry would come at the start.</summary>
    private NetworkEvent? Choose(Network network, NodeId slow)
    {
        NetworkEvent[] events = [.. network.Nodes.SelectMany(network.Owed)];
        if (events.Length == 0 || random.Next(4) == 0)
        {
            NetworkEvent[] optional = [.. network.Nodes.SelectMany(network.Optional)];
            var kinds = optional.GroupBy(happening => (happening.Kind, happening.TimerName)).ToArray();
            events = kinds.Length > 0 ? [.. kinds[random.Next(kinds.Length)]] : events;
        }

        if (random.Next(8) > 0 && events.Any(happening => happening.Node != slow))
        {
            events = [.. events.Where(happening => happening.Node != slow)];
        }

        return events.Length == 0 ? null : events[random.Next(events.Length)];
    }
}
