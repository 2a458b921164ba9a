namespace Manet.Smt;

/// <summary>
/// An audited run on five nodes, whose events come in any order: it meets the races that real timers make rare.
/// </summary>
internal sealed class RandomWalk(Protocol protocol, Sample sample, Random random, CancellationToken cancellation)
{
    private const int Events = 250;

    private static readonly string[] Networks = ["A-B,B-C,C-D,Z", "A-B,B-C,C-A,C-D,Z", "A-B,B-C,C-D,A>C,D>B,Z"];
    private static readonly string[] Requests = ["A:D", "B:D", "D:A", "D:Z", "D:Z", "A:D", "C:A"];

    private static readonly Bounds UntimedBounds = new(
        Losses: 2,
        Changes: 2,
        Expiries: 6,
        Retries: 3,
        Hellos: 12,
        Timeouts: 3,
        Packets: 6
    );

    // A timer that is due must be able to fire, so only the walk's length bounds them.
    private static readonly Bounds TimedBounds = new(
        Losses: 8,
        Changes: 4,
        Expiries: Events,
        Retries: Events,
        Hellos: 6,
        Timeouts: Events,
        Packets: 30
    );

    private readonly RouteTiming? timing = protocol.Timing;
    private readonly WalkClock clock = new(random);

    /// <summary>Which assumption the walk of this number breaks, if it breaks one.</summary>
    public string? Run(int walk, bool reboots)
    {
        cancellation.ThrowIfCancellationRequested();
        var bounds = timing is null ? UntimedBounds : TimedBounds;
        var scenario = Scenario.Parse(Networks[walk % Networks.Length], Requests) with
        {
            Bounds = bounds with { Reboots = reboots ? random.Next(3) : 0 },
            Order = DeliveryOrder.Any,
        };
        scenario = scenario with { Flows = [.. scenario.Requests.Take(4)] };
        var network = new Network(protocol, scenario, Property.LoopFree);
        var audit = new RunAudit(protocol, network.Names, clock, sample);
        for (int events = 0; events < Events && Choose(network) is { } happening; events++)
        {
            if (Apply(network, happening, audit) is { } fault)
            {
                return fault;
            }

            // A timed walk keeps no bound on delays, and the untimed theorem has no reboots, so a loop in either says
            // nothing.
            if (network.Check(happening.Node, sample.Witnesses) is { } loop && timing is null && !reboots)
            {
                return $"a random run breaks an assumption of the theorem: {loop.Description}";
            }
        }

        return null;
    }

    private static Input? InputOf(NetworkEvent happening, NodeState before, EventResult result) =>
        happening.Kind switch
        {
            EventKind.Receive => result.Taken!.Value.AsInput,
            EventKind.Timer => Input.Fire(
                before.Timers.First(timer => NetworkEvent.Fire(happening.Node, timer.Id) == happening).Id
            ),
            EventKind.Request => Input.Discover(happening.Peer),
            EventKind.Notice => Input.NeighbourLost(happening.Peer),
            EventKind.Packet => Input.Originate(new DataPacket(happening.Node, happening.Peer)),
            EventKind.Reboot => Input.Restart,
            _ => null,
        };

    private static bool IsPeriodic(Network network, NetworkEvent firing) =>
        network
            .Node(firing.Node)
            .Timers.Any(timer => timer.Id.Kind.Name == firing.TimerName && timer.Id.Kind.Role == TimerRole.Periodic);

    private string? Apply(Network network, NetworkEvent happening, RunAudit audit)
    {
        var node = happening.Node;
        var before = network.Node(node);
        var result = network.Apply(happening);
        if (InputOf(happening, before, result) is not { } input)
        {
            return null;
        }

        if (timing is not null)
        {
            clock.Follow(network, node, input, result.Effects);
        }

        object? earlier = input.Kind == InputKind.Restart ? null : before.Value;
        return audit.Fault(node, input, earlier, network.StateOf(node), result.Effects);
    }

    private NetworkEvent? Choose(Network network)
    {
        if (timing is null)
        {
            return ChooseAmong(network, _ => true);
        }

        clock.Wait(random.Next(8) == 0 ? timing.Refresh * random.Next(8) / 8 : Duration.Zero);
        var chosen = clock.Due
            ?? ChooseAmong(network, happening => happening.Kind != EventKind.Timer || IsPeriodic(network, happening));
        if (chosen is not null)
        {
            return chosen;
        }

        clock.Wait(Duration.Seconds(1e6));
        return clock.Due;
    }

    /// <summary>Mostly what is owed, or the bounds would be spent before any route is found.</summary>
    private NetworkEvent? ChooseAmong(Network network, Func<NetworkEvent, bool> allowed)
    {
        NetworkEvent[] owed = [.. network.Nodes.SelectMany(network.Owed).Where(allowed)];
        var events = owed.Length > 0 && random.Next(4) > 0 ? owed : network.Enabled().Where(allowed);
        var kinds = events.GroupBy(happening => happening.Kind).ToArray();
        if (kinds.Length == 0)
        {
            return null;
        }

        var alike = kinds[random.Next(kinds.Length)].ToArray();
        return alike[random.Next(alike.Length)];
    }
}
