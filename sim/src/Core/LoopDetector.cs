using System.Runtime.InteropServices;

namespace Manet.Sim;

/// <summary>Looks for a cycle of next hops at every route change, and times each one that it finds.</summary>
internal sealed class LoopDetector(Simulation simulation)
{
    private readonly Forwarding?[] tables = new Forwarding?[simulation.Scenario.Names.Count];
    private readonly RouteTrees trees = new(simulation.Scenario.Names.Count);
    private readonly List<NodeId> changed = [];
    private readonly List<RoutingLoop> found = [];
    private readonly Dictionary<long, int> open = [];
    private readonly Dictionary<(NodeId Destination, ValueList<NodeId> Members), int> circles = [];
    private readonly int[] openFor = new int[simulation.Scenario.Names.Count];

    // For each destination, a bit for each member of its open loops, modulo 64: most nodes need no look-up.
    private readonly ulong[] mayBeInLoop = new ulong[simulation.Scenario.Names.Count];

    // The destinations for which some node has had several next hops.
    private readonly bool[] branches = new bool[simulation.Scenario.Names.Count];

    // Those of them that have no loop, and whose searches have cost as many steps as there are nodes, have heights.
    private readonly HopHeights?[] heights = new HopHeights?[simulation.Scenario.Names.Count];
    private readonly long[] stepsSearched = new long[simulation.Scenario.Names.Count];

    // For each of the changed destinations, whether its new route may lead into a loop.
    private readonly bool[] mayLoop = new bool[simulation.Scenario.Names.Count];

    public IReadOnlyList<RoutingLoop> Found => found;

    public long RouteChanges { get; private set; }

    public NodeId Next(NodeId node, NodeId destination) => tables[node.Index]?.NextHop(destination) ?? NodeId.None;

    public void Update(NodeId node, Forwarding table)
    {
        var earlier = tables[node.Index];
        if (ReferenceEquals(earlier, table))
        {
            return;
        }

        tables[node.Index] = table;
        changed.Clear();
        RouteAudit.AddChanges(simulation.Protocol, tables.Length, earlier, table, changed);

        if (changed.Count == 0)
        {
            return;
        }

        trees.Update(node, table, CollectionsMarshal.AsSpan(changed), mayLoop);

        // The new table is already in place, and a loop is for one destination, so each change can be judged alone.
        for (int change = 0; change < changed.Count; change++)
        {
            RouteChanges++;
            var destination = changed[change];
            var next = table.NextHop(destination);
            simulation.Observer?.RouteChanged(node, destination, next);
            if (branches[destination.Index] |= !table.Alternatives(destination).IsEmpty)
            {
                UpdateBranching(node, destination);
                continue;
            }

            if (IsInLoop(node, destination))
            {
                Close(open[KeyOf(node, destination)]);
            }

            if (mayLoop[change] && ComesBack(node, next, destination))
            {
                Open(Cycle(node, destination)!, destination);
            }
        }
    }

    /// <summary>Marks a packet that a member of a loop sends round it.</summary>
    public void Sending(NodeId node, Message message)
    {
        if (message is DataPacket packet && IsInLoop(node, packet.Destination))
        {
            simulation.Ledger.Packets[packet.Id].MetLoop = true;
        }
    }

    /// <summary>
    /// Records the circle of a packet that is dropped at its hop limit, unless the tables have shown that loop.
    /// </summary>
    public void Dropping(NodeId node, in Effect drop)
    {
        var packet = (DataPacket)drop.Message!;
        if (
            ForwardingAudit.Circle(node, drop) is not { IsEmpty: false } members
            || simulation.Ledger.Packets[packet.Id].MetLoop
        )
        {
            return;
        }

        simulation.Ledger.Packets[packet.Id].MetLoop = true;
        if (circles.TryAdd((packet.Destination, members), found.Count))
        {
            found.Add(new RoutingLoop(packet.Destination, members, simulation.Now, simulation.Now));
        }

        int index = circles[(packet.Destination, members)];
        found[index] = found[index] with { Ended = simulation.Now };
    }

    private static long KeyOf(NodeId member, NodeId destination) =>
        ((long)member.Index * TimedScenario.MostNodes) + destination.Index;

    private bool IsInLoop(NodeId node, NodeId destination) =>
        ((mayBeInLoop[destination.Index] >> node.Index) & 1) != 0 && open.ContainsKey(KeyOf(node, destination));

    private bool ComesBack(NodeId node, NodeId next, NodeId destination)
    {
        // Every other loop is known, so a walk that does not come back ends at one, the destination or a dead end.
        while (next != node && !next.IsNone && !IsInLoop(next, destination))
        {
            next = trees.Next(next, destination);
        }

        return next == node;
    }

    /// <summary>
    /// With several next hops, cycles may share nodes. The open loops share none, and every cycle meets one of them, so
    /// the end of one may bring another to light.
    /// </summary>
    private void UpdateBranching(NodeId node, NodeId destination)
    {
        if (heights[destination.Index]?.TryMend(node) == true)
        {
            return;
        }

        heights[destination.Index] = null;
        IReadOnlyList<NodeId> suspects = [node];
        if (open.TryGetValue(KeyOf(node, destination), out int index))
        {
            var members = found[index].Members;
            if (AllNext(node, destination).Contains(members[(members.IndexOf(node) + 1) % members.Count]))
            {
                return;
            }

            Close(index);
            suspects = members;
        }

        foreach (var suspect in suspects)
        {
            if (Cycle(suspect, destination) is { } cycle)
            {
                Open(cycle, destination);
            }
        }

        if (openFor[destination.Index] == 0 && stepsSearched[destination.Index] >= tables.Length)
        {
            heights[destination.Index] = new(tables, destination);
            stepsSearched[destination.Index] = 0;
        }
    }

    private NodeSet AllNext(NodeId node, NodeId destination) => tables[node.Index]?.AllNextHops(destination) ?? default;

    /// <summary>A cycle through a node that meets no open loop.</summary>
    private List<NodeId>? Cycle(NodeId node, NodeId destination) => Loops.ShortestCycle(node, destination, at =>
        {
            stepsSearched[destination.Index]++;
            return IsInLoop(at, destination) ? default : AllNext(at, destination);
        });

    private void Open(List<NodeId> members, NodeId destination)
    {
        foreach (var member in members)
        {
            open.Add(KeyOf(member, destination), found.Count);
            mayBeInLoop[destination.Index] |= 1UL << member.Index;
        }

        openFor[destination.Index]++;
        found.Add(new RoutingLoop(destination, [.. members], simulation.Now, null));
        simulation.Observer?.LoopFormed(found[^1]);
    }

    private void Close(int index)
    {
        var loop = found[index] = found[index] with { Ended = simulation.Now };
        if (--openFor[loop.Destination.Index] == 0)
        {
            mayBeInLoop[loop.Destination.Index] = 0;
        }

        foreach (var member in loop.Members)
        {
            open.Remove(KeyOf(member, loop.Destination));
        }

        simulation.Observer?.LoopEnded(loop);
    }
}
