namespace Manet.Cli;

/// <summary>The command of any engine: it reads a question from the flags, and asks it.</summary>
internal sealed class EngineCommand(Engine engine) : CliCommand(engine.Name, engine.Summary)
{
    public override IReadOnlyList<Flag> Operands => engine.Operands;

    public override IReadOnlyList<Flag> Flags => engine.Flags;

    public override CommandOutput Run(Invocation invocation, Terminal terminal)
    {
        var answer = engine.Read(invocation).Ask(invocation.Context);

        // A table of readings, and a simulation with no property, end with 0 whatever they show.
        return new(() => engine.Describe(invocation, answer), answer.ToJson)
        {
            ExitCode = answer.IsVerdict ? ExitCode.Of(answer.Outcome) : ExitCode.Good,
        };
    }
}
