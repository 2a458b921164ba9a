namespace Manet.Cli;

internal sealed class InspectCommand()
    : CliCommand("inspect", "Say what is read from a topology, movement or traffic file.")
{
    private static readonly Flag Input = Flag.Value("file", "FILE", "The file, which may be packed with gzip.");
    private static readonly Flag Format = Flag.Choice<FileFormat>("format", "Its format. Default: told from the file.");

    public override IReadOnlyList<Flag> Operands => [Input];

    public override IReadOnlyList<Flag> Flags => [Format];

    public override CommandOutput Run(Invocation invocation, Terminal terminal)
    {
        var inspection = Inspection.Of(
            invocation.Path(Input) ?? throw invocation.Missing(Input),
            invocation.Choice<FileFormat>(Format)
        );
        foreach (string warning in inspection.Warnings)
        {
            invocation.Context.Warn(warning);
        }

        return new(inspection.ToString, inspection.ToJson);
    }
}
