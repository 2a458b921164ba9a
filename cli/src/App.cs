namespace Manet.Cli;

/// <summary>The whole program, apart from the process: tests run it as users do.</summary>
internal static class App
{
    /// <summary>Every command, in the order of the help.</summary>
    public static IReadOnlyList<CliCommand> Commands { get; } =
    [
        new VerifyCommand(),
        .. Engine.All.Select(engine => new EngineCommand(engine)),
        new StudyCommand(),
        new WorkerCommand(),
        new ClaimCommand(),
        new InspectCommand(),
        new ListCommand(),
        new SchemaCommand(),
    ];

    public static int Run(IReadOnlyList<string> arguments, Terminal terminal)
    {
        bool hasFailedWrite = false;
        var context = new RunContext
        {
            CancellationToken = terminal.Cancellation,
            Progress = terminal.Progress,
            Warn = terminal.Warn,
            WorkerCommand = [.. WorkerCommand.Self(), WorkerCommand.Word],
            WriteFailed = message =>
            {
                terminal.Complain(message);
                hasFailedWrite = true;
            },
        };
        try
        {
            if (CommandLine.Parse(Commands, arguments, terminal, context) is not var (command, invocation))
            {
                return ExitCode.Good;
            }

            var output = command.Run(invocation, terminal);
            terminal.EndProgress();
            output.Print(terminal.Output, asJson: invocation.Has(CommandLine.Json));
            return hasFailedWrite ? ExitCode.BadInput : output.ExitCode;
        }
        catch (Exception failure)
        {
            var error = RunError.Of(failure);
            terminal.Complain(error.Message);
            return ExitCode.Of(error);
        }
    }
}
