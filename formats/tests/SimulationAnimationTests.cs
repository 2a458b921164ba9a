using System.IO.Compression;
using System.Text.Json.Nodes;
using Manet.Protocols;
using Manet.Sim;

namespace Manet.Formats.Tests;

public class SimulationAnimationTests
{
    [Fact]
    public void Recording_starts_at_its_time_and_changes_no_result()
    {
        var scenario = new TimedScenario(Topology.Parse("A-B,B-D"), Duration.Seconds(3))
        {
            Flows = [Flow.OnePacket(new(0), new(2), Duration.Seconds(1))],
        };
        var protocol = Presets.Create("aodv");

        var whole = SimulationAnimation.Record(protocol, scenario);
        var late = SimulationAnimation.Record(protocol, scenario, from: Duration.Seconds(2));

        Assert.Equal("1 of 1 packets delivered, 0 loops", whole.Result.Summary);
        Assert.Equal(Simulator.Run(protocol, scenario).Events, late.Result.Events);
        Assert.Contains("A has a packet for D", whole.ToHtml());
        Assert.DoesNotContain("A has a packet for D", late.ToHtml());
    }

    [Fact]
    public void A_long_run_is_compressed_whole()
    {
        var scenario = new RandomScenario
        {
            Nodes = 30,
            Flows = 20,
            Duration = Duration.Seconds(40),
        }.Generate(seed: 1);

        string page = SimulationAnimation.Record(Presets.Create("aodv"), scenario).ToHtml();

        string packed = page.Split("type=\"application/json\">\"")[1].Split('"')[0];
        using var json = new GZipStream(new MemoryStream(Convert.FromBase64String(packed)), CompressionMode.Decompress);
        var animation = JsonNode.Parse(json)!;
        Assert.InRange((double)animation["frames"]!.AsArray()[^1]!["at"]!, 38, 40);
        Assert.InRange(page.Length, 0, animation.ToJsonString().Length / 4);
    }
}
