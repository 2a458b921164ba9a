using System.Collections;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace Manet.Model;

/// <summary>
/// An immutable set of nodes, equal by content and enumerated by rising id. The default value is empty.
/// </summary>
[CollectionBuilder(typeof(NodeSet), nameof(Create))]
public readonly record struct NodeSet : IReadOnlyCollection<NodeId>
{
    // The first 64 ids are bits, so small networks never allocate. The rest are in sorted blocks of 32: each has its
    // number in its upper half, and its members, of which there is at least one, in its lower half.
    private const int BitCount = 64;
    private const int BlockBits = 5;
    private const int MostBlocksOnStack = 128;
    private readonly ulong low;
    private readonly ValueList<ulong> high;

    private NodeSet(ulong low, ValueList<ulong> high)
    {
        this.low = low;
        this.high = high;
    }

    /// <inheritdoc/>
    public int Count
    {
        get
        {
            int count = BitOperations.PopCount(low);
            foreach (ulong block in high)
            {
                count += BitOperations.PopCount((uint)block);
            }

            return count;
        }
    }

    /// <summary>Whether the set has no members.</summary>
    public bool IsEmpty => low == 0 && high.IsEmpty;

    /// <summary>A set of these nodes.</summary>
    public static NodeSet Create(ReadOnlySpan<NodeId> nodes)
    {
        ulong low = 0;
        int count = 0;
        var blocks = nodes.Length <= MostBlocksOnStack ? stackalloc ulong[nodes.Length] : new ulong[nodes.Length];
        foreach (var node in nodes)
        {
            if ((uint)node.Index < BitCount)
            {
                low |= 1UL << node.Index;
                continue;
            }

            ArgumentOutOfRangeException.ThrowIfNegative(node.Index);
            ulong own = BlockOf(node);
            int at = PlaceOf(blocks[..count], own);
            if (!IsAt(blocks[..count], at, own))
            {
                blocks[at..count++].CopyTo(blocks[(at + 1)..]);
                blocks[at] = 0;
            }

            blocks[at] |= own;
        }

        return new(low, count == 0 ? default : ValueList.Create<ulong>(blocks[..count]));
    }

    /// <summary>Whether a node is a member.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Contains(NodeId node) =>
        (uint)node.Index < BitCount ? ((low >> node.Index) & 1) != 0 : HighContains(BlockOf(node));

    /// <summary>The set with a node in it.</summary>
    public NodeSet Add(NodeId node) =>
        (uint)node.Index < BitCount ? new(low | (1UL << node.Index), high) : new(low, HighWith(node));

    /// <summary>The set without a node.</summary>
    public NodeSet Remove(NodeId node) =>
        (uint)node.Index < BitCount
            ? new(low & ~(1UL << node.Index), high)
            : new(
                low,
                high.IsEmpty ? high : Merge([BlockOf(node)], keepsOwn: true, keepsShared: false, keepsOthers: false)
            );

    /// <summary>The nodes in either set.</summary>
    public NodeSet Union(NodeSet other) =>
        new(
            low | other.low,
            high.IsEmpty ? other.high : Merge(other.high.AsSpan(), keepsOwn: true, keepsShared: true, keepsOthers: true)
        );

    /// <summary>The nodes in both sets.</summary>
    public NodeSet Intersect(NodeSet other) =>
        new(
            low & other.low,
            high.IsEmpty ? high : Merge(other.high.AsSpan(), keepsOwn: false, keepsShared: true, keepsOthers: false)
        );

    /// <summary>The nodes that are not in the other set.</summary>
    public NodeSet Except(NodeSet other) =>
        new(
            low & ~other.low,
            high.IsEmpty ? high : Merge(other.high.AsSpan(), keepsOwn: true, keepsShared: false, keepsOthers: false)
        );

    /// <inheritdoc/>
    public bool Equals(NodeSet other) =>
        low == other.low && (high.IsEmpty ? other.high.IsEmpty : high.Equals(other.high));

    /// <inheritdoc/>
    public override int GetHashCode() => low.GetHashCode() + (high.IsEmpty ? 0 : high.GetHashCode());

    /// <inheritdoc/>
    public override string ToString() => $"{{{string.Join(", ", this)}}}";

    /// <summary>Enumerates without allocating.</summary>
    public Enumerator GetEnumerator() => new(low, high);

    IEnumerator<NodeId> IEnumerable<NodeId>.GetEnumerator() => GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>The block that holds only this node.</summary>
    private static ulong BlockOf(NodeId node) => ((ulong)((uint)node.Index >> BlockBits) << 32) | (1u << node.Index);

    private static uint NumberOf(ulong block) => (uint)(block >> 32);

    /// <summary>Where the block with the same number is, or would go.</summary>
    private static int PlaceOf(ReadOnlySpan<ulong> blocks, ulong block)
    {
        int first = 0;
        for (int left = blocks.Length; left > 0; left /= 2)
        {
            first += NumberOf(blocks[first + (left / 2)]) < NumberOf(block) ? left - (left / 2) : 0;
        }

        return first;
    }

    private static bool IsAt(ReadOnlySpan<ulong> blocks, int at, ulong block) =>
        at < blocks.Length && NumberOf(blocks[at]) == NumberOf(block);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private bool HighContains(ulong own)
    {
        var blocks = high.AsSpan();
        int at = PlaceOf(blocks, own);
        return IsAt(blocks, at, own) && (uint)(blocks[at] & own) != 0;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private ValueList<ulong> HighWith(NodeId node)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(node.Index);
        ulong own = BlockOf(node);
        int at = PlaceOf(high.AsSpan(), own);
        if (!IsAt(high.AsSpan(), at, own))
        {
            return high.Insert(at, own);
        }

        return (high[at] & own) == own ? high : high.SetItem(at, high[at] | own);
    }

    /// <summary>Blocks of the members that are only here, in both, or only in the others, as asked.</summary>
    private ValueList<ulong> Merge(ReadOnlySpan<ulong> others, bool keepsOwn, bool keepsShared, bool keepsOthers)
    {
        var own = high.AsSpan();
        int most = own.Length + (keepsOthers ? others.Length : 0);
        var merged = most <= MostBlocksOnStack ? stackalloc ulong[most] : new ulong[most];
        int count = 0;
        for (int left = 0, right = 0; left < own.Length || (keepsOthers && right < others.Length); )
        {
            uint ownNumber = left < own.Length ? NumberOf(own[left]) : uint.MaxValue;
            uint otherNumber = right < others.Length ? NumberOf(others[right]) : uint.MaxValue;
            uint one = ownNumber <= otherNumber ? (uint)own[left++] : 0;
            uint another = otherNumber <= ownNumber ? (uint)others[right++] : 0;
            uint members =
                (keepsOwn ? one & ~another : 0)
                | (keepsShared ? one & another : 0)
                | (keepsOthers ? another & ~one : 0);
            if (members != 0)
            {
                merged[count++] = ((ulong)Math.Min(ownNumber, otherNumber) << 32) | members;
            }
        }

        if (count == 0)
        {
            return default;
        }

        return own.SequenceEqual(merged[..count]) ? high : ValueList.Create<ulong>(merged[..count]);
    }

    /// <summary>Walks a set by rising id.</summary>
    public struct Enumerator : IEnumerator<NodeId>
    {
        private readonly ValueList<ulong> high;

        // The members of the present block that are still to come, and its first id.
        private ulong members;
        private int first;
        private int next;

        internal Enumerator(ulong low, ValueList<ulong> high)
        {
            members = low;
            this.high = high;
        }

        /// <inheritdoc/>
        public NodeId Current { get; private set; }

        readonly object IEnumerator.Current => Current;

        /// <inheritdoc/>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool MoveNext()
        {
            if (members == 0)
            {
                if (next == high.Count)
                {
                    return false;
                }

                ulong block = high[next++];
                members = (uint)block;
                first = (int)NumberOf(block) << BlockBits;
            }

            Current = new NodeId(first + BitOperations.TrailingZeroCount(members));
            members &= members - 1;
            return true;
        }

        readonly void IEnumerator.Reset() => throw new NotSupportedException();

        readonly void IDisposable.Dispose() { }
    }
}
