using System.Collections;
using System.Runtime.CompilerServices;

namespace Manet.Model;

/// <summary>Builds a <see cref="ValueList{T}"/> from a collection expression.</summary>
public static class ValueList
{
    /// <summary>A list of these items.</summary>
    public static ValueList<T> Create<T>(ReadOnlySpan<T> items) => new(items.ToArray());
}

/// <summary>A short immutable list that is equal by content. The default value is empty.</summary>
[CollectionBuilder(typeof(ValueList), nameof(ValueList.Create))]
public readonly record struct ValueList<T> : IReadOnlyList<T>
{
    private readonly T[]? items;

    internal ValueList(T[] items) => this.items = items;

    /// <inheritdoc/>
    public int Count => items?.Length ?? 0;

    /// <summary>Whether the list has no items.</summary>
    public bool IsEmpty => Count == 0;

    /// <inheritdoc/>
    public T this[int index] => AsSpan()[index];

    /// <summary>The items, without copying.</summary>
    public ReadOnlySpan<T> AsSpan() => items;

    /// <summary>The list with an item at its end.</summary>
    public ValueList<T> Add(T item) => Insert(Count, item);

    /// <summary>The list with an item before the one at <paramref name="index"/>.</summary>
    public ValueList<T> Insert(int index, T item) => new([.. AsSpan()[..index], item, .. AsSpan()[index..]]);

    /// <summary>The list with one item replaced.</summary>
    public ValueList<T> SetItem(int index, T item)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)index, (uint)Count, nameof(index));
        var changed = AsSpan().ToArray();
        changed[index] = item;
        return new(changed);
    }

    /// <summary>The list without one item.</summary>
    public ValueList<T> RemoveAt(int index) => new([.. AsSpan()[..index], .. AsSpan()[(index + 1)..]]);

    /// <summary>The list without the items that match.</summary>
    public ValueList<T> RemoveAll(Predicate<T> match) =>
        items is null ? this : new(Array.FindAll(items, item => !match(item)));

    /// <summary>A part of the list; this also makes <c>list[1..]</c> work.</summary>
    public ValueList<T> Slice(int start, int length) => new(AsSpan().Slice(start, length).ToArray());

    /// <summary>Where an item first occurs, or -1.</summary>
    public int IndexOf(T item) => AsSpan().IndexOf(item, comparer: null);

    /// <summary>Whether an item occurs.</summary>
    public bool Contains(T item) => IndexOf(item) >= 0;

    /// <inheritdoc/>
    public bool Equals(ValueList<T> other) =>
        items == other.items || AsSpan().SequenceEqual(other.AsSpan(), comparer: null);

    /// <inheritdoc/>
    public override int GetHashCode()
    {
        var hash = new HashCode();
        foreach (var item in AsSpan())
        {
            hash.Add(item);
        }

        return hash.ToHashCode();
    }

    /// <inheritdoc/>
    public override string ToString() => $"[{string.Join(", ", this)}]";

    /// <summary>Enumerates without allocating.</summary>
    public ReadOnlySpan<T>.Enumerator GetEnumerator() => AsSpan().GetEnumerator();

    IEnumerator<T> IEnumerable<T>.GetEnumerator() => ((IEnumerable<T>)(items ?? [])).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => (items ?? []).GetEnumerator();
}
