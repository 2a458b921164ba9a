using System.Numerics;
using System.Runtime.CompilerServices;

namespace Manet.Checker;

/// <summary>
/// Sets of nodes as bit masks. Only the reduction reads them, and only in networks of up to 64 nodes.
/// </summary>
internal static class Masks
{
    public const ulong All = ulong.MaxValue;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Of(int node) => 1UL << node;

    public static ulong Of(NodeSet nodes)
    {
        ulong mask = 0;
        foreach (var node in nodes)
        {
            mask |= Of(node.Index);
        }

        return mask;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int First(ulong nodes) => BitOperations.TrailingZeroCount(nodes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Has(ulong nodes, int node) => (nodes & Of(node)) != 0;
}
