using System.Runtime.CompilerServices;

namespace Manet.Checker;

/// <summary>
/// Remembers an answer for rows of numbers that are not negative, for one thread. A row displaces the one before it in
/// its place, so the cache is bounded; rows are compared whole, so it is exact.
/// </summary>
internal sealed class RowCache<T>(int length, int mostNumbers = 1 << 20)
{
    private const int FewestPlaces = 16;

    // Each number is kept inverted, so that an empty place matches no row.
    private int[] rows = new int[FewestPlaces * length];
    private T[] answers = new T[FewestPlaces];
    private int misses;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryGet(ReadOnlySpan<int> row, out T answer)
    {
        int place = PlaceOf(row);
        var kept = rows.AsSpan(place * length, row.Length);
        int difference = 0;
        for (int at = 0; at < row.Length; at++)
        {
            difference |= row[at] ^ ~kept[at];
        }

        answer = answers[place];
        return difference == 0;
    }

    public T Set(ReadOnlySpan<int> row, T answer)
    {
        if (++misses > answers.Length / 4 && rows.Length * 4 <= mostNumbers)
        {
            Grow();
        }

        Put(row, answer);
        return answer;
    }

    private void Grow()
    {
        var oldRows = rows;
        var oldAnswers = answers;
        rows = new int[oldRows.Length * 4];
        answers = new T[oldAnswers.Length * 4];
        int[] row = new int[length];
        for (int place = 0; place < oldAnswers.Length; place++)
        {
            if (oldRows[place * length] != 0)
            {
                Invert(oldRows.AsSpan(place * length, length), row);
                Put(row, oldAnswers[place]);
            }
        }
    }

    private void Put(ReadOnlySpan<int> row, T answer)
    {
        int place = PlaceOf(row);
        Invert(row, rows.AsSpan(place * length, length));
        answers[place] = answer;
    }

    private static void Invert(ReadOnlySpan<int> numbers, Span<int> inverted)
    {
        for (int at = 0; at < numbers.Length; at++)
        {
            inverted[at] = ~numbers[at];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int PlaceOf(ReadOnlySpan<int> row)
    {
        ulong hash = 0;
        foreach (int number in row)
        {
            hash = (hash + (uint)number) * 0x9E3779B97F4A7C15;
        }

        return (int)(hash >> 40) & (answers.Length - 1);
    }
}
