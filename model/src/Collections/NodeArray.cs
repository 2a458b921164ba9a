using System.Numerics;
using System.Runtime.CompilerServices;

namespace Manet.Model;

/// <summary>
/// An immutable table in which most nodes have an entry, and the others the type's default. Equal by content. Its
/// entries lie side by side in pages, so in a large network it is faster than a full <see cref="NodeMap{T}"/>. The
/// default value is empty.
/// </summary>
public readonly record struct NodeArray<T>
{
    private const int PageBytesBits = 8;
    private const int MostKeysOnStack = 2048;

    // Neither the list of pages nor a page ends with a default.
    private readonly ValueList<ValueList<T?>> pages;

    private NodeArray(ValueList<ValueList<T?>> pages) => this.pages = pages;

    /// <summary>The nodes whose entries are not the default.</summary>
    public NodeSet Keys
    {
        get
        {
            int most = pages.Count << PageBits;
            var keys = most <= MostKeysOnStack ? stackalloc NodeId[most] : new NodeId[most];
            int count = 0;
            for (int number = 0; number < pages.Count; number++)
            {
                var page = pages[number].AsSpan();
                for (int at = 0; at < page.Length; at++)
                {
                    keys[count] = new((number << PageBits) + at);
                    count += IsDefault(page[at]) ? 0 : 1;
                }
            }

            return NodeSet.Create(keys[..count]);
        }
    }

    private static int PageBits
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Math.Max(PageBytesBits - BitOperations.Log2((uint)Unsafe.SizeOf<T>()), 0);
    }

    /// <summary>A node's entry.</summary>
    public T? this[NodeId node]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => At(At(pages, node.Index >> PageBits), PlaceOf(node));
    }

    /// <summary>The table with this entry for a node. The type's default removes one.</summary>
    public NodeArray<T> Set(NodeId node, T? value)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(node.Index);
        int number = node.Index >> PageBits;
        return new(With(pages, number, With(At(pages, number), PlaceOf(node), value)));
    }

    /// <summary>
    /// Whether two tables are one and the same in memory: a test for "nothing was updated" that takes no time.
    /// </summary>
    public bool IsSameAs(NodeArray<T> other) => pages.AsSpan() == other.pages.AsSpan();

    /// <summary>Starts a series of updates, which leave this table as it is.</summary>
    public Builder ToBuilder() => new(this);

    /// <summary>Adds the nodes whose entries differ, skipping the pages that the two tables share.</summary>
    internal void AddDifferences<TComparer>(NodeArray<T> other, TComparer comparer, List<NodeId> into)
        where TComparer : struct, IEqualityComparer<T>
    {
        for (int number = 0; number < Math.Max(pages.Count, other.pages.Count); number++)
        {
            var own = At(pages, number).AsSpan();
            var theirs = At(other.pages, number).AsSpan();
            int count = own == theirs ? 0 : Math.Max(own.Length, theirs.Length);
            for (int at = 0; at < count; at++)
            {
                if (!comparer.Equals(at < own.Length ? own[at] : default, at < theirs.Length ? theirs[at] : default))
                {
                    into.Add(new((number << PageBits) + at));
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int PlaceOf(NodeId node) => node.Index & ((1 << PageBits) - 1);

    private static bool IsDefault<TItem>(TItem? item) =>
        item is null || (typeof(TItem).IsValueType && EqualityComparer<TItem>.Default.Equals(item, default));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TItem? At<TItem>(ValueList<TItem?> list, int index) =>
        list.AsSpan() is var items && (uint)index < (uint)items.Length ? items[index] : default;

    /// <summary>Whether a list stays as long as it is with this item in it.</summary>
    private static bool Fits<TItem>(ValueList<TItem?> list, int index, TItem? item) =>
        index < list.Count - 1 || (index == list.Count - 1 && !IsDefault(item));

    private static ValueList<TItem?> With<TItem>(ValueList<TItem?> list, int index, TItem? item)
    {
        if (Fits(list, index, item))
        {
            return list.SetItem(index, item);
        }

        var items = new TItem?[index + 1];
        list.AsSpan().CopyTo(items);
        items[index] = item;
        int count = items.Length;
        while (count > 0 && IsDefault(items[count - 1]))
        {
            count--;
        }

        return new(count == items.Length ? items : items[..count]);
    }

    /// <summary>
    /// A table that changes in place, for a step that updates many entries: each page is copied once, not once an
    /// update. It belongs to that step, and never in a state.
    /// </summary>
    public sealed class Builder
    {
        // A page, or the list of them, may be changed unless this table has it too.
        private NodeArray<T> shared;
        private NodeArray<T> array;

        internal Builder(NodeArray<T> start) => shared = array = start;

        /// <summary>A node's entry.</summary>
        public T? this[NodeId node]
        {
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            get => array[node];
        }

        /// <summary>Gives a node this entry.</summary>
        public void Set(NodeId node, T? value)
        {
            int number = node.Index >> PageBits;
            var page = At(array.pages, number);
            if (array.IsSameAs(shared) || !Fits(page, PlaceOf(node), value))
            {
                array = array.Set(node, value);
            }
            else if (page.AsSpan() == At(shared.pages, number).AsSpan())
            {
                Unsafe.AsRef(in array.pages.AsSpan()[number]) = page.SetItem(PlaceOf(node), value);
            }
            else
            {
                Unsafe.AsRef(in page.AsSpan()[PlaceOf(node)]) = value;
            }
        }

        /// <summary>The table as it is now. If nothing was set, it is the very one that came in.</summary>
        public NodeArray<T> ToArray() => shared = array;
    }
}
