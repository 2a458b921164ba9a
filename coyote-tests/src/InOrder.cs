namespace Manet.Coyote;

/// <summary>
/// Runs numbered jobs on several threads and gives their results by number, so that threads change no outcome.
/// </summary>
internal static class InOrder
{
    /// <summary>The results, lazily. Jobs that have run ahead are cancelled when the caller stops reading.</summary>
    public static IEnumerable<T> Run<T>(
        int jobs,
        int threads,
        Func<int, CancellationToken, T> job,
        CancellationToken cancellation
    )
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var running = new Queue<Task<T>>();
        try
        {
            for (int next = 0; (next < jobs || running.Count > 0) && !cancellation.IsCancellationRequested; )
            {
                for (; next < jobs && running.Count < Math.Min(threads, 64); next++)
                {
                    int index = next;
                    running.Enqueue(
                        Task.Factory.StartNew(
                            () => job(index, stop.Token),
                            CancellationToken.None,
                            TaskCreationOptions.LongRunning,
                            TaskScheduler.Default
                        )
                    );
                }

                yield return running.Dequeue().GetAwaiter().GetResult();
            }
        }
        finally
        {
            stop.Cancel();
            ((Task)Task.WhenAll(running))
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing)
                .GetAwaiter()
                .GetResult();
        }
    }

    /// <summary>A job's own seed, by SplitMix64's finaliser.</summary>
    public static ulong SeedOf(int seed, int job)
    {
        ulong mixed = unchecked((((ulong)(uint)seed << 32) | (uint)job) + 0x9E3779B97F4A7C15);
        mixed = unchecked((mixed ^ (mixed >> 30)) * 0xBF58476D1CE4E5B9);
        mixed = unchecked((mixed ^ (mixed >> 27)) * 0x94D049BB133111EB);
        return mixed ^ (mixed >> 31);
    }
}
