namespace Manet.Daemons;

/// <summary>A packet from a node to one that it is connected to would not arrive. It would take <c>Path</c>.</summary>
internal sealed record Unrouted(Duration At, NodeId Destination, ValueList<NodeId> Path, string Cause);

/// <summary>
/// Asks at each whole second whether the kernels' tables lead from every running node to every other that a path of
/// two-way links joins it to.
/// </summary>
internal sealed class RoutingWatch : ScheduledEvent
{
    private static readonly Duration Interval = Duration.Seconds(1);

    private readonly Simulation simulation;
    private readonly List<Unrouted> failures = [];

    public RoutingWatch(Simulation simulation)
    {
        this.simulation = simulation;
        simulation.Queue.Set(this, Interval.Nanoseconds);
    }

    /// <summary>One for each second at which the answer was no.</summary>
    public IReadOnlyList<Unrouted> Failures => failures;

    /// <summary>When it was last asked of two nodes that were joined; null if it never was.</summary>
    public Duration? LastAsked { get; private set; }

    /// <summary>Since when the answer has been yes; null if it was no when last asked.</summary>
    public Duration? RoutedFrom =>
        (failures.LastOrDefault()?.At ?? Duration.Zero) + Interval is var from && from <= LastAsked ? from : null;

    public override void Fire()
    {
        NodeId[] nodes = [.. simulation.Scenario.Names.Ids];
        NodeSet[] hearers = [.. nodes.Select(HearersOf)];
        bool[] isMet = new bool[nodes.Length];
        Unrouted? failure = null;
        foreach (var first in nodes.Where(node => !isMet[node.Index] && StateOf(node).IsUp))
        {
            List<NodeId> part = [first];
            isMet[first.Index] = true;
            for (int at = 0; at < part.Count; at++)
            {
                var member = part[at];
                var twoWay = hearers[member.Index].Where(peer => hearers[peer.Index].Contains(member));
                foreach (var peer in twoWay.Where(peer => !isMet[peer.Index]))
                {
                    isMet[peer.Index] = true;
                    part.Add(peer);
                }
            }

            LastAsked = part.Count > 1 ? simulation.Now : LastAsked;
            failure ??= part.Select(destination => FindUnrouted(part, destination, hearers))
                .FirstOrDefault(found => found is not null);
        }

        if (failure is not null)
        {
            failures.Add(failure);
        }

        simulation.Queue.Set(this, At + Interval.Nanoseconds);
    }

    private RouterState StateOf(NodeId node) => (RouterState)simulation.StateOf(node);

    private NodeSet HearersOf(NodeId node) =>
        [
            .. simulation
                .Link.Reach.Around(node.Index, simulation.Queue.Now)
                .Hearers.ToArray()
                .Select(hearer => new NodeId(hearer))
                .Where(hearer => StateOf(hearer).IsUp),
        ];

    private Unrouted? FindUnrouted(List<NodeId> sources, NodeId destination, NodeSet[] hearers)
    {
        bool[] arrives = new bool[hearers.Length];
        arrives[destination.Index] = true;
        List<NodeId> path = [];
        string? cause = sources.Select(Follow).FirstOrDefault(found => found is not null);
        return cause is null ? null : new(simulation.Now, destination, [.. path], cause);

        string? Follow(NodeId node)
        {
            if (arrives[node.Index])
            {
                return null;
            }

            bool isLoop = path.Contains(node);
            path.Add(node);
            var hops = StateOf(node).Routes.AllNextHops(destination);
            if (isLoop || hops.IsEmpty)
            {
                return isLoop ? "is in a loop" : "has no route";
            }

            foreach (var next in hops)
            {
                if ((hearers[node.Index].Contains(next) ? Follow(next) : "has a next hop that is gone") is { } found)
                {
                    return found;
                }
            }

            path.RemoveAt(path.Count - 1);
            arrives[node.Index] = true;
            return null;
        }
    }
}
