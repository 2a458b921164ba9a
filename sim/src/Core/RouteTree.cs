using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Manet.Sim;

/// <summary>
/// All nodes' next hops towards one destination, in one place: a walk through their own tables misses the cache several
/// times a step. A route that leads straight to the destination counts as none, since a walk ends at either.
/// </summary>
internal sealed class RouteTree(int nodes)
{
    // Every node of a large network may be a destination for the few around it, so an array must be worth its room.
    private const int SmallNetwork = 1024;
    private const int NodesForARoute = 64;

    private Dictionary<int, Branch>? few;
    private Branch[]? all = nodes <= SmallNetwork ? new Branch[nodes] : null;
    private int routes;

    public bool IsEmpty => routes == 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public NodeId Next(NodeId node) => new(BranchOf(node).NextPlusOne - 1);

    /// <summary>Whether some route leads through a node. If none does, it is in no loop.</summary>
    public bool IsUsed(NodeId node) => BranchOf(node).Users > 0;

    public void Set(NodeId node, NodeId next)
    {
        Count(Next(node), -1);
        Count(next, 1);
        BranchOf(node).NextPlusOne = next.Index + 1;
        if (few is not null && routes > nodes / NodesForARoute)
        {
            Spread();
        }
    }

    private void Count(NodeId next, int change)
    {
        if (!next.IsNone)
        {
            BranchOf(next).Users += change;
            routes += change;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref Branch BranchOf(NodeId node) => ref all is null ? ref AmongFew(node) : ref all[node.Index];

    [MethodImpl(MethodImplOptions.NoInlining)]
    private ref Branch AmongFew(NodeId node) =>
        ref CollectionsMarshal.GetValueRefOrAddDefault(few ??= [], node.Index, out _);

    private void Spread()
    {
        all = new Branch[nodes];
        foreach (var (node, branch) in few!)
        {
            all[node] = branch;
        }

        few = null;
    }

    /// <summary>The default value has no next hop.</summary>
    private record struct Branch(int NextPlusOne, int Users);
}
