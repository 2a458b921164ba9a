using System.Runtime.CompilerServices;

namespace Manet.Checker;

/// <summary>One thread's new states, held back until they fill a batch for their shard.</summary>
internal sealed class StateBuffer(StateStore store)
{
    private readonly int batchLength = store.Batch * store.Width;
    private readonly int[] waiting = GC.AllocateUninitializedArray<int>(StateStore.Shards * store.Batch * store.Width);
    private readonly int[] lengths = new int[StateStore.Shards];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(ReadOnlySpan<int> state)
    {
        int shard = store.ShardOf(state);
        state.CopyTo(waiting.AsSpan((shard * batchLength) + lengths[shard]));
        if ((lengths[shard] += state.Length) == batchLength)
        {
            Flush(shard);
        }
    }

    public void Flush()
    {
        for (int shard = 0; shard < StateStore.Shards; shard++)
        {
            if (lengths[shard] > 0)
            {
                Flush(shard);
            }
        }
    }

    private void Flush(int shard)
    {
        var batch = waiting.AsSpan(shard * batchLength, lengths[shard]);
        lengths[shard] = 0;
        store.Add(shard, batch);
    }
}
