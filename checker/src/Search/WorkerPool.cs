using System.Runtime.ExceptionServices;

namespace Manet.Checker;

/// <summary>Shares numbered jobs among threads. The calling thread is worker 0.</summary>
internal static class WorkerPool
{
    /// <summary>
    /// Runs <paramref name="job"/> with each worker and job number. After an exception no job starts, and it is thrown
    /// once all have ended.
    /// </summary>
    public static void Run(int workerCount, int jobs, Action<int, int> job)
    {
        int taken = -1;
        Exception? failure = null;
        var threads = new Thread[Math.Max(0, Math.Min(workerCount, jobs) - 1)];
        for (int index = 0; index < threads.Length; index++)
        {
            int workerId = index + 1;
            threads[index] = new(() => Work(workerId)) { IsBackground = true };
            threads[index].Start();
        }

        Work(0);
        Array.ForEach(threads, thread => thread.Join());
        if (failure is not null)
        {
            ExceptionDispatchInfo.Throw(failure);
        }

        void Work(int workerId)
        {
            try
            {
                while (
                    Volatile.Read(ref failure) is null
                    && Interlocked.Increment(ref taken) is var number
                    && number < jobs
                )
                {
                    job(workerId, number);
                }
            }
            catch (Exception thrown)
            {
                Interlocked.CompareExchange(ref failure, thrown, null);
            }
        }
    }
}
