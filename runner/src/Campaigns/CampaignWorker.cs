namespace Manet.Runner;

/// <summary>The work of a process that makes a campaign's runs, on this machine or in a Slurm task.</summary>
public static class CampaignWorker
{
    /// <summary>Reads a job from each line, stores its run in the folder, and answers with a line.</summary>
    public static void Serve(string folder, TextReader jobs, TextWriter answers, CancellationToken cancellationToken)
    {
        var store = new RunStore(folder);
        while (jobs.ReadLine() is { } line)
        {
            var job = Job.FromLine(line);
            if (store.Result(job) is null)
            {
                Attempt(job, store, cancellationToken);
            }

            answers.WriteLine(job.Key);
            answers.Flush();
        }
    }

    internal static void Attempt(Job job, RunStore store, CancellationToken cancellation)
    {
        try
        {
            var answer = job.Ask(new() { CancellationToken = cancellation });

            // An interrupted search says undecided, which is not its result.
            cancellation.ThrowIfCancellationRequested();
            store.Save(job, answer);
        }
        catch (Exception failure) when (!cancellation.IsCancellationRequested)
        {
            store.SaveFailure(job, RunError.Of(failure).Message);
        }
    }
}
