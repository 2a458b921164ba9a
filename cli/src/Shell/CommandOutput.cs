using System.Text.Json.Nodes;

namespace Manet.Cli;

/// <summary>What a command prints. Only the form that is asked for is built.</summary>
internal sealed record CommandOutput(Func<string> Text, Func<JsonObject> Json)
{
    public int ExitCode { get; init; }

    public void Print(TextWriter output, bool asJson) =>
        output.WriteLine(asJson ? JsonOutput.Format(Json()) : Quoting.Printable(Text().TrimEnd()));
}
