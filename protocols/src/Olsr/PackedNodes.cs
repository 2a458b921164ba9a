using System.Runtime.Intrinsics;

namespace Manet.Protocols.Olsr;

/// <summary>A few addresses in two vectors, which are copied with no loop. Zeros fill them up.</summary>
internal readonly record struct PackedNodes
{
    public const int Lanes = 16;

    public PackedNodes(NodeSet nodes)
    {
        Span<ushort> addresses = stackalloc ushort[Lanes];
        IsWhole = true;
        foreach (var node in nodes)
        {
            IsWhole &= Count < Lanes && node.Index <= ushort.MaxValue;
            addresses[Count++ % Lanes] = (ushort)node.Index;
        }

        First = Vector128.LoadUnsafe(ref addresses[0]);
        Second = Vector128.LoadUnsafe(ref addresses[Lanes / 2]);
    }

    public int Count { get; }

    /// <summary>False if the nodes are too many, or an address is too high. The vectors then mean nothing.</summary>
    public bool IsWhole { get; }

    public Vector128<ushort> First { get; }

    public Vector128<ushort> Second { get; }
}
