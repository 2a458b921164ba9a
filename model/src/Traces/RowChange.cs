namespace Manet.Model;

/// <summary>
/// A table entry that a step added (<c>Before</c> is null), changed, or removed (<c>After</c> is null).
/// </summary>
public sealed record RowChange(string Table, string Key, string? Before, string? After)
{
    internal static IEnumerable<RowChange> Between(IEnumerable<StateRow> before, IEnumerable<StateRow> after)
    {
        var earlier = Index(before);
        var later = Index(after);
        return later
            .Select(row => new RowChange(row.Key.Table, row.Key.Key, earlier.GetValueOrDefault(row.Key), row.Value))
            .Where(change => change.Before != change.After)
            .Concat(
                earlier
                    .Where(row => !later.ContainsKey(row.Key))
                    .Select(row => new RowChange(row.Key.Table, row.Key.Key, row.Value, null))
            );
    }

    /// <summary>The change as a trace tells it.</summary>
    public override string ToString() =>
        $"{$"{Table} {Key}".TrimEnd()}: {After ?? "removed"}{(Before is null ? "" : $"  (was {Before})")}";

    private static OrderedDictionary<(string Table, string Key), string> Index(IEnumerable<StateRow> rows)
    {
        OrderedDictionary<(string, string), string> index = [];
        foreach (var (table, key, value) in rows)
        {
            index[(table, key)] = index.TryGetValue((table, key), out string? other) ? $"{other}; {value}" : value;
        }

        return index;
    }
}
