using System.Collections.Concurrent;

namespace Manet.Runner;

/// <summary>Makes the runs that a store lacks: in this process, in worker processes or on Slurm.</summary>
internal static class Campaign
{
    /// <summary>A run that fails is recorded in the store, and the others go on.</summary>
    public static void Run(
        IReadOnlyList<Job> missing,
        int total,
        RunStore store,
        CampaignOptions options,
        RunContext context
    )
    {
        InputException.ThrowIfOutside("the number of threads", options.Threads, 1, int.MaxValue);
        if (options is { Slurm: not null, WorkerCommand: null })
        {
            throw new InputException("runs on Slurm need a worker command");
        }

        if (missing.Count == 0 || options.MaxTime == Duration.Zero)
        {
            return;
        }

        using var stop = CancellationTokenSource.CreateLinkedTokenSource(context.CancellationToken);
        if (options.MaxTime is { } time)
        {
            stop.CancelAfter(TimeSpan.FromSeconds(time.TotalSeconds));
        }

        foreach (var job in missing)
        {
            store.ForgetFailure(job);
        }

        var progress = new CampaignProgress(total, total - missing.Count, context.Progress);
        if (options.WorkerCommand is not { } worker)
        {
            progress.ShowUntil(Task.Run(() => RunHere(missing, store, options.Threads, progress, stop.Token)));
        }
        else if (options.Slurm is { } slurm)
        {
            new SlurmArray(store, [.. worker, store.Folder], progress, stop.Token).Run(missing, slurm);
        }
        else
        {
            new WorkerProcesses(store, [.. worker, store.Folder], progress, stop.Token).Run(missing, options.Threads);
        }
    }

    private static void RunHere(
        IReadOnlyList<Job> jobs,
        RunStore store,
        int threads,
        CampaignProgress progress,
        CancellationToken cancellation
    )
    {
        // One at a time and in order, so that a study that is stopped early has whole seeds.
        var inOrder = Partitioner.Create(jobs, EnumerablePartitionerOptions.NoBuffering);
        Parallel.ForEach(inOrder, new() { MaxDegreeOfParallelism = threads }, (job, loop) =>
        {
            try
            {
                CampaignWorker.Attempt(job, store, cancellation);
                progress.CountOne();
            }
            catch (Exception) when (cancellation.IsCancellationRequested)
            {
                loop.Stop();
            }
        });
    }
}
