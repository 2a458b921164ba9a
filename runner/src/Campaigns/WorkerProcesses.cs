using System.Collections.Concurrent;
using System.Diagnostics;

namespace Manet.Runner;

/// <summary>
/// Makes runs on this machine. Workers are processes, so that a crash costs one run and no collector stops another's.
/// </summary>
internal sealed class WorkerProcesses(
    RunStore store,
    string[] launch,
    CampaignProgress progress,
    CancellationToken cancellation
)
{
    public void Run(IReadOnlyList<Job> jobs, int workers)
    {
        var waiting = new ConcurrentQueue<Job>(jobs);
        var tasks = Enumerable.Range(0, Math.Min(workers, jobs.Count)).Select(_ => Task.Run(() => Work(waiting)));
        progress.ShowUntil(Task.WhenAll(tasks));
    }

    private async Task Work(ConcurrentQueue<Job> waiting)
    {
        while (!waiting.IsEmpty && !cancellation.IsCancellationRequested)
        {
            using var worker = Process.Start(
                new ProcessStartInfo(launch[0], launch[1..])
                {
                    RedirectStandardInput = true,
                    RedirectStandardOutput = true,
                    RedirectStandardError = true,
                }
            )!;
            using var stop = cancellation.Register(worker.Kill);
            var complaints = worker.StandardError.ReadToEndAsync(CancellationToken.None);
            if (await Feed(worker, waiting) is { } fatal && !cancellation.IsCancellationRequested)
            {
                await worker.WaitForExitAsync(CancellationToken.None);
                store.SaveFailure(
                    fatal,
                    $"the process ended with exit code {worker.ExitCode}. {(await complaints).Split('\n')[0]}".Trim()
                );
                progress.CountOne();
            }
        }
    }

    /// <summary>
    /// Gives the worker jobs until there are none, or it dies. The result is the job that it died of.
    /// </summary>
    private async Task<Job?> Feed(Process worker, ConcurrentQueue<Job> waiting)
    {
        while (waiting.TryDequeue(out var job))
        {
            try
            {
                await worker.StandardInput.WriteLineAsync(job.ToLine());
            }
            catch (IOException)
            {
                return job;
            }

            if (await worker.StandardOutput.ReadLineAsync(CancellationToken.None) is null)
            {
                return job;
            }

            progress.CountOne();
        }

        worker.StandardInput.Close();
        await worker.WaitForExitAsync(CancellationToken.None);
        return null;
    }
}
