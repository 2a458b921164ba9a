using System.Runtime.CompilerServices;

namespace Manet.Checker;

/// <summary>
/// Remembers a yes or a no for rows of numbers, for one thread. A row displaces the one before it in its place, so the
/// cache is bounded; rows are compared whole, so it is exact.
/// </summary>
internal sealed class RowCache(int length)
{
    private const int MostNumbers = 1 << 20;
    private const int Unknown = 0,
        No = 1,
        Yes = 2;

    private int[] entries = new int[16 * (length + 1)];
    private int places = 16;
    private int misses;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryGet(ReadOnlySpan<int> row, out bool answer)
    {
        var entry = EntryFor(row);
        int difference = 0;
        for (int at = 0; at < row.Length; at++)
        {
            difference |= row[at] ^ entry[at];
        }

        answer = entry[length] == Yes;
        return difference == 0 && entry[length] != Unknown;
    }

    public bool Set(ReadOnlySpan<int> row, bool answer)
    {
        if (++misses > places / 2 && entries.Length * 4 <= MostNumbers)
        {
            var old = entries;
            entries = new int[old.Length * 4];
            places = places * 4;
            misses = 0;
            for (int start = 0; start < old.Length; start += length + 1)
            {
                if (old[start + length] != Unknown)
                {
                    old.AsSpan(start, length + 1).CopyTo(EntryFor(old.AsSpan(start, length)));
                }
            }
        }

        var entry = EntryFor(row);
        row.CopyTo(entry);
        entry[length] = answer ? Yes : No;
        return answer;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<int> EntryFor(ReadOnlySpan<int> row)
    {
        ulong hash = 0;
        foreach (int number in row)
        {
            hash = (hash + (uint)number) * 0x9E3779B97F4A7C15;
        }

        return entries.AsSpan(((int)(hash >> 40) & (places - 1)) * (length + 1), length + 1);
    }
}
