using System.Runtime.InteropServices;

namespace Manet.Cli;

/// <summary>
/// The process that makes a campaign's runs, on this machine or in a Slurm task. It reads a job from each line of
/// stdin, and answers each with a line.
/// </summary>
internal sealed class WorkerCommand() : CliCommand(Word, "Make the runs that stdin lists.")
{
    public const string Word = "study-worker";

    private static readonly Flag Folder = Flag.Value("folder", "DIR", "The campaign's folder.");

    public override IReadOnlyList<Flag> Operands => [Folder];

    public override IReadOnlyList<Flag> Flags => [];

    public override bool IsHidden => true;

    /// <summary>The program and the arguments that start this very build.</summary>
    public static string[] Self()
    {
        string root = Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "..", "..", ".."));
        string host = Path.Combine(root, OperatingSystem.IsWindows() ? "dotnet.exe" : "dotnet");
        return File.Exists(host) ? [host, typeof(WorkerCommand).Assembly.Location] : [Environment.ProcessPath!];
    }

    public override CommandOutput Run(Invocation invocation, Terminal terminal)
    {
        // A protocol's own printing must not be taken for an answer.
        Console.SetOut(TextWriter.Null);
        CampaignWorker.Serve(
            invocation.Required(Folder),
            Console.In,
            terminal.Output,
            invocation.Context.CancellationToken
        );
        return new(() => "", () => []);
    }
}
