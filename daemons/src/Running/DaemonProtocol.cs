using System.Security.Cryptography;

namespace Manet.Daemons;

/// <summary>What the simulator sees of a node: its kernel's next hops, and whether its daemon runs.</summary>
internal sealed record RouterState(NextHops Routes, bool IsUp);

/// <summary>
/// One turn of a daemon. <c>Heard</c> is the frame that it was given, if any, and <c>From</c> its sender.
/// </summary>
internal sealed record DaemonStep(Duration At, NodeId Node, NextHops Before, NextHops After)
{
    public NodeId From { get; init; } = NodeId.None;

    public Frame? Heard { get; init; }

    public IReadOnlyList<Frame> Sent { get; init; } = [];

    /// <summary>Whether the daemon has just started, and so has forgotten all.</summary>
    public bool IsStart { get; init; }
}

/// <summary>
/// Real daemons as a protocol of the simulator, which so gives them its radios, movement and traffic. A step lets one
/// daemon run until it waits again. Data packets are not given to the kernel: they follow a copy of its table.
/// </summary>
internal sealed class DaemonProtocol : Protocol<RouterState>, IExternalProtocol, IDisposable
{
    public const int MostNodes = 1000;

    private static readonly TimerKind Wake = new("next", TimerRole.Timeout);
    private static readonly TimerKind Crash = new("crash", TimerRole.Timeout);
    private static readonly TimerKind Stop = new("stop", TimerRole.Timeout);

    private readonly ValueList<NetworkEvent> script;
    private readonly IncrementalHash digest = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
    private Router[] routers = [];
    private SplitMix64[] seeds = [];

    /// <param name="daemons">Each node's.</param>
    /// <param name="script">Its reboots are carried out here.</param>
    public DaemonProtocol(ValueList<Daemon> daemons, ValueList<NetworkEvent> script)
    {
        InputException.ThrowIfOutside("the number of nodes that run daemons", daemons.Count, 1, MostNodes);
        this.script = script;
        Daemons = daemons;
        Name = string.Join('+', daemons.Select(daemon => daemon.Name).Distinct());
        Plan = new AddressPlan([.. daemons]);
    }

    public event Action<DaemonStep>? Stepped;

    public ValueList<Daemon> Daemons { get; }

    public AddressPlan Plan { get; }

    public Simulation? Simulation { get; private set; }

    public RoutingWatch Routing { get; private set; } = null!;

    public ValueList<string> Versions { get; private set; }

    /// <summary>Stands for every frame and route change so far, with its time and its node.</summary>
    public string Digest => Convert.ToHexStringLower(digest.GetCurrentHash(), 0, 12);

    internal override bool IsExternal => true;

    /// <summary>A kernel's table has no distances, so a route is told by its next hops alone.</summary>
    public static string Via(NextHops routes, NodeId destination, NodeNames names) =>
        "via " + string.Join(" and ", routes.AllNextHops(destination).Select(next => names[next]));

    public void Attach(Simulation simulation)
    {
        var cancellation = simulation.Options.CancellationToken;
        var obstacles = Daemons.Distinct().Select(daemon => daemon.FindObstacle()).OfType<string>();
        if (obstacles.FirstOrDefault() is { } obstacle)
        {
            throw new InputException(obstacle);
        }

        InputException.ThrowIfOutside(
            "the number of nodes",
            simulation.Scenario.Names.Count,
            Daemons.Count,
            Daemons.Count
        );
        cancellation.ThrowIfCancellationRequested();
        EndRouters();
        digest.GetHashAndReset();
        Simulation = simulation;
        routers = [.. Daemons.Select((daemon, node) => new Router(daemon, new NodeId(node), Plan, cancellation))];
        seeds = [.. Daemons.Select((_, node) => new SplitMix64(simulation.Options.Seed, Purpose.Protocol, node + 1))];
        foreach (var node in simulation.Scenario.Names.Ids)
        {
            Blame(node, routers[node.Index].Build);
        }

        Versions = [.. routers.Select(router => $"{router.Daemon.Name}: {router.Version}").Distinct()];
        Routing = new RoutingWatch(simulation);
        foreach (var reboot in script.Where(happening => happening.Kind == EventKind.Reboot))
        {
            var end = reboot.Disruption!.IsClean ? Stop : Crash;
            simulation.At(reboot.At!.Value, () => simulation.Handle(reboot.Node, Input.Fire(end.Only)));
            simulation.At(reboot.End, () => simulation.Handle(reboot.Node, Input.Restart));
        }
    }

    public void Dispose()
    {
        EndRouters();
        digest.Dispose();
    }

    protected override RouterState Start(NodeContext node) =>
        Simulation is null
            ? throw new InputException("daemons run only in the simulator")
            : Turn(node, state: null, router => router.Start(Simulation.Queue.Now, seeds[node.Id.Index]));

    protected override RouterState OnMessage(NodeContext node, RouterState state, NodeId from, Message message) =>
        state.IsUp
            ? Turn(node, state, router => router.Hear((Frame)message, Simulation!.Queue.Now), from, (Frame)message)
            : state;

    protected override RouterState OnTimer(NodeContext node, RouterState state, TimerId timer) =>
        Turn(node, state, router =>
        {
            if (timer.Kind == Wake)
            {
                router.Wake(Simulation!.Queue.Now);
            }
            else if (timer.Kind == Stop)
            {
                router.Stop(Simulation!.Queue.Now);
            }
            else
            {
                router.Crash();
            }
        });

    protected override RouterState OnPacket(NodeContext node, RouterState state, NodeId from, DataPacket packet)
    {
        if (state.IsUp && packet.Destination == node.Id)
        {
            node.Deliver(packet);
        }
        else if (state.Routes.NextHop(packet.Destination) is { IsNone: false } next)
        {
            node.Forward(next, packet);
        }
        else
        {
            node.Drop(packet, DropCause.NoRoute);
        }

        return state;
    }

    // A daemon finds out for itself.
    protected override RouterState OnNeighbourLost(NodeContext node, RouterState state, NodeId neighbour) => state;

    protected override Forwarding Routes(RouterState state) => state.Routes;

    protected override IEnumerable<StateRow> Describe(RouterState state, NodeNames names) =>
        state
            .Routes.Hops.Select(route => new StateRow("route", names[route.Key], Via(state.Routes, route.Key, names)))
            .Prepend(new("daemon", "", state.IsUp ? "running" : "down"));

    private RouterState Turn(
        NodeContext node,
        RouterState? state,
        Action<Router> act,
        NodeId from = default,
        Frame? heard = null
    )
    {
        var router = routers[node.Id.Index];
        var before = router.Routes;
        List<Frame> sent = [];
        Blame(node.Id, () =>
        {
            router.RequireStill();
            act(router);
            if (!router.IsRunning)
            {
                router.Crash();
            }

            sent = router.Collect();
        });
        sent.ForEach(frame => Send(node, frame));
        if (router.Deadline == long.MaxValue)
        {
            node.CancelTimer(Wake.Only);
        }
        else
        {
            node.SetTimer(Wake.Only, new Duration(router.Deadline) - Simulation!.Now);
        }

        var step = new DaemonStep(Simulation!.Now, node.Id, before, router.Routes)
        {
            From = heard is null ? NodeId.None : from,
            Heard = heard,
            Sent = sent,
            IsStart = state is null,
        };
        AddToDigest(step);
        Stepped?.Invoke(step);
        return state?.Routes == router.Routes && state.IsUp == router.IsRunning
            ? state
            : new(router.Routes, router.IsRunning);
    }

    private static void Send(NodeContext node, Frame frame)
    {
        if (frame.To.IsNone)
        {
            node.Broadcast(frame);
        }
        else
        {
            node.Unicast(frame.To, frame);
        }
    }

    private void AddToDigest(DaemonStep step)
    {
        List<NodeId> changed = [];
        step.After.AddChanges(step.Before, changed);
        foreach (var frame in step.Sent)
        {
            digest.AppendData(System.Text.Encoding.ASCII.GetBytes($"{step.At} {step.Node.Index} sends "));
            digest.AppendData(frame.Payload.Span);
        }

        foreach (var destination in changed)
        {
            var next = step.After.AllNextHops(destination).Select(hop => hop.Index);
            string change = $"{step.At} {step.Node.Index} routes {destination.Index} via {string.Join(',', next)};";
            digest.AppendData(System.Text.Encoding.ASCII.GetBytes(change));
        }
    }

    private void Blame(NodeId node, Action work)
    {
        try
        {
            work();
        }
        catch (DaemonFault fault)
        {
            var router = routers[node.Index];
            string where = $"daemon '{router.Daemon.Name}' on node {Simulation!.Scenario.Names[node]}";
            throw new InputException(
                string.Join("\n  ", [$"at {Simulation.Now}, {where} {fault.Message}", .. router.Log])
            );
        }
    }

    // The kernel takes some tens of milliseconds to remove a tap, and can remove many at once.
    private void EndRouters()
    {
        Thread[] endings = [.. routers.Select(router => new Thread(router.Dispose))];
        routers = [];
        Array.ForEach(endings, ending => ending.Start());
        Array.ForEach(endings, ending => ending.Join());
    }
}
