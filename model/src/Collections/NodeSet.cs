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
    // The first 64 ids are bits, so small networks never allocate; the rest are kept sorted.
    private const int BitCount = 64;
    private readonly ulong low;
    private readonly ValueList<int> high;

    private NodeSet(ulong low, ValueList<int> high)
    {
        this.low = low;
        this.high = high;
    }

    /// <inheritdoc/>
    public int Count => BitOperations.PopCount(low) + high.Count;

    /// <summary>Whether the set has no members.</summary>
    public bool IsEmpty => low == 0 && high.IsEmpty;

    /// <summary>A set of these nodes.</summary>
    public static NodeSet Create(ReadOnlySpan<NodeId> nodes)
    {
        NodeSet set = default;
        foreach (var node in nodes)
        {
            set = set.Add(node);
        }

        return set;
    }

    /// <summary>Whether a node is a member.</summary>
    public bool Contains(NodeId node) =>
        (uint)node.Index < BitCount ? ((low >> node.Index) & 1) != 0 : high.AsSpan().Contains(node.Index);

    /// <summary>The set with a node in it.</summary>
    public NodeSet Add(NodeId node)
    {
        if ((uint)node.Index < BitCount)
        {
            return new(low | (1UL << node.Index), high);
        }

        ArgumentOutOfRangeException.ThrowIfNegative(node.Index);
        int at = high.AsSpan().BinarySearch(node.Index);
        return at >= 0 ? this : new(low, high.Insert(~at, node.Index));
    }

    /// <summary>The set without a node.</summary>
    public NodeSet Remove(NodeId node)
    {
        if ((uint)node.Index < BitCount)
        {
            return new(low & ~(1UL << node.Index), high);
        }

        int at = high.AsSpan().BinarySearch(node.Index);
        return at < 0 ? this : new(low, high.RemoveAt(at));
    }

    /// <summary>The nodes in either set.</summary>
    public NodeSet Union(NodeSet other)
    {
        var union = new NodeSet(low | other.low, high.IsEmpty ? other.high : high);
        foreach (int index in high.IsEmpty ? [] : other.high.AsSpan())
        {
            union = union.Add(new NodeId(index));
        }

        return union;
    }

    /// <summary>The nodes in both sets.</summary>
    public NodeSet Intersect(NodeSet other) =>
        new(low & other.low, high.IsEmpty ? high : HighWhere(other, isMember: true));

    /// <summary>The nodes that are not in the other set.</summary>
    public NodeSet Except(NodeSet other) =>
        new(low & ~other.low, high.IsEmpty ? high : HighWhere(other, isMember: false));

    /// <inheritdoc/>
    public override string ToString() => $"{{{string.Join(", ", this)}}}";

    /// <summary>Enumerates without allocating.</summary>
    public Enumerator GetEnumerator() => new(low, high);

    IEnumerator<NodeId> IEnumerable<NodeId>.GetEnumerator() => GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private ValueList<int> HighWhere(NodeSet other, bool isMember) =>
        high.RemoveAll(index => other.Contains(new NodeId(index)) != isMember);

    /// <summary>Walks a set by rising id.</summary>
    public struct Enumerator : IEnumerator<NodeId>
    {
        private readonly ValueList<int> high;
        private ulong low;
        private int next;

        internal Enumerator(ulong low, ValueList<int> high)
        {
            this.low = low;
            this.high = high;
        }

        /// <inheritdoc/>
        public NodeId Current { get; private set; }

        readonly object IEnumerator.Current => Current;

        /// <inheritdoc/>
        public bool MoveNext()
        {
            if (low == 0 && next == high.Count)
            {
                return false;
            }

            Current = new NodeId(low != 0 ? BitOperations.TrailingZeroCount(low) : high[next++]);
            low &= low - 1;
            return true;
        }

        readonly void IEnumerator.Reset() => throw new NotSupportedException();

        readonly void IDisposable.Dispose() { }
    }
}
