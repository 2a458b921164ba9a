namespace Manet.Protocols.Olsr;

/// <summary>
/// An immutable table in which most nodes have an entry, and the others the type's default. Equal by content. A look-up
/// misses the processor's cache once, where in a large <see cref="NodeMap{T}"/> it does so three times.
/// </summary>
internal readonly record struct NodeArray<T>
{
    private const int PageBits = 6;
    private const int PageMask = (1 << PageBits) - 1;

    // Neither the list of pages nor a page ends with a default.
    private readonly ValueList<ValueList<T?>> pages;

    private NodeArray(ValueList<ValueList<T?>> pages) => this.pages = pages;

    /// <summary>The nodes whose entries are not the default.</summary>
    public IEnumerable<NodeId> Keys
    {
        get
        {
            for (int page = 0; page < pages.Count; page++)
            {
                for (int at = 0; at < pages[page].Count; at++)
                {
                    if (!IsDefault(pages[page][at]))
                    {
                        yield return new((page << PageBits) + at);
                    }
                }
            }
        }
    }

    public T? this[NodeId node] => At(At(pages, node.Index >> PageBits), node.Index & PageMask);

    public NodeArray<T> Set(NodeId node, T? value)
    {
        int number = node.Index >> PageBits;
        return new(With(pages, number, With(At(pages, number), node.Index & PageMask, value)));
    }

    private static bool IsDefault<TItem>(TItem? item) =>
        item is null || EqualityComparer<TItem>.Default.Equals(item, default);

    private static TItem? At<TItem>(ValueList<TItem?> list, int index) => index < list.Count ? list[index] : default;

    private static ValueList<TItem?> With<TItem>(ValueList<TItem?> list, int index, TItem? item)
    {
        if (index < list.Count - 1)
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

        return ValueList.Create<TItem?>(items.AsSpan(0, count));
    }
}
