namespace Manet.Coyote;

/// <summary>
/// Runs numbered jobs on several threads and gives their results by number, so that threads change no outcome.
/// </summary>
internal static class OrderedJobs
{
    private const int MostThreads = 64;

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
            int next = 0;
            while ((next < jobs || running.Count > 0) && !cancellation.IsCancellationRequested)
            {
                while (next < jobs && running.Count < Math.Min(threads, MostThreads))
                {
                    int index = next++;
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
            Task all = Task.WhenAll(running);
            all.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
        }
    }
}
