using System.ComponentModel;
using System.Diagnostics;
using System.Text.RegularExpressions;

namespace Manet.Runner;

/// <summary>
/// Makes runs as one Slurm job array. Its tasks store their runs in the campaign's folder, which the nodes must share.
/// </summary>
internal sealed class SlurmArray(
    RunStore store,
    string[] launch,
    CampaignProgress progress,
    CancellationToken cancellation
)
{
    /// <summary>Task i makes every n-th run from the i-th, so each gets cheap and dear ones alike.</summary>
    public static string Script(IEnumerable<string> launch, string jobsFile, int tasks) =>
        "#!/bin/sh\n"
        + $"awk -v task=\"$SLURM_ARRAY_TASK_ID\" '(NR - 1) % {tasks} == task' "
        + $"< {Quoting.ForShell([jobsFile])} | {Quoting.ForShell(launch)}\n";

    /// <summary>
    /// Submits the array and waits for it. A task that is cancelled or killed leaves its runs missing.
    /// </summary>
    public void Run(IReadOnlyList<Job> jobs, SlurmOptions options)
    {
        // A folder for each submission, since an earlier array may still be reading its own list.
        string folder = Path.Combine(
            store.Folder,
            "slurm",
            $"{DateTime.UtcNow:yyyyMMdd-HHmmss}-{Environment.ProcessId}"
        );
        string list = Path.Combine(folder, "jobs.jsonl");
        string script = Path.Combine(folder, "task.sh");
        int tasks = Math.Min(options.MostTasks, jobs.Count);
        int before = store.Count;
        Files.Write(list, string.Concat(jobs.Select(job => job.ToLine() + "\n")));
        Files.Write(script, Script(launch, list, tasks));

        using var sbatch = Start(
            "sbatch",
            [
                "--job-name=manet",
                $"--output={folder.Replace("%", "%%")}/%a.log",
                .. options.SbatchOptions,
                "--parsable",
                "--wait",
                $"--array=0-{tasks - 1}",
                script,
            ]
        );
        var complaints = sbatch.StandardError.ReadToEndAsync(CancellationToken.None);
        if (ReadSubmission(sbatch.StandardOutput) is not { } cancelArguments)
        {
            sbatch.WaitForExit();
            throw new InputException(
                $"Slurm refused the job array (sbatch's exit code is {sbatch.ExitCode}): {complaints.Result.Trim()}"
            );
        }

        using var stop = cancellation.Register(() =>
        {
            using var scancel = Start("scancel", cancelArguments);
            scancel.WaitForExit();
            sbatch.Kill();
        });
        progress.ShowUntil(sbatch.WaitForExitAsync(CancellationToken.None), () => store.Count - before);

        // With --wait the exit code is also the tasks' worst, so it shows a refusal only if no task has written a log.
        if (
            sbatch.ExitCode != 0
            && !cancellation.IsCancellationRequested
            && store.Count == before
            && !Directory.EnumerateFiles(folder, "*.log").Any()
            && complaints.Result.Trim() is { Length: > 0 } complaint
        )
        {
            throw new InputException($"Slurm ran no task (sbatch's exit code is {sbatch.ExitCode}): {complaint}");
        }
    }

    /// <summary>
    /// Reads up to the line <c>id</c> or <c>id;cluster</c>, before which a site may print a banner. Gives the arguments
    /// with which scancel ends that job, or null if there is no such line.
    /// </summary>
    public static string[]? ReadSubmission(TextReader output)
    {
        while (output.ReadLine() is { } line)
        {
            if (
                Regex.Match(line.Trim(), @"^([0-9]+)(?:;([\w.-]+))?$") is
                { Success: true, Groups: [_, var id, var cluster] }
            )
            {
                return cluster.Success ? [$"--clusters={cluster.Value}", id.Value] : [id.Value];
            }
        }

        return null;
    }

    private static Process Start(string program, string[] arguments)
    {
        try
        {
            return Process.Start(
                new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true }
            )!;
        }
        catch (Win32Exception)
        {
            throw new InputException($"--slurm needs {program} on the PATH; run it on the cluster's login node");
        }
    }
}
