namespace Manet.Checker;

/// <summary>
/// Numbers distinct keys from 0 and keeps one item for each. Threads may share it, so the numbers differ from run to
/// run: nothing that a user sees may depend on their order.
/// </summary>
internal sealed class Numbering<TKey, TItem>(Func<TKey, int, TItem> create)
    where TKey : notnull
{
    private readonly Lock gate = new();
    private readonly Dictionary<TKey, int> numbers = [];
    private TItem[] items = new TItem[4];

    public int Count => numbers.Count;

    public TItem this[int number] => Volatile.Read(ref items)[number];

    public TItem ItemOf(TKey key) => this[NumberOf(key)];

    public int NumberOf(TKey key)
    {
        lock (gate)
        {
            if (numbers.TryGetValue(key, out int number))
            {
                return number;
            }

            number = numbers.Count;
            if (number == items.Length)
            {
                var larger = new TItem[number * 2];
                items.CopyTo(larger, 0);
                Volatile.Write(ref items, larger);
            }

            items[number] = create(key, number);
            numbers.Add(key, number);
            return number;
        }
    }
}

internal static class Numbering
{
    /// <summary>A numbering whose items are its keys.</summary>
    public static Numbering<T, T> Of<T>()
        where T : notnull => new((key, _) => key);
}
