using System.Numerics;
using System.Runtime.CompilerServices;

namespace Manet.Checker.Timed;

/// <summary>
/// A convex set of values for some instants, as a difference-bound matrix in nanoseconds. Every bound is kept as tight
/// as the others allow, so two zones compare entry by entry. No bound is strict: things that are due together may
/// happen in any order.
/// </summary>
internal sealed class Zone
{
    /// <summary>No bound. Two of these can be added without overflow.</summary>
    public const long Unbounded = long.MaxValue / 4;

    private readonly long[] bounds;
    private readonly int stride;

    /// <summary>One instant, with room for more.</summary>
    public Zone(int room)
        : this(count: 1, stride: 1 + room) => this[0, 0] = 0;

    // A search makes millions of these, and sets every bound that it reads.
    private Zone(int count, int stride)
    {
        Count = count;
        this.stride = stride;
        bounds = GC.AllocateUninitializedArray<long>(stride * stride);
    }

    public int Count { get; private set; }

    /// <summary>The most by which one instant can be later than another. Who sets one must keep it tight.</summary>
    public long this[int later, int earlier]
    {
        get => bounds[(later * stride) + earlier];
        set => bounds[(later * stride) + earlier] = value;
    }

    /// <summary>So many instants, whose bounds must all be set.</summary>
    public static Zone Blank(int count) => new(count, stride: count);

    /// <summary>The same zone, with room for more instants.</summary>
    public Zone Copy(int room)
    {
        var copy = new Zone(Count, Count + room);
        for (int row = 0; row < Count; row++)
        {
            Row(row).CopyTo(copy.Row(row));
        }

        return copy;
    }

    public Zone Copy() => Copy(stride - Count);

    /// <summary>The zone of the listed instants, in that order.</summary>
    public Zone Keep(ReadOnlySpan<int> instants)
    {
        var kept = new Zone(instants.Length, instants.Length);
        int at = 0;
        foreach (int row in instants)
        {
            var source = Row(row);
            foreach (int column in instants)
            {
                kept.bounds[at++] = source[column];
            }
        }

        return kept;
    }

    /// <summary>
    /// Adds an instant that is from <paramref name="least"/> to <paramref name="most"/> after another.
    /// </summary>
    public int Add(int origin, long least, long most)
    {
        Place(Count, origin, least, most);
        return Count++;
    }

    /// <summary>Gives an instant its bounds with all before it, from its distance to one of them.</summary>
    public void Place(int instant, int origin, long least, long most)
    {
        var from = bounds.AsSpan(origin * stride, instant);
        var row = bounds.AsSpan(instant * stride, instant + 1);
        for (int other = 0; other < from.Length; other++)
        {
            row[other] = Sum(most, from[other]);
            this[other, instant] = Sum(this[other, origin], -least);
        }

        row[instant] = 0;
    }

    /// <summary>Gives two instants the bounds that follow from those that each has with a third.</summary>
    public void Relate(int one, int another, int through)
    {
        this[one, another] = Sum(this[one, through], this[through, another]);
        this[another, one] = Sum(this[another, through], this[through, one]);
    }

    /// <summary>
    /// Requires that one instant is at most so much later than another. False, with nothing changed, if that cannot be.
    /// </summary>
    public bool Limit(int later, int earlier, long most)
    {
        if (most >= this[later, earlier])
        {
            return true;
        }

        if (Sum(most, this[earlier, later]) < 0)
        {
            return false;
        }

        for (int row = 0; row < Count; row++)
        {
            long through = Sum(this[row, later], most);
            if (through < this[row, earlier])
            {
                Tighten(Row(row), through, Row(earlier));
            }
        }

        return true;
    }

    /// <summary>Whether an instant can come no later than each of some others.</summary>
    public bool CanBeFirst(int instant, ReadOnlySpan<int> others)
    {
        foreach (int other in others)
        {
            if (this[other, instant] < 0)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Requires what <see cref="CanBeFirst"/> has found possible.</summary>
    public void PutFirst(int instant, ReadOnlySpan<int> others)
    {
        foreach (int other in others)
        {
            Tighten(Row(instant), 0, Row(other));
        }

        for (int row = 0; row < Count; row++)
        {
            Tighten(Row(row), this[row, instant], Row(instant));
        }
    }

    /// <summary>Whether this holds all of a zone of the same instants. Both come from <see cref="Keep"/>.</summary>
    public bool Includes(Zone other)
    {
        for (int at = 0; at < bounds.Length; at++)
        {
            if (bounds[at] < other.bounds[at])
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Grows to the smallest zone that also holds another. Both come from <see cref="Keep"/>.</summary>
    public void Widen(Zone other)
    {
        for (int at = 0; at < bounds.Length; at++)
        {
            bounds[at] = Math.Max(bounds[at], other.bounds[at]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Sum(long one, long another) =>
        one >= Unbounded || another >= Unbounded ? Unbounded : one + another;

    /// <summary>Lowers each bound of a row to what a path through another row gives.</summary>
    private static void Tighten(Span<long> row, long toOther, ReadOnlySpan<long> other)
    {
        if (toOther >= Unbounded)
        {
            return;
        }

        int at = 0;
        var offset = new Vector<long>(toOther);
        var unbounded = new Vector<long>(Unbounded);
        for (; at + Vector<long>.Count <= row.Length; at += Vector<long>.Count)
        {
            var onward = new Vector<long>(other[at..]);
            Vector
                .Min(
                    new Vector<long>(row[at..]),
                    Vector.ConditionalSelect(Vector.Equals(onward, unbounded), unbounded, onward + offset)
                )
                .CopyTo(row[at..]);
        }

        for (; at < row.Length; at++)
        {
            row[at] = Math.Min(row[at], Sum(toOther, other[at]));
        }
    }

    private Span<long> Row(int row) => bounds.AsSpan(row * stride, Count);
}
