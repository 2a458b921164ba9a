using System.Runtime.CompilerServices;

namespace Manet.Sim;

/// <summary>What is known of one timer.</summary>
internal struct TimerSlot
{
    public const long Never = -1;

    /// <summary>Zero in an empty slot.</summary>
    public long Key;

    /// <summary>When it is to fire; <see cref="Never"/> if it has been cancelled.</summary>
    public long Deadline;

    /// <summary>When it is next looked at, which is no later than its deadline.</summary>
    public long Reminder;
}

/// <summary>
/// One node's timers, in open addressing. Nearly every step refreshes one, and in a large network the cost is the cache
/// miss: here there is one, where a <see cref="Dictionary{TKey, TValue}"/> has three.
/// </summary>
internal struct TimerTable()
{
    private int count;
    private int shift = 61;

    public TimerSlot[] Slots { get; private set; } = new TimerSlot[8];

    /// <summary>A key's slot, or the empty one where it would go.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly ref TimerSlot Find(long key) => ref Slots[PlaceOf(key)];

    /// <summary>Reads the slot where a search for a key begins.</summary>
    public readonly long Touch(long key) => Slots[HomeOf(key)].Key;

    /// <summary>Adds a key that is not there.</summary>
    public ref TimerSlot Add(long key)
    {
        if (3 * ++count > 2 * Slots.Length)
        {
            var old = Slots;
            Slots = new TimerSlot[2 * old.Length];
            shift--;
            foreach (var moved in old)
            {
                if (moved.Key != 0)
                {
                    Find(moved.Key) = moved;
                }
            }
        }

        ref var slot = ref Find(key);
        slot = new()
        {
            Key = key,
            Deadline = TimerSlot.Never,
            Reminder = long.MaxValue,
        };
        return ref slot;
    }

    /// <summary>Removes a key that is there, and moves up those that were pushed past it.</summary>
    public void Remove(long key)
    {
        var slots = Slots;
        int mask = Slots.Length - 1;
        int gap = PlaceOf(key);
        for (int place = (gap + 1) & mask; slots[place].Key != 0; place = (place + 1) & mask)
        {
            if (((place - HomeOf(slots[place].Key)) & mask) >= ((place - gap) & mask))
            {
                slots[gap] = slots[place];
                gap = place;
            }
        }

        slots[gap] = default;
        count--;
    }

    private readonly int HomeOf(long key) => (int)(((ulong)key * 0x9E3779B97F4A7C15) >> shift);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly int PlaceOf(long key)
    {
        var slots = Slots;
        int place = HomeOf(key);
        while (slots[place].Key != key && slots[place].Key != 0)
        {
            place = (place + 1) & (slots.Length - 1);
        }

        return place;
    }
}
