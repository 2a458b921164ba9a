using System.Xml.Linq;

namespace Manet.Cli.Tests;

public sealed class ExportTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("mermaid", "sequenceDiagram")]
    [InlineData("graphviz", "digraph trace")]
    [InlineData("itf", "\"format\": \"ITF\"")]
    public void Each_flag_writes_its_format(string format, string mark) =>
        Assert.Contains(mark, Export(format, AdaraLoop.Trace));

    [Fact]
    public void Hostile_names_stay_text_in_suites_and_their_reports()
    {
        CommandResult
            .Manet(
                "claim --expect holds",
                scratch.Write("loop.json", AdaraLoop.Among(AdaraLoop.HostileNames).ToJson()),
                scratch["suite.yaml"]
            )
            .Exits(0);
        CommandResult
            .Manet(
                "verify",
                scratch["suite.yaml"],
                "--out",
                scratch["kept"],
                "--junit",
                scratch["junit.xml"],
                "--markdown",
                scratch["summary.md"]
            )
            .Exits(1);

        string name = XDocument.Load(scratch["junit.xml"]).Descendants("testcase").Single().Attribute("name")!.Value;
        Assert.All(AdaraLoop.HostileNames, hostile => Assert.Contains(hostile, name));
        Assert.All(
            File.ReadLines(scratch["summary.md"]).Where(line => !line.StartsWith("    ", StringComparison.Ordinal)),
            line => Assert.DoesNotMatch(@"<|1\||[^\\]`", line)
        );
        Assert.Matches("^[-a-z0-9]+.json$", Path.GetFileName(Assert.Single(Directory.GetFiles(scratch["kept"]))));
        Assert.Equal("""manet '$(x)' 'it'\''s'""", Quoting.ForShell(["manet", "$(x)", "it's"]));
    }

    private string Export(string format, Trace trace)
    {
        CommandResult
            .Manet($"replay --{format}", scratch["export"], scratch.Write("trace.json", trace.ToJson()))
            .Exits(1);
        return File.ReadAllText(scratch["export"]);
    }
}
