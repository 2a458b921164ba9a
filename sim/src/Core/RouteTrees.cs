using System.Runtime.InteropServices;

namespace Manet.Sim;

/// <summary>A <see cref="RouteTree"/> for each destination, for as long as some route to it has several hops.</summary>
internal sealed class RouteTrees(int nodes)
{
    // A walk that takes longer may be going round a loop.
    private const int MostSteps = 64;
    private readonly RouteTree?[] trees = new RouteTree?[nodes];
    private readonly List<Walk> walks = [];

    /// <summary>A node's next hop for a destination that has a tree; none if it is the destination.</summary>
    public NodeId Next(NodeId node, NodeId destination) => trees[destination.Index]!.Next(node);

    /// <summary>
    /// Takes in a node's changed routes, and tells for each whether it may lead into a loop. The walks advance in
    /// turn, so that their cache misses overlap.
    /// </summary>
    public void Update(NodeId node, Forwarding table, ReadOnlySpan<NodeId> changed, Span<bool> mayLoop)
    {
        walks.Clear();
        for (int change = 0; change < changed.Length; change++)
        {
            var destination = changed[change];
            mayLoop[change] = false;
            if (Set(node, table.NextHop(destination), destination)?.IsUsed(node) == true)
            {
                walks.Add(new(change, destination.Index, node));
            }
        }

        var going = CollectionsMarshal.AsSpan(walks);
        for (int step = 0; step < MostSteps && !going.IsEmpty; step++)
        {
            int kept = 0;
            foreach (var walk in going)
            {
                var next = trees[walk.Destination]!.Next(walk.At);
                going[kept] = walk with { At = next };
                kept += next.IsNone ? 0 : 1;
            }

            going = going[..kept];
        }

        foreach (var walk in going)
        {
            mayLoop[walk.Change] = true;
        }
    }

    private RouteTree? Set(NodeId node, NodeId next, NodeId destination)
    {
        var tree = trees[destination.Index];
        if (!next.IsNone && next != destination && node != destination)
        {
            tree ??= trees[destination.Index] = new RouteTree(nodes);
            tree.Set(node, next);
            return tree;
        }

        tree?.Set(node, NodeId.None);
        if (tree is { IsEmpty: true })
        {
            trees[destination.Index] = null;
        }

        return null;
    }

    private readonly record struct Walk(int Change, int Destination, NodeId At);
}
