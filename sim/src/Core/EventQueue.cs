using System.Numerics;

namespace Manet.Sim;

/// <summary>Something that happens at a set time. An alarm is kept and set again, so events allocate nothing.</summary>
internal abstract class Alarm
{
    // The queue's own: the alarm's place among those of one instant, and the alarm after it in its bucket.
    internal long Rank;
    internal Alarm? Next;

    /// <summary>When it rings, in nanoseconds, if it is set.</summary>
    public long At { get; internal set; }

    public bool IsSet { get; internal set; }

    public abstract void Ring();
}

internal sealed class ActionAlarm(Action action) : Alarm
{
    public override void Ring() => action();
}

/// <summary>
/// The clock and the alarms. Alarms for one instant ring in the order in which they were set. Those that are near, as
/// nearly all are, lie in a calendar of narrow buckets with a bit for each, so that setting and ringing take constant
/// time.
/// </summary>
internal sealed class EventQueue
{
    private const int HorizonBits = 25;
    private const int WordBits = 6;
    private readonly int widthBits;
    private readonly Bucket[] buckets;
    private readonly ulong[] occupied;
    private readonly PriorityQueue<Alarm, Moment> distant = new();
    private long nextDistant = long.MaxValue;
    private long order;
    private int near;

    /// <summary>A larger network has more alarms at a time, and gets narrower buckets.</summary>
    public EventQueue(int nodes)
    {
        int countBits = WordBits + 1 + (BitOperations.Log2((uint)nodes) / 2);
        widthBits = HorizonBits - countBits;
        buckets = new Bucket[1 << countBits];
        occupied = new ulong[1 << (countBits - WordBits)];
    }

    /// <summary>Nanoseconds since the start.</summary>
    public long Now { get; private set; }

    public long Rung { get; private set; }

    /// <summary>The alarms that are set, in no order.</summary>
    public IEnumerable<Alarm> Pending
    {
        get
        {
            List<Alarm> pending = [];
            foreach (var (alarm, moment) in distant.UnorderedItems)
            {
                if (moment.IsThatOf(alarm))
                {
                    pending.Add(alarm);
                }
            }

            foreach (var bucket in buckets)
            {
                for (var alarm = bucket.First; alarm is not null; alarm = alarm.Next)
                {
                    pending.Add(alarm);
                }
            }

            return pending;
        }
    }

    public void Set(Alarm alarm, long at) => Set(alarm, at, order++);

    /// <summary>
    /// Sets an alarm to ring before those that <see cref="Set(Alarm, long)"/> has for the same instant.
    /// </summary>
    public void SetFirst(Alarm alarm, long at) => Set(alarm, at, long.MinValue + order++);

    /// <summary>A distant alarm stays in its heap, and is passed over when its old time comes.</summary>
    public void Cancel(Alarm alarm)
    {
        if (!alarm.IsSet)
        {
            return;
        }

        int index = BucketOf(alarm.At);
        Alarm? before = null;
        for (var at = buckets[index].First; at is not null; at = at.Next)
        {
            if (at == alarm)
            {
                Unlink(index, before, alarm);
                break;
            }

            before = at;
        }

        alarm.IsSet = false;
    }

    /// <summary>Rings the next alarm, or moves the clock to <paramref name="end"/> if none is due before it.</summary>
    public bool RingNext(long end)
    {
        int index = FirstOccupied();
        while (nextDistant < end && (near == 0 || nextDistant <= buckets[index].First!.At))
        {
            TakeDistant();
            index = FirstOccupied();
        }

        if (buckets[index].First is not { } alarm || alarm.At >= end)
        {
            Now = Math.Max(Now, end);
            return false;
        }

        Unlink(index, before: null, alarm);
        Now = alarm.At;
        alarm.IsSet = false;
        Rung++;
        alarm.Ring();
        return true;
    }

    private int BucketOf(long time) => (int)(time >> widthBits) & (buckets.Length - 1);

    private void Set(Alarm alarm, long at, long rank)
    {
        if (alarm.IsSet)
        {
            Cancel(alarm);
        }

        alarm.At = Math.Max(at, Now);
        alarm.Rank = rank;
        alarm.IsSet = true;

        // The calendar is a ring, and holds less than one lap.
        if (at - Now < (1L << HorizonBits) - (2L << widthBits))
        {
            Link(alarm);
        }
        else
        {
            distant.Enqueue(alarm, new Moment(at, rank));
            nextDistant = Math.Min(nextDistant, at);
        }
    }

    /// <summary>Nothing is due before the first distant alarm, so the clock can go there.</summary>
    private void TakeDistant()
    {
        if (distant.TryDequeue(out var alarm, out var moment) && moment.IsThatOf(alarm))
        {
            Now = alarm.At;
            Link(alarm);
        }

        nextDistant = distant.TryPeek(out _, out moment) ? moment.At : long.MaxValue;
    }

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

    private void Link(Alarm alarm)
    {
        int index = BucketOf(alarm.At);
        ref var bucket = ref buckets[index];
        occupied[index >> WordBits] |= 1UL << index;
        near++;
        ref var place = ref bucket.First;
        if (place is not null && IsBefore(bucket.Last!, alarm))
        {
            place = ref bucket.Last!.Next;
        }

        while (place is not null && IsBefore(place, alarm))
        {
            place = ref place.Next;
        }

        if (place is null)
        {
            bucket.Last = alarm;
        }
        else
        {
            alarm.Next = place;
        }

        place = alarm;
    }

    private void Unlink(int index, Alarm? before, Alarm alarm)
    {
        ref var bucket = ref buckets[index];
        near--;
        if (before is null && alarm.Next is null)
        {
            bucket = default;
            occupied[index >> WordBits] &= ~(1UL << index);
            return;
        }

        (before is null ? ref bucket.First : ref before.Next) = alarm.Next;
        bucket.Last = alarm.Next is null ? before : bucket.Last;
        alarm.Next = null;
    }

    private static bool IsBefore(Alarm one, Alarm another) =>
        one.At < another.At || (one.At == another.At && one.Rank < another.Rank);

    private struct Bucket
    {
        public Alarm? First;
        public Alarm? Last;
    }

    private readonly record struct Moment(long At, long Rank) : IComparable<Moment>
    {
        public bool IsThatOf(Alarm alarm) => alarm.IsSet && alarm.Rank == Rank;

        public int CompareTo(Moment other) => At != other.At ? At.CompareTo(other.At) : Rank.CompareTo(other.Rank);
    }
}
