using System.Numerics;
using System.Runtime.CompilerServices;

namespace Manet.Sim;

/// <summary>
/// Something that happens at a set time. An event is kept and set again, so scheduling allocates nothing.
/// </summary>
internal abstract class ScheduledEvent
{
    // The queue's own: the event's place among those of one instant, and the event after it in its bucket.
    internal long Rank;
    internal ScheduledEvent? Next;

    /// <summary>When it fires, in nanoseconds, if it is set.</summary>
    public long At { get; internal set; }

    public bool IsSet { get; internal set; }

    public abstract void Fire();
}

internal sealed class ActionEvent(Action action) : ScheduledEvent
{
    public override void Fire() => action();
}

/// <summary>
/// The clock and the events. Events for one instant fire in the order in which they were set. Those that are near, as
/// nearly all are, lie in a calendar of narrow buckets with a bit for each, so that setting and firing take constant
/// time.
/// </summary>
internal sealed class EventQueue
{
    private const int HorizonBits = 25;
    private const int WordBits = 6;
    private readonly int widthBits;
    private readonly Bucket[] buckets;
    private readonly ulong[] occupied;
    private readonly PriorityQueue<ScheduledEvent, DueTime> distant = new();
    private long nextDistant = long.MaxValue;
    private long order;
    private int near;

    /// <summary>A larger network has more events at a time, and gets narrower buckets.</summary>
    public EventQueue(int nodes)
    {
        int countBits = WordBits + 1 + (BitOperations.Log2((uint)nodes) / 2);
        widthBits = HorizonBits - countBits;
        buckets = new Bucket[1 << countBits];
        occupied = new ulong[1 << (countBits - WordBits)];
    }

    /// <summary>Nanoseconds since the start.</summary>
    public long Now { get; private set; }

    public long Fired { get; private set; }

    /// <summary>The events that are set, in no order.</summary>
    public IEnumerable<ScheduledEvent> Pending
    {
        get
        {
            List<ScheduledEvent> pending = [];
            foreach (var (scheduled, due) in distant.UnorderedItems)
            {
                if (due.IsThatOf(scheduled))
                {
                    pending.Add(scheduled);
                }
            }

            foreach (var bucket in buckets)
            {
                for (var scheduled = bucket.First; scheduled is not null; scheduled = scheduled.Next)
                {
                    pending.Add(scheduled);
                }
            }

            return pending;
        }
    }

    public void Set(ScheduledEvent scheduled, long at) => Set(scheduled, at, order++);

    /// <summary>
    /// Sets an event to fire before those that <see cref="Set(ScheduledEvent, long)"/> has for the same instant.
    /// </summary>
    public void SetFirst(ScheduledEvent scheduled, long at) => Set(scheduled, at, long.MinValue + order++);

    /// <summary>A distant event stays in its heap, and is passed over when its old time comes.</summary>
    public void Cancel(ScheduledEvent scheduled)
    {
        if (!scheduled.IsSet)
        {
            return;
        }

        int index = BucketOf(scheduled.At);
        ScheduledEvent? before = null;
        for (var at = buckets[index].First; at is not null; at = at.Next)
        {
            if (at == scheduled)
            {
                Unlink(index, before, scheduled);
                break;
            }

            before = at;
        }

        scheduled.IsSet = false;
    }

    /// <summary>Fires the next event, or moves the clock to <paramref name="end"/> if none is due before it.</summary>
    public bool FireNext(long end)
    {
        int index = FirstOccupied();
        while (nextDistant < end && (near == 0 || nextDistant <= buckets[index].First!.At))
        {
            TakeDistant();
            index = FirstOccupied();
        }

        if (buckets[index].First is not { } scheduled || scheduled.At >= end)
        {
            Now = Math.Max(Now, end);
            return false;
        }

        Unlink(index, before: null, scheduled);
        Now = scheduled.At;
        scheduled.IsSet = false;
        Fired++;
        scheduled.Fire();
        return true;
    }

    private int BucketOf(long time) => (int)(time >> widthBits) & (buckets.Length - 1);

    private void Set(ScheduledEvent scheduled, long at, long rank)
    {
        if (scheduled.IsSet)
        {
            Cancel(scheduled);
        }

        scheduled.At = Math.Max(at, Now);
        scheduled.Rank = rank;
        scheduled.IsSet = true;

        // The calendar is a ring, and holds less than one lap.
        if (at - Now < (1L << HorizonBits) - (2L << widthBits))
        {
            Link(scheduled);
        }
        else
        {
            distant.Enqueue(scheduled, new DueTime(at, rank));
            nextDistant = Math.Min(nextDistant, at);
        }
    }

    /// <summary>Nothing is due before the first distant event, so the clock can go there.</summary>
    private void TakeDistant()
    {
        if (distant.TryDequeue(out var scheduled, out var due) && due.IsThatOf(scheduled))
        {
            Now = scheduled.At;
            Link(scheduled);
        }

        nextDistant = distant.TryPeek(out _, out due) ? due.At : long.MaxValue;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int FirstOccupied()
    {
        int start = BucketOf(Now);
        int word = start >> WordBits;
        ulong bits = occupied[word] & (ulong.MaxValue << start);
        while (bits == 0 && near > 0)
        {
            word = (word + 1) & (occupied.Length - 1);
            bits = occupied[word];
        }

        return near == 0 ? start : (word << WordBits) + BitOperations.TrailingZeroCount(bits);
    }

    private void Link(ScheduledEvent scheduled)
    {
        int index = BucketOf(scheduled.At);
        ref var bucket = ref buckets[index];
        occupied[index >> WordBits] |= 1UL << index;
        near++;
        ref var place = ref bucket.First;
        if (place is not null && IsBefore(bucket.Last!, scheduled))
        {
            place = ref bucket.Last!.Next;
        }

        while (place is not null && IsBefore(place, scheduled))
        {
            place = ref place.Next;
        }

        if (place is null)
        {
            bucket.Last = scheduled;
        }
        else
        {
            scheduled.Next = place;
        }

        place = scheduled;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Unlink(int index, ScheduledEvent? before, ScheduledEvent scheduled)
    {
        ref var bucket = ref buckets[index];
        near--;
        if (before is null && scheduled.Next is null)
        {
            bucket = default;
            occupied[index >> WordBits] &= ~(1UL << index);
            return;
        }

        (before is null ? ref bucket.First : ref before.Next) = scheduled.Next;
        bucket.Last = scheduled.Next is null ? before : bucket.Last;
        scheduled.Next = null;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsBefore(ScheduledEvent one, ScheduledEvent another) =>
        one.At < another.At || (one.At == another.At && one.Rank < another.Rank);

    private struct Bucket
    {
        public ScheduledEvent? First;
        public ScheduledEvent? Last;
    }

    private readonly record struct DueTime(long At, long Rank) : IComparable<DueTime>
    {
        public bool IsThatOf(ScheduledEvent scheduled) => scheduled.IsSet && scheduled.Rank == Rank;

        public int CompareTo(DueTime other) => At != other.At ? At.CompareTo(other.At) : Rank.CompareTo(other.Rank);
    }
}
