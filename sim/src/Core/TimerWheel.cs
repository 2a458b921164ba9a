namespace Manet.Sim;

/// <summary>A time at which to look at a node's timer.</summary>
internal readonly record struct Reminder(long At, long Key, int Node);

/// <summary>
/// Reminders by tick, modulo the number of spokes, in the order of adding. All spokes take their room in chunks from
/// one array, so the wheel is no larger than what it holds, and stays in the cache.
/// </summary>
internal sealed class TimerWheel
{
    private const int ChunkLength = 8;
    private const int None = -1;
    private readonly Spoke[] spokes = new Spoke[1024];
    private Reminder[] chunks = [];
    private Reminder[] taken = [];

    // For each chunk, the next of its spoke, or the next that is free.
    private int[] next = [];
    private int firstFree = None;

    public void Add(long tick, in Reminder reminder)
    {
        ref var spoke = ref spokes[tick & (spokes.Length - 1)];
        int place = spoke.Count++ & (ChunkLength - 1);
        if (place == 0)
        {
            int chunk = TakeFreeChunk();
            (spoke.Count == 1 ? ref spoke.First : ref next[spoke.Last]) = chunk;
            spoke.Last = chunk;
        }

        chunks[(spoke.Last * ChunkLength) + place] = reminder;
    }

    /// <summary>Empties a tick's spoke. What it held can be read until the next call.</summary>
    public ReadOnlySpan<Reminder> Take(long tick)
    {
        ref var spoke = ref spokes[tick & (spokes.Length - 1)];
        int count = spoke.Count;
        if (count == 0)
        {
            return [];
        }

        if (taken.Length < count + ChunkLength)
        {
            taken = new Reminder[2 * (count + ChunkLength)];
        }

        for (int copied = 0, chunk = spoke.First; copied < count; copied += ChunkLength, chunk = next[chunk])
        {
            chunks.AsSpan(chunk * ChunkLength, ChunkLength).CopyTo(taken.AsSpan(copied));
        }

        next[spoke.Last] = firstFree;
        firstFree = spoke.First;
        spoke = default;
        return taken.AsSpan(0, count);
    }

    private int TakeFreeChunk()
    {
        if (firstFree == None)
        {
            firstFree = next.Length;
            Array.Resize(ref next, (2 * next.Length) + 4);
            Array.Resize(ref chunks, next.Length * ChunkLength);
            for (int added = firstFree; added < next.Length; added++)
            {
                next[added] = added + 1 < next.Length ? added + 1 : None;
            }
        }

        int chunk = firstFree;
        firstFree = next[chunk];
        return chunk;
    }

    private struct Spoke
    {
        public int Count;
        public int First;
        public int Last;
    }
}
