namespace Manet.Cli;

internal sealed class SchemaCommand() : CliCommand("schema", "Print the JSON Schema of a YAML format, for editors.")
{
    private static readonly Flag Format = Flag.Value("format", "FORMAT", "suite, scenario or study.");

    public override IReadOnlyList<Flag> Operands => [Format];

    public override IReadOnlyList<Flag> Flags => [];

    public override CommandOutput Run(Invocation invocation, Terminal terminal)
    {
        var schema = Schemas.Of(invocation.Required(Format));
        return new(() => JsonOutput.Format(schema), () => schema);
    }
}
