using System.Runtime.InteropServices;

namespace Manet.Sim;

/// <summary>
/// A walk through many nodes' tables misses the cache at every step. So a destination that has cost as many steps as
/// there are nodes gets a mirror: a plain array of every node's next hop.
/// </summary>
internal sealed class HopMirrors(Forwarding?[] tables)
{
    private const long MostMirroredHops = 1 << 25;

    // A walk that takes longer may be going round a loop.
    private const int MostSteps = 64;
    private readonly NodeId[]?[] mirrors = new NodeId[]?[tables.Length];
    private readonly int[] stepsWalked = new int[tables.Length];
    private readonly List<Walk> walks = [];
    private long mirroredHops;

    /// <summary>A node's next hop for a destination. The destination itself has none.</summary>
    public NodeId Next(NodeId node, NodeId destination)
    {
        if (mirrors[destination.Index] is { } mirror)
        {
            return mirror[node.Index];
        }

        if (++stepsWalked[destination.Index] == tables.Length && mirroredHops <= MostMirroredHops)
        {
            Mirror(destination);
        }

        return InTable(node, destination);
    }

    /// <summary>
    /// Takes in a node's changed routes, and tells for each whether it may lead into a loop. The walks advance in
    /// turn, so that their cache misses overlap.
    /// </summary>
    public void Update(NodeId node, ReadOnlySpan<NodeId> changed, Span<bool> mayLoop)
    {
        walks.Clear();
        for (int change = 0; change < changed.Length; change++)
        {
            var destination = changed[change];
            var mirror = mirrors[destination.Index];
            mayLoop[change] = mirror is null;
            if (mirror is not null)
            {
                mirror[node.Index] = InTable(node, destination);
                walks.Add(new(change, destination.Index, node.Index));
            }
        }

        var going = CollectionsMarshal.AsSpan(walks);
        for (int step = 0; step < MostSteps && !going.IsEmpty; step++)
        {
            int kept = 0;
            foreach (var walk in going)
            {
                int next = mirrors[walk.Destination]![walk.At].Index;
                going[kept] = walk with { At = next };
                kept += next >= 0 ? 1 : 0;
            }

            going = going[..kept];
        }

        foreach (var walk in going)
        {
            mayLoop[walk.Change] = true;
        }
    }

    private NodeId InTable(NodeId node, NodeId destination) =>
        node == destination ? NodeId.None : tables[node.Index]?.NextHop(destination) ?? NodeId.None;

    private void Mirror(NodeId destination)
    {
        var mirror = mirrors[destination.Index] = new NodeId[tables.Length];
        mirroredHops += mirror.Length;
        for (int node = 0; node < mirror.Length; node++)
        {
            mirror[node] = InTable(new NodeId(node), destination);
        }
    }

    private readonly record struct Walk(int Change, int Destination, int At);
}
