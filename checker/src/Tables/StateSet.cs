using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Manet.Checker;

/// <summary>
/// An exact set of states, numbered in the order of arrival. Each is packed into a few words, and found through a table
/// of 32-bit slots: the low bits hold its number plus one, and the rest a part of its hash. Adding needs the set to
/// oneself.
/// </summary>
/// <param name="width">The length of a state, a multiple of four.</param>
internal sealed unsafe class StateSet(int width) : IDisposable
{
    /// <summary>How many states one call may add.</summary>
    public const int LargestBatch = 64;

    private const int Group = 8;
    private const int FewestSlots = 2 * Group;

    private readonly int[] bitsUsed = new int[width];
    private Layout layout = new(new int[width]);
    private ulong* keys;
    private long wordsReserved;
    private uint* slots;
    private uint slotCount;

    public int Count { get; private set; }

    public long Bytes => ((long)Count * layout.Words * sizeof(ulong)) + ((long)slotCount * sizeof(uint));

    /// <summary>Adds states that lie end to end, and gives how many were new.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    public int Add(ReadOnlySpan<int> states)
    {
        int count = states.Length / width;
        int before = Count;
        ArgumentOutOfRangeException.ThrowIfGreaterThan(count, LargestBatch);
        MakeRoom(states, count);

        // The batch is packed where it would be stored. Its slots, and then the keys that they point to, are all asked
        // for before any is needed.
        ulong* hashes = stackalloc ulong[LargestBatch];
        int words = layout.Words;
        ulong* batch = keys + ((long)before * words);
        fixed (int* first = states)
        {
            for (int at = 0; at < count; at++)
            {
                layout.Pack(first + (at * width), batch + (at * words));
                Prefetch(HomeOf(hashes[at] = Hash(batch + (at * words), words)));
            }
        }

        for (int at = 0; at < count; at++)
        {
            Prefetch(keys + ((long)Likeliest(hashes[at]) * words));
        }

        for (int at = 0; at < count; at++)
        {
            uint* slot = Find(batch + (at * words), hashes[at], words);
            if (*slot == 0)
            {
                for (int word = 0; word < words; word++)
                {
                    keys[((long)Count * words) + word] = batch[(at * words) + word];
                }

                *slot = Tag(hashes[at]) | (uint)++Count;
            }
        }

        return Count - before;
    }

    /// <summary>A state's number, or -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int IndexOf(ReadOnlySpan<int> state)
    {
        if (Count == 0 || !Fits(state))
        {
            return -1;
        }

        ulong* key = stackalloc ulong[layout.Words];
        fixed (int* fields = state)
        {
            layout.Pack(fields, key);
        }

        return (int)(*Find(key, Hash(key, layout.Words), layout.Words) & (slotCount - 1)) - 1;
    }

    /// <summary>Fills a buffer with consecutive states.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(int first, Span<int> states)
    {
        int count = states.Length / width;
        ArgumentOutOfRangeException.ThrowIfGreaterThan((uint)first + (uint)count, (uint)Count);
        states.Clear();
        fixed (int* fields = states)
        {
            for (int at = 0; at < count; at++)
            {
                layout.Unpack(keys + ((long)(first + at) * layout.Words), fields + (at * width));
            }
        }
    }

    public void Dispose() => Clear();

    /// <summary>Empties the set, and frees its memory.</summary>
    public void Clear()
    {
        NativeMemory.Free(keys);
        NativeMemory.AlignedFree(slots);
        keys = null;
        slots = null;
        Count = 0;
        wordsReserved = 0;
        slotCount = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Hash(ulong* key, int words)
    {
        ulong hash = 0;
        for (int word = 0; word < words; word++)
        {
            hash = (hash ^ key[word]) * 0x9E3779B97F4A7C15;
            hash ^= hash >> 32;
        }

        hash *= 0xD6E8FEB86659FD93;
        return hash ^ (hash >> 32);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Prefetch(void* address)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(address);
        }
    }

    private uint Tag(ulong hash) => (uint)(hash >> 32) & ~(slotCount - 1);

    // A search starts at a multiple of the group's size, so that one load sees the slots where a key nearly always is.
    private uint Home(ulong hash) => (uint)hash & (slotCount - Group);

    private uint* HomeOf(ulong hash) => slots + Home(hash);

    /// <summary>A bit for each slot of a group that has this tag, and for each that is empty.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (uint Tagged, uint Empty) Scan(uint first, uint tag)
    {
        var group = Vector256.Load(slots + first);
        uint empty = Vector256.Equals(group, Vector256<uint>.Zero).ExtractMostSignificantBits();
        return (
            Vector256
                .Equals(group & Vector256.Create(~(slotCount - 1)), Vector256.Create(tag))
                .ExtractMostSignificantBits() & ~empty,
            empty
        );
    }

    /// <summary>A guess, made with no branch, at the number of the key with this hash.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Likeliest(ulong hash)
    {
        uint tagged = Scan(Home(hash), Tag(hash)).Tagged;
        return (int)(
                HomeOf(hash)[BitOperations.TrailingZeroCount(tagged) % Group]
                & (slotCount - 1)
                & (uint)(-(int)tagged >> 31)
            ) - 1;
    }

    /// <summary>The slot that holds a key, or the empty one where it belongs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private uint* Find(ulong* key, ulong hash, int words)
    {
        for (uint first = Home(hash); ; first = (first + Group) & (slotCount - 1))
        {
            var (tagged, empty) = Scan(first, Tag(hash));
            for (; tagged != 0; tagged &= tagged - 1)
            {
                uint* slot = slots + first + BitOperations.TrailingZeroCount(tagged);
                ulong* stored = keys + ((long)((*slot & (slotCount - 1)) - 1) * words);
                ulong difference = 0;
                for (int word = 0; word < words; word++)
                {
                    difference |= stored[word] ^ key[word];
                }

                if (difference == 0)
                {
                    return slot;
                }
            }

            if (empty != 0)
            {
                return slots + first + BitOperations.TrailingZeroCount(empty);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Fits(ReadOnlySpan<int> states)
    {
        var masks = MemoryMarshal.Cast<int, Vector128<int>>(layout.Masks);
        var fields = MemoryMarshal.Cast<int, Vector128<int>>(states);
        var excess = Vector128<int>.Zero;
        for (int start = 0; start < fields.Length; start += masks.Length)
        {
            for (int at = 0; at < masks.Length; at++)
            {
                excess |= Vector128.AndNot(fields[start + at], masks[at]);
            }
        }

        return excess == Vector128<int>.Zero;
    }

    private void MakeRoom(ReadOnlySpan<int> states, int count)
    {
        bool fits = Fits(states);
        if (!fits)
        {
            Widen(states);
        }

        Reserve((long)(Count + count) * layout.Words);
        uint wanted = Math.Max(slotCount, FewestSlots);
        while ((Count + count) * 5L > wanted * 4L)
        {
            wanted = checked(wanted * 2);
        }

        if (!fits || wanted != slotCount)
        {
            Rehash(wanted);
        }
    }

    private void Reserve(long words)
    {
        if (words > wordsReserved)
        {
            keys = (ulong*)NativeMemory.Realloc(keys, (nuint)(words * 2 * sizeof(ulong)));
            wordsReserved = words * 2;
        }
    }

    /// <summary>Rewrites every key, in place, in a layout that has room for these states too.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Widen(ReadOnlySpan<int> states)
    {
        int[] state = new int[width];
        fixed (int* fields = state)
        {
            for (int index = 0; index < Count; index++)
            {
                layout.Unpack(keys + ((long)index * layout.Words), fields);
                Note(state);
            }

            Note(states);
            var wider = new Layout(bitsUsed);
            Reserve((long)Count * wider.Words);
            for (int done = 0; done < Count; done++)
            {
                long index = wider.Words > layout.Words ? Count - 1 - done : done;
                layout.Unpack(keys + (index * layout.Words), fields);
                wider.Pack(fields, keys + (index * wider.Words));
            }

            layout = wider;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Note(ReadOnlySpan<int> states)
    {
        var used = MemoryMarshal.Cast<int, Vector128<int>>(bitsUsed.AsSpan());
        var fields = MemoryMarshal.Cast<int, Vector128<int>>(states);
        for (int start = 0; start < fields.Length; start += used.Length)
        {
            for (int at = 0; at < used.Length; at++)
            {
                used[at] |= fields[start + at];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Rehash(uint wanted)
    {
        var larger = (uint*)NativeMemory.AlignedAlloc((nuint)wanted * sizeof(uint), Group * sizeof(uint));
        NativeMemory.AlignedFree(slots);
        slots = larger;
        slotCount = wanted;
        NativeMemory.Clear(slots, (nuint)wanted * sizeof(uint));
        int words = layout.Words;
        ulong* hashes = stackalloc ulong[LargestBatch];
        for (int first = 0; first < Count; first += LargestBatch)
        {
            int count = Math.Min(LargestBatch, Count - first);
            for (int at = 0; at < count; at++)
            {
                Prefetch(HomeOf(hashes[at] = Hash(keys + ((long)(first + at) * words), words)));
            }

            for (int at = 0; at < count; at++)
            {
                *Find(keys + ((long)(first + at) * words), hashes[at], words) =
                    Tag(hashes[at]) | (uint)(first + at + 1);
            }
        }
    }
}
