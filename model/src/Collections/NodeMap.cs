using System.Collections;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace Manet.Model;

/// <summary>
/// An immutable table with one value for each of some nodes, equal by content and enumerated by rising id.
/// An update copies a few short cells, however large the table is. The default value is empty.
/// </summary>
public readonly partial record struct NodeMap<T> : IReadOnlyCollection<KeyValuePair<NodeId, T>>
{
    private const int MostKeysOnStack = 256;
    private readonly Trie.Cell? root;

    // The root's level: as low as its keys allow, and 0 for a leaf.
    private readonly int shift;

    private NodeMap(Trie.Cell? root, int shift)
    {
        this.root = root;
        this.shift = shift;
        Count = root?.Count ?? 0;
    }

    /// <inheritdoc/>
    public int Count { get; }

    /// <summary>Whether the table has no entries.</summary>
    public bool IsEmpty => root is null;

    /// <summary>The nodes that have an entry.</summary>
    public NodeSet Keys
    {
        get
        {
            var keys = Count <= MostKeysOnStack ? stackalloc NodeId[Count] : new NodeId[Count];
            int count = 0;
            foreach (var entry in this)
            {
                keys[count++] = entry.Key;
            }

            return NodeSet.Create(keys);
        }
    }

    /// <summary>A node's value, or the type's default if it has none.</summary>
    public T? this[NodeId node]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Find(node, out int slot) is { } leaf ? Unsafe.As<Trie.Leaf<T>>(leaf).Values[slot] : default;
    }

    /// <summary>Whether a node has an entry.</summary>
    public bool Contains(NodeId node) => Find(node, out _) is not null;

    /// <summary>A node's value, if it has one.</summary>
    public bool TryGet(NodeId node, [MaybeNullWhen(false)] out T value)
    {
        var leaf = Find(node, out int slot);
        value = leaf is null ? default : AsLeaf(leaf).Values[slot];
        return leaf is not null;
    }

    /// <summary>The table with this value for a node.</summary>
    public NodeMap<T> Set(NodeId node, T value)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(node.Index);
        var key = node.Index;
        var top = root;
        var depth = shift;
        if (Count <= Trie.Width)
        {
            // The level that the root has if this entry makes it a branch.
            for (
                int highest = Count == Trie.Width ? Math.Max(key, AsLeaf(root!).Keys[Trie.Mask]) : 0;
                highest >= Trie.Width;
                highest >>= Trie.Bits
            )
            {
                depth += Trie.Bits;
            }

            top = Put(root, depth, key, value);
            return new(top, top.IsLeaf ? 0 : depth);
        }

        for (; key >> depth >= Trie.Width; depth += Trie.Bits)
        {
            top = Trie.Deepen(top!);
        }

        int level = depth;
        var old = Trie.Descend(top, ref level, key);
        var cell = Put(old, level, key, value);
        return new(Trie.Graft(top, depth, key, level, cell, cell.Count - (old?.Count ?? 0)), depth);
    }

    /// <summary>The table without a node's entry.</summary>
    public NodeMap<T> Remove(NodeId node)
    {
        if (!Contains(node))
        {
            return this;
        }

        var level = shift;
        var depth = shift;
        var rest = new Trie.Leaf<T>();
        var old = Trie.Descend(root, ref level, node.Index, mostEntries: Trie.Width + 1);
        for (var entries = new Enumerator(old, level); entries.MoveNext(); )
        {
            if (entries.Current.Key != node)
            {
                rest.Append(entries.Current.Key.Index, entries.Current.Value);
            }
        }

        var top = Trie.Graft(root, depth, node.Index, level, rest.Count == 0 ? null : rest, growth: -1);
        for (; top is { IsLeaf: false } && Trie.Child(top, 0)?.Count == top.Count; depth -= Trie.Bits)
        {
            top = Trie.Child(top, 0);
        }

        return new(top, top is { IsLeaf: false } ? depth : 0);
    }

    /// <summary>
    /// Whether two tables are one and the same in memory: a test for "nothing was updated" that takes no time.
    /// </summary>
    public bool IsSameAs(NodeMap<T> other) => ReferenceEquals(root, other.root);

    /// <inheritdoc/>
    public bool Equals(NodeMap<T> other) => Count == other.Count && shift == other.shift && Same(root, other.root);

    /// <inheritdoc/>
    public override int GetHashCode()
    {
        var hash = new HashCode();
        AddTo(ref hash, root);
        return hash.ToHashCode();
    }

    /// <inheritdoc/>
    public override string ToString() =>
        $"{{{string.Join(", ", this.Select(entry => $"{entry.Key}: {entry.Value}"))}}}";

    /// <summary>Enumerates without allocating.</summary>
    public Enumerator GetEnumerator() => new(root, shift);

    IEnumerator<KeyValuePair<NodeId, T>> IEnumerable<KeyValuePair<NodeId, T>>.GetEnumerator() => GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>Adds the nodes whose entries differ, skipping the cells that the two tables share.</summary>
    internal void AddDifferences(NodeMap<T> other, Func<T?, T?, bool> alike, List<NodeId> into)
    {
        if (shift == other.shift)
        {
            AddDifferences(root, other.root, shift, alike, into);
        }
        else
        {
            AddDifferences(GetEnumerator(), other.GetEnumerator(), alike, into);
        }
    }

    private static void AddDifferences(
        Trie.Cell? left,
        Trie.Cell? right,
        int shift,
        Func<T?, T?, bool> alike,
        List<NodeId> into
    )
    {
        if (left is { IsLeaf: false } && right is { IsLeaf: false })
        {
            for (int slot = 0; slot < Trie.Width; slot++)
            {
                if (Trie.Child(left, slot) != Trie.Child(right, slot))
                {
                    AddDifferences(Trie.Child(left, slot), Trie.Child(right, slot), shift - Trie.Bits, alike, into);
                }
            }
        }
        else if (left is { IsLeaf: true } && right is { IsLeaf: true } && HaveSameKeys(AsLeaf(left), AsLeaf(right)))
        {
            for (int slot = 0; slot < left.Count; slot++)
            {
                AddIfDifferent(
                    AsLeaf(left).Keys[slot],
                    AsLeaf(left).Values[slot],
                    AsLeaf(right).Values[slot],
                    alike,
                    into
                );
            }
        }
        else
        {
            AddDifferences(new Enumerator(left, shift), new Enumerator(right, shift), alike, into);
        }
    }

    private static void AddDifferences(Enumerator left, Enumerator right, Func<T?, T?, bool> alike, List<NodeId> into)
    {
        for (bool hasLeft = left.MoveNext(), hasRight = right.MoveNext(); hasLeft || hasRight; )
        {
            int order =
                !hasRight ? -1
                : !hasLeft ? 1
                : left.Current.Key.Index - right.Current.Key.Index;
            AddIfDifferent(
                (order <= 0 ? left.Current : right.Current).Key.Index,
                order <= 0 ? left.Current.Value : default,
                order >= 0 ? right.Current.Value : default,
                alike,
                into
            );
            hasLeft = order <= 0 ? left.MoveNext() : hasLeft;
            hasRight = order >= 0 ? right.MoveNext() : hasRight;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddIfDifferent(int key, T? one, T? another, Func<T?, T?, bool> alike, List<NodeId> into)
    {
        if ((typeof(T).IsValueType || !ReferenceEquals(one, another)) && !alike(one, another))
        {
            into.Add(new NodeId(key));
        }
    }

    private static bool Same(Trie.Cell? left, Trie.Cell? right)
    {
        if (left == right || left is null || right is null || left.Count != right.Count)
        {
            return left == right;
        }

        if (left.IsLeaf)
        {
            return HaveSameKeys(AsLeaf(left), AsLeaf(right)) && HaveSameValues(AsLeaf(left), AsLeaf(right));
        }

        int slot = 0;
        while (slot < Trie.Width && Same(Trie.Child(left, slot), Trie.Child(right, slot)))
        {
            slot++;
        }

        return slot == Trie.Width;
    }

    private static bool HaveSameKeys(Trie.Leaf one, Trie.Leaf another) =>
        one.Count == another.Count && ((ReadOnlySpan<int>)one.Keys).SequenceEqual(another.Keys);

    private static bool HaveSameValues(Trie.Leaf<T> one, Trie.Leaf<T> another)
    {
        int slot = 0;
        while (slot < one.Count && EqualityComparer<T>.Default.Equals(one.Values[slot], another.Values[slot]))
        {
            slot++;
        }

        return slot == one.Count;
    }

    private static void AddTo(ref HashCode hash, Trie.Cell? cell)
    {
        for (int slot = 0; cell is not null && slot < Math.Min(cell.Count, Trie.Width); slot++)
        {
            if (cell.IsLeaf)
            {
                hash.Add(AsLeaf(cell).Keys[slot]);
                hash.Add(AsLeaf(cell).Values[slot]?.GetHashCode() ?? 0);
            }
            else
            {
                AddTo(ref hash, Trie.Child(cell, slot));
            }
        }
    }

    private static Trie.Leaf<T> AsLeaf(Trie.Cell cell) => Unsafe.As<Trie.Leaf<T>>(cell);

    /// <summary>What takes the place of a leaf, or of none, when an entry is set in it.</summary>
    private static Trie.Cell Put(Trie.Cell? cell, int shift, int key, T value)
    {
        var old = Unsafe.As<Trie.Leaf<T>?>(cell);
        int slot = old?.SlotOf(key) ?? 0;
        if (old is { Count: Trie.Width } && slot >= Trie.Width)
        {
            return Split(old, shift, key, value);
        }

        var leaf = old?.Copy() ?? new();
        if (slot >= leaf.Count)
        {
            for (slot = leaf.Count++; slot > 0 && leaf.Keys[slot - 1] > key; slot--)
            {
                leaf.Keys[slot] = leaf.Keys[slot - 1];
                leaf.Values[slot] = leaf.Values[slot - 1];
            }
        }

        leaf.Keys[slot] = key;
        leaf.Values[slot] = value;
        return leaf;
    }

    private static Trie.Branch Split(Trie.Leaf<T> full, int shift, int key, T value)
    {
        var branch = new Trie.Branch { Count = Trie.Width + 1 };
        for (int slot = 0; slot < Trie.Width; slot++)
        {
            AsLeaf(branch.Children[(full.Keys[slot] >> shift) & Trie.Mask] ??= new Trie.Leaf<T>())
                .Append(full.Keys[slot], full.Values[slot]);
        }

        ref var child = ref branch.Children[(key >> shift) & Trie.Mask];
        child = Put(child, shift - Trie.Bits, key, value);
        return branch;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Trie.Leaf? Find(NodeId node, out int slot)
    {
        int level = shift;
        var leaf = Unsafe.As<Trie.Leaf?>(Trie.Descend(root, ref level, node.Index));
        slot = leaf?.SlotOf(node.Index) ?? 0;
        return leaf is not null && slot < leaf.Count ? leaf : null;
    }

    /// <summary>Walks a table by rising id.</summary>
    public struct Enumerator : IEnumerator<KeyValuePair<NodeId, T>>
    {
        private readonly Trie.Cell? root;
        private readonly int shift;
        private Trie.Leaf<T>? leaf;
        private int unvisited;
        private int slot;

        internal Enumerator(Trie.Cell? root, int shift)
        {
            this.root = root;
            this.shift = shift;
            unvisited = root?.Count ?? 0;
        }

        /// <inheritdoc/>
        public readonly KeyValuePair<NodeId, T> Current
        {
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            get => new(new NodeId(leaf!.Keys[slot]), leaf.Values[slot]);
        }

        readonly object IEnumerator.Current => Current;

        /// <inheritdoc/>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool MoveNext()
        {
            if (unvisited == 0)
            {
                return false;
            }

            unvisited--;
            if (leaf is null || ++slot == leaf.Count)
            {
                leaf = Unsafe.As<Trie.Leaf<T>>(Trie.NextLeaf(root, shift, leaf is null ? 0 : leaf.Keys[slot - 1] + 1));
                slot = 0;
            }

            return true;
        }

        readonly void IEnumerator.Reset() => throw new NotSupportedException();

        readonly void IDisposable.Dispose() { }
    }
}
