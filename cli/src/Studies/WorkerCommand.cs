using System.Runtime.InteropServices;

namespace Manet.Cli;

/// <summary>
/// The process that makes a study's runs, on this machine or in a Slurm task. It reads a job from each line of stdin,
/// and answers each with a line.
/// </summary>
internal sealed class WorkerCommand() : CliCommand("study-worker", "Make the runs that stdin lists.")
{
    private static readonly Flag Folder = Flag.Value("folder", "DIR", "The study's folder.");

    public override IReadOnlyList<Flag> Operands => [Folder];

    public override IReadOnlyList<Flag> Flags => [];

    public override bool IsEngine => false;

    public override bool IsHidden => true;

    /// <summary>The program and the arguments that start a worker of this very build.</summary>
    public static string[] Launch(RunStore store)
    {
        string host = Path.GetFullPath(
            Path.Combine(
                RuntimeEnvironment.GetRuntimeDirectory(),
                "..",
                "..",
                "..",
                OperatingSystem.IsWindows() ? "dotnet.exe" : "dotnet"
            )
        );
        return
        [
            .. File.Exists(host) ? new[] { host, typeof(WorkerCommand).Assembly.Location } : [Environment.ProcessPath!],
            "study-worker",
            store.Folder,
        ];
    }

    public override Report Run(Call call)
    {
        var store = new RunStore(call.Required(Folder));

        // A protocol's own printing must not be taken for an answer.
        Console.SetOut(TextWriter.Null);
        while (Console.In.ReadLine() is { } line)
        {
            var job = Job.FromLine(line);
            if (store.Result(job) is null)
            {
                Attempt(job, store, call.Cancellation);
            }

            call.Terminal.Output.WriteLine(job.Key);
            call.Terminal.Output.Flush();
        }

        return new(() => "", () => []);
    }

    private static void Attempt(Job job, RunStore store, CancellationToken cancellation)
    {
        try
        {
            var call = CommandLine.Parse(
                App.Commands,
                job.Words,
                new Terminal(TextWriter.Null, TextWriter.Null, cancellation)
            )!;
            var report = call.Command.Run(call);

            // An interrupted search says undecided, which is not its result.
            cancellation.ThrowIfCancellationRequested();
            store.Save(job, call.ReadSeed(), report);
        }
        catch (Exception failure) when (!cancellation.IsCancellationRequested)
        {
            store.SaveFailure(job, App.Explain(failure).Message);
        }
    }
}
