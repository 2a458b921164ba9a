using System.CommandLine.Parsing;
using System.Text.Json.Nodes;

namespace Manet.Cli.Tests;

/// <summary>One run of <c>manet</c>, in this process.</summary>
internal sealed record CommandResult(int ExitCode, string Output, string Error)
{
    public JsonNode Json => JsonNode.Parse(Output)!;

    /// <summary>
    /// Runs a command line, split at spaces and double quotes, with more words after it that are taken as they are.
    /// </summary>
    public static CommandResult Manet(string commandLine, params string[] more)
    {
        using StringWriter output = new() { NewLine = "\n" },
            error = new() { NewLine = "\n" };
        int code = App.Run(
            [.. CommandLineParser.SplitCommandLine(commandLine), .. more],
            new Terminal(output, error, CancellationToken.None)
        );
        return new(code, output.ToString(), error.ToString());
    }

    public CommandResult Exits(int code)
    {
        Assert.True(ExitCode == code, $"exit code {ExitCode}, not {code}:\n{Output}{Error}");
        return this;
    }

    /// <summary>Asserts exit code 2, no result, and a message with each of these parts.</summary>
    public void IsRefused(params string[] parts)
    {
        Assert.Empty(Exits(Cli.ExitCode.BadInput).Output);
        Assert.All(parts, part => Assert.Contains(part, Error));
    }
}
