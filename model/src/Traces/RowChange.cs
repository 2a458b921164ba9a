using System.Runtime.InteropServices;

namespace Manet.Model;

/// <summary>
/// A table entry that a step added (<c>Before</c> is null), changed, or removed (<c>After</c> is null).
/// </summary>
public sealed record RowChange(string Table, string Key, string? Before, string? After)
{
    // With more, it is quicker to compare every row.
    private const int MostSuspects = 32;

    internal static IEnumerable<RowChange> Between(IEnumerable<StateRow> before, IEnumerable<StateRow> after)
    {
        var one = before as StateRow[] ?? [.. before];
        var another = after as StateRow[] ?? [.. after];
        var suspects = Suspects(one, another);
        if (suspects.Count == 0)
        {
            return [];
        }

        var earlier = Index(one, suspects);
        var later = Index(another, suspects);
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

    /// <summary>
    /// The rows that are left when equal ones are paired off in order. Only their keys can have changed, and most steps
    /// leave few.
    /// </summary>
    private static List<StateRow> Suspects(ReadOnlySpan<StateRow> before, ReadOnlySpan<StateRow> after)
    {
        List<StateRow> suspects = [];
        for (int at = 0; at < after.Length && suspects.Count <= MostSuspects; at++)
        {
            int match = IndexOfKey(before, after[at]);
            if (match < 0 || before[match].Value != after[at].Value)
            {
                suspects.Add(after[at]);
            }

            suspects.AddRange(before[..Math.Max(match, 0)]);
            before = before[(match + 1)..];
        }

        suspects.AddRange(before);
        return suspects;
    }

    private static int IndexOfKey(ReadOnlySpan<StateRow> rows, StateRow wanted)
    {
        for (int at = 0; at < rows.Length; at++)
        {
            if (rows[at].Key == wanted.Key && rows[at].Table == wanted.Table)
            {
                return at;
            }
        }

        return -1;
    }

    private static OrderedDictionary<(string Table, string Key), string> Index(StateRow[] rows, List<StateRow> suspects)
    {
        OrderedDictionary<(string, string), string> index = [];
        foreach (var row in rows)
        {
            if (suspects.Count <= MostSuspects && IndexOfKey(CollectionsMarshal.AsSpan(suspects), row) < 0)
            {
                continue;
            }

            var (table, key, value) = row;
            index[(table, key)] = index.TryGetValue((table, key), out string? other) ? $"{other}; {value}" : value;
        }

        return index;
    }
}
