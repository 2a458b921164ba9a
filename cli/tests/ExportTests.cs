using System.Text.Json.Nodes;
using System.Xml.Linq;

namespace Manet.Cli.Tests;

public sealed class ExportTests : IDisposable
{
    internal static readonly string[] HostileNames =
    [
        "</script><script>document.title='owned'</script>",
        "=1+1|`$(x)`;/*film*/",
        "a\"b\\",
    ];

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Graphviz_has_both_arrows_of_the_loop_in_red() =>
        Assert.Equal(
            ["  n0 -> n1", "  n1 -> n0"],
            Export("graphviz", Samples.Loop)
                .Split('\n')
                .Where(line => line.Contains("[color=red, penwidth"))
                .Select(line => line[..10])
        );

    [Fact]
    public void Mermaid_has_a_line_for_each_event()
    {
        string[] arrows = [.. Export("mermaid", Samples.Loop).Split('\n').Where(line => line.Contains("->>"))];

        Assert.Equal(9, arrows.Length);
        Assert.StartsWith("  n0->>n1: RREP(D, dn 1, hops 2", arrows[^1]);
    }

    [Fact]
    public void Itf_has_every_state_with_its_next_hops()
    {
        var states = JsonNode.Parse(Export("itf", Samples.Loop))!["states"]!.AsArray();

        Assert.Equal(10, states.Count);
        Assert.Equal("""["B",{"#map":[]}]""", states[0]!["next_hops"]!["#map"]![1]!.ToJsonString());
        Assert.Equal("""["B",{"#map":[["A","A"],["D","A"]]}]""", states[9]!["next_hops"]!["#map"]![1]!.ToJsonString());
    }

    [Fact]
    public void Each_message_is_traced_to_the_event_that_sent_it()
    {
        var film = Film.Of(Replay.Of(Protocols.Presets.Create("adara"), Samples.Loop), cycleStart: null);

        Assert.All(film.Frames.Where(frame => frame.Arrival is not null), frame =>
        {
            var sender = film.Frames[frame.Arrival!.SentIn - 1];
            Assert.Equal(frame.Arrival.From, sender.Node);
            Assert.Contains($"broadcasts {frame.Arrival.Text}", sender.Text);
        });
    }

    [Fact]
    public void Hostile_names_stay_text_in_exports()
    {
        var trace = Samples.LoopAmong(HostileNames);

        Assert.Equal(HostileNames, Trace.FromJson(trace.ToJson()).Scenario.Names.All);
        Assert.Equal(
            HostileNames,
            JsonNode.Parse(Export("itf", trace))!["states"]![0]!["tables"]!["#map"]!
                .AsArray()
                .Select(pair => (string?)pair![0])
        );
        Assert.Contains("""n2 [label="a\"b\\", peripheries=2];""", Export("graphviz", trace));
        Assert.Contains("participant n2 as a#34;b#92;\n", Export("mermaid", trace));
        Assert.DoesNotMatch("[<\"`|]", Export("mermaid", trace));
    }

    [Fact]
    public void Hostile_names_stay_text_in_suites_and_their_reports()
    {
        Ran.Manet(
                "claim --expect holds",
                scratch.Write("loop.json", Samples.LoopAmong(HostileNames).ToJson()),
                scratch["suite.yaml"]
            )
            .Exits(0);
        Ran.Manet(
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
        Assert.All(HostileNames, hostile => Assert.Contains(hostile, name));
        Assert.All(
            File.ReadLines(scratch["summary.md"]).Where(line => !line.StartsWith("    ", StringComparison.Ordinal)),
            line => Assert.DoesNotMatch(@"<|1\||[^\\]`", line)
        );
        Assert.Matches("^[-a-z0-9]+.json$", Path.GetFileName(Assert.Single(Directory.GetFiles(scratch["kept"]))));
        Assert.Equal("""manet '$(x)' 'it'\''s'""", CommandLine.Quote(["manet", "$(x)", "it's"]));
    }

    private string Export(string format, Trace trace)
    {
        Ran.Manet($"replay --{format}", scratch["export"], scratch.Write("trace.json", trace.ToJson())).Exits(1);
        return File.ReadAllText(scratch["export"]);
    }
}
