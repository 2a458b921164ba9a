namespace Manet.Cli.Tests;

public sealed class BabelCaptureTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [ToolFact("tshark")]
    public void Tshark_decodes_every_Babel_packet_with_no_warning()
    {
        var counted = CommandResult
            .Manet(
                "simulate babel --set retract-at-start=on --nodes 10 --duration 80 --json --pcap",
                scratch["run.pcap"]
            )
            .Exits(0)
            .Json;
        string[][] decoded = Tshark.Read(
            scratch["run.pcap"],
            "babel && !_ws.malformed && !(_ws.expert.severity >= warning)",
            "ip.len",
            "babel.message.type"
        );

        var aired = counted["frames_by_kind"]!["routing"]!;
        Assert.Equal((int)aired["packets"]!, decoded.Length);
        Assert.Equal((int)aired["bytes"]!, decoded.Sum(fields => int.Parse(fields[0], provider: null)));
        Assert.Equal(["10", "4", "5", "8", "9"], decoded.SelectMany(fields => fields[1].Split(',')).Distinct().Order());
    }
}
