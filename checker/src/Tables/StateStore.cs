using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Manet.Checker;

/// <summary>Consecutive states of one shard.</summary>
internal readonly record struct StateRange(int Shard, int First, int Count);

/// <summary>
/// Every state that a search has reached, by depth. States are dealt to shards by hash and added in batches, so threads
/// seldom meet, and a growing table copies only a small part of the whole.
/// </summary>
internal sealed class StateStore : IDisposable
{
    public const int Shards = 1 << ShardBits;

    private const int ShardBits = 4;
    private const int MostFieldsInBatch = 1 << 13;

    private readonly StateSet[] shards = new StateSet[Shards];
    private readonly int[] multipliers;

    // For each level and the one that is being filled, where it starts in each shard.
    private readonly List<int[]> levelStarts = [new int[Shards]];

    public StateStore(int width)
    {
        Width = width;
        Batch = Math.Clamp(MostFieldsInBatch / width, 1, StateSet.LargestBatch);
        multipliers = new int[width];
        for (int shard = 0; shard < Shards; shard++)
        {
            shards[shard] = new(width);
        }

        ulong seed = 1;
        for (int field = 0; field < width; field++)
        {
            seed = (seed * 6364136223846793005) + 1442695040888963407;
            multipliers[field] = (int)(seed >> 32) | 1;
        }
    }

    public int Width { get; }

    /// <summary>How many states are added or read at a time.</summary>
    public int Batch { get; }

    public long Count => shards.Sum(shard => (long)shard.Count);

    public long Bytes => shards.Sum(shard => shard.Bytes);

    /// <summary>How many levels are complete.</summary>
    public int Levels => levelStarts.Count - 1;

    /// <summary>How many states lie before a level.</summary>
    public long CountBefore(int level) => levelStarts[level].Sum(start => (long)start);

    /// <summary>Where a level starts in a shard.</summary>
    public int Start(int level, int shard) => levelStarts[level][shard];

    public void CloseLevel() => levelStarts.Add(Array.ConvertAll(shards, shard => shard.Count));

    /// <summary>A complete level, cut into batches.</summary>
    public List<StateRange> Ranges(int level)
    {
        var ranges = new List<StateRange>();
        for (int shard = 0; shard < Shards; shard++)
        {
            for (int first = Start(level, shard), end = Start(level + 1, shard); first < end; first += Batch)
            {
                ranges.Add(new(shard, first, Math.Min(Batch, end - first)));
            }
        }

        return ranges;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int ShardOf(ReadOnlySpan<int> state)
    {
        var fields = MemoryMarshal.Cast<int, Vector128<int>>(state);
        var factors = MemoryMarshal.Cast<int, Vector128<int>>(multipliers);
        var sum = Vector128<int>.Zero;
        for (int at = 0; at < fields.Length; at++)
        {
            sum += fields[at] * factors[at];
        }

        return Vector128.Sum(sum) >>> (32 - ShardBits);
    }

    public void Add(int shard, ReadOnlySpan<int> states)
    {
        lock (shards[shard])
        {
            shards[shard].Add(states);
        }
    }

    /// <summary>The states of a range, in a buffer.</summary>
    public Span<int> Read(StateRange range, Span<int> buffer)
    {
        var states = buffer[..(range.Count * Width)];
        lock (shards[range.Shard])
        {
            shards[range.Shard].Read(range.First, states);
        }

        return states;
    }

    /// <summary>Where a state is; its index is -1 if it is not stored. No thread may be adding.</summary>
    public (int Shard, int Index) Find(ReadOnlySpan<int> state)
    {
        int shard = ShardOf(state);
        return (shard, shards[shard].IndexOf(state));
    }

    public void Dispose() => Array.ForEach(shards, shard => shard.Dispose());
}
