using System.Text.Json.Nodes;

namespace Manet.Formats.Tests;

public sealed class ExportTests
{
    [Fact]
    public void Graphviz_has_both_arrows_of_the_loop_in_red() =>
        Assert.Equal(
            ["  n0 -> n1", "  n1 -> n0"],
            Draw(AdaraLoop.Trace)
                .ToGraphviz()
                .Split('\n')
                .Where(line => line.Contains("[color=red, penwidth"))
                .Select(line => line[..10])
        );

    [Fact]
    public void Mermaid_has_a_line_for_each_event()
    {
        string[] arrows = [.. Draw(AdaraLoop.Trace).ToMermaid().Split('\n').Where(line => line.Contains("->>"))];

        Assert.Equal(9, arrows.Length);
        Assert.StartsWith("  n0->>n1: RREP(D, dn 1, hops 2", arrows[^1]);
    }

    [Fact]
    public void Itf_has_every_state_with_its_next_hops()
    {
        var states = JsonNode.Parse(Draw(AdaraLoop.Trace).ToItf())!["states"]!.AsArray();

        Assert.Equal(10, states.Count);
        Assert.Equal("""["B",{"#map":[]}]""", states[0]!["next_hops"]!["#map"]![1]!.ToJsonString());
        Assert.Equal("""["B",{"#map":[["A","A"],["D","A"]]}]""", states[9]!["next_hops"]!["#map"]![1]!.ToJsonString());
    }

    [Fact]
    public void Itf_gives_the_type_of_each_variable()
    {
        var trace = JsonNode.Parse(Draw(AdaraLoop.Trace).ToItf())!;
        var types = trace["#meta"]!["varTypes"]!.AsObject();

        Assert.Equal(trace["vars"]!.AsArray().Select(name => (string?)name), types.Select(type => type.Key));
        Assert.Equal("Set(<<Str, Str>>)", (string?)types["links"]);
    }

    [Fact]
    public void Each_message_is_traced_to_the_event_that_sent_it()
    {
        var animation = Animation.Of(Replay.Of(Protocols.Presets.Create("adara"), AdaraLoop.Trace), cycleStart: null);

        Assert.All(animation.Frames.Where(frame => frame.Arrival is not null), frame =>
        {
            var sender = animation.Frames[frame.Arrival!.SentIn - 1];
            Assert.Equal(frame.Arrival.From, sender.Node);
            Assert.Contains($"broadcasts {frame.Arrival.Text}", sender.Text);
        });
    }

    [Fact]
    public void Hostile_names_stay_text_in_exports()
    {
        var trace = AdaraLoop.Among(AdaraLoop.HostileNames);

        Assert.Equal(AdaraLoop.HostileNames, Trace.FromJson(trace.ToJson()).Scenario.Names.All);
        Assert.Equal(
            AdaraLoop.HostileNames,
            JsonNode.Parse(Draw(trace).ToItf())!["states"]![0]!["tables"]!["#map"]!
                .AsArray()
                .Select(pair => (string?)pair![0])
        );
        Assert.Contains("""n2 [label="a\"b\\", peripheries=2];""", Draw(trace).ToGraphviz());
        Assert.Contains("participant n2 as a#34;b#92;\n", Draw(trace).ToMermaid());
        Assert.DoesNotMatch("[<\"`|]", Draw(trace).ToMermaid());
    }

    [Fact]
    public void A_damaged_trace_is_drawn_or_refused() => DamagedFiles.Fuzz(AdaraLoop.Trace.ToJson(), file =>
        {
            var trace = Trace.FromJson(file.Text);
            return (trace.RunOn(Protocols.Presets.Create("adara")), Draw(trace));
        });

    private static TraceAnimation Draw(Trace trace) => TraceAnimation.Of(Protocols.Presets.Create("adara"), trace);
}
