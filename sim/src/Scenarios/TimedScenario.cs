namespace Manet.Sim;

/// <summary>
/// A two-way link appears or disappears. A change to the state that the link is already in does nothing.
/// </summary>
public readonly record struct LinkChange(Duration At, NodeId One, NodeId Another, bool Up);

/// <summary>A node starts a discovery, unless it has a route at that time.</summary>
public readonly record struct RouteRequest(Duration At, NodeId Source, NodeId Destination);

/// <summary>A node restarts with no state.</summary>
public readonly record struct Reboot(Duration At, NodeId Node);

/// <summary>
/// A network and all that happens to it, in time. The nodes either have stated links or have positions.
/// </summary>
public sealed record TimedScenario
{
    /// <summary>The most nodes that a simulation takes.</summary>
    public const int MostNodes = 100_000;

    /// <summary>The most data packets that one run may generate.</summary>
    public const int MostPackets = 50_000_000;

    /// <summary>Nodes with stated links.</summary>
    public TimedScenario(Topology topology, Duration duration)
    {
        Topology = topology;
        Names = topology.Names;
        Duration = duration;
    }

    /// <summary>Nodes with positions; the radio decides who hears whom.</summary>
    public TimedScenario(Movement movement, Duration duration)
    {
        Movement = movement;
        Names = movement.Names;
        Duration = duration;
    }

    /// <summary>The nodes' names.</summary>
    public NodeNames Names { get; }

    /// <summary>The links at the start, or null if the nodes have positions.</summary>
    public Topology? Topology { get; }

    /// <summary>The nodes' positions, or null if they have stated links.</summary>
    public Movement? Movement { get; }

    /// <summary>How long the run lasts. Nothing happens at this instant or after it.</summary>
    public Duration Duration { get; init; }

    /// <summary>The data traffic.</summary>
    public ValueList<Flow> Flows { get; init; }

    /// <summary>Discoveries that no packet causes.</summary>
    public ValueList<RouteRequest> Requests { get; init; }

    /// <summary>Changes to the stated links.</summary>
    public ValueList<LinkChange> LinkChanges { get; init; }

    /// <summary>Restarts.</summary>
    public ValueList<Reboot> Reboots { get; init; }

    /// <summary>
    /// The same scenario with stated links, which change at the instants when moving nodes come within a range or leave
    /// it. It looks at every pair of nodes.
    /// </summary>
    public TimedScenario WithStatedLinks(double range)
    {
        if (Movement is null)
        {
            return this;
        }

        var (topology, changes) = LinkTimeline.Of(Movement, range, Duration);
        return new(topology, Duration)
        {
            Flows = Flows,
            Requests = Requests,
            Reboots = Reboots,
            LinkChanges = changes,
        };
    }

    /// <summary>About how many packets the flows generate.</summary>
    internal double CountPackets()
    {
        double packets = 0;
        foreach (var flow in Flows)
        {
            packets += flow.PacketsBefore(Duration);
        }

        return packets;
    }

    internal void Validate()
    {
        Require(Names.Count is > 0 and <= MostNodes, $"a simulation takes 1 to {MostNodes} nodes, not {Names.Count}");
        Require(
            Duration > Duration.Zero && Duration.TotalSeconds <= Flow.LatestSecond,
            $"the duration must be above 0 and at most {Flow.LatestSecond} s"
        );
        Require(
            Movement is null || LinkChanges.IsEmpty,
            "links can be changed only in a scenario with stated links, not in one with positions"
        );
        foreach (var flow in Flows)
        {
            RequirePair("flow", flow.Source, flow.Destination);
            Require(
                flow.Fault is null,
                $"the flow from {Names[flow.Source]} to {Names[flow.Destination]}: {flow.Fault}"
            );
        }

        Require(CountPackets() <= MostPackets, $"the flows would generate more than {MostPackets} packets");
        foreach (var request in Requests)
        {
            RequirePair("request", request.Source, request.Destination);
        }

        foreach (var change in LinkChanges)
        {
            RequirePair("link change", change.One, change.Another);
        }

        foreach (var reboot in Reboots)
        {
            RequireNode("reboot", reboot.Node);
        }
    }

    private static void Require(bool condition, string otherwise)
    {
        if (!condition)
        {
            throw new InputException(otherwise);
        }
    }

    private void RequireNode(string what, NodeId node) =>
        Require((uint)node.Index < Names.Count, $"a {what} names node {node.Index}, but there are {Names.Count} nodes");

    private void RequirePair(string what, NodeId one, NodeId another)
    {
        RequireNode(what, one);
        RequireNode(what, another);
        Require(one != another, $"a {what} goes from node {Names[one]} to itself");
    }
}
