using System.Reflection;

namespace Manet.Cli;

/// <summary>The whole program, apart from the process: tests run it as users do.</summary>
internal static class App
{
    /// <summary>Every command, in the order of the help.</summary>
    public static IReadOnlyList<CliCommand> Commands { get; } =
    [
        new VerifyCommand(),
        new ProveCommand(),
        new CheckCommand(),
        new ExploreCommand(),
        new FuzzCommand(),
        new SimulateCommand(),
        new StudyCommand(),
        new WorkerCommand(),
        new ReadingsCommand(),
        new ReplayCommand(),
        new ClaimCommand(),
        new ListCommand(),
        new SchemaCommand(),
    ];

    public static int Run(IReadOnlyList<string> arguments, Terminal terminal)
    {
        try
        {
            if (CommandLine.Parse(Commands, arguments, terminal) is not { } call)
            {
                return ExitCode.Good;
            }

            var report = call.Command.Run(call);
            terminal.EndProgress();
            report.Print(terminal.Output, asJson: call.Has(CommonFlags.Json));
            return call.HasFailedWrite ? ExitCode.BadInput : report.ExitCode;
        }
        catch (Exception failure)
        {
            var (code, message) = Explain(failure);
            terminal.Complain(message);
            return code;
        }
    }

    /// <summary>The exit code and the message for a failure.</summary>
    public static (int Code, string Message) Explain(Exception failure) =>
        failure switch
        {
            AggregateException or TargetInvocationException when failure.InnerException is { } inner => Explain(inner),
            InputException => (ExitCode.BadInput, failure.Message),
            OperationCanceledException => (ExitCode.Undecided, "interrupted"),
            OutOfMemoryException => (ExitCode.Undecided, "out of memory"),
            _ => (ExitCode.InternalError, $"internal error, in manet or in the protocol's own code: {failure}"),
        };
}
