namespace Manet.Cli.Tests;

public sealed class SimulateCommandTests : IDisposable
{
    private const string Small = "--nodes 12 --area 900x300 --flows 4 --duration 20 --json";
    private const string Header = "source,destination,start,stop,rate,size\n";
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Files_give_the_nodes_the_flows_and_the_duration()
    {
        string movement = scratch.Write("line.movements", "0 0 0\n0 200 0\n0 400 0\n"),
            flows = scratch.Write("flows.csv", Header + "0,2,1,6,4,512\n");
        var json = CommandResult
            .Manet("simulate aodv --radio ns3 --json --movement", movement, "--flows", flows)
            .Exits(0)
            .Json;
        Assert.Equal(
            [3, 8, 20, 20, 1, 2, 0],
            new[] { "nodes", "duration", "sent", "delivered", "pdr", "mean_hops", "loops" }.Select(field =>
                (double)json[field]!
            )
        );
        Assert.Equal(2.546 + 2.804, (double)json["median_delay_ms"]!, tolerance: 1e-6);
    }

    [Fact]
    public void Stated_links_take_flows_by_name()
    {
        var flow = CommandResult
            .Manet("simulate dsr --links A-B,B-D,Z --flow A:D --flow A:Z --duration 10 --json")
            .Exits(0)
            .Json["flows"]!;
        Assert.Equal(("D", (int)flow[0]!["sent"]!), ((string)flow[0]!["destination"]!, (int)flow[0]!["delivered"]!));
        Assert.Equal(("Z", 0), ((string)flow[1]!["destination"]!, (int)flow[1]!["delivered"]!));
    }

    [Fact]
    public void A_seed_gives_the_same_bytes_and_every_protocol_the_same_traffic()
    {
        CommandResult Run(string protocol, int seed, params string[] more) =>
            CommandResult.Manet($"simulate {protocol} --radio ns2 {Small} --seed {seed}", more).Exits(0);
        static string Traffic(CommandResult result) =>
            string.Join(
                ' ',
                result.Json["flows"]!
                    .AsArray()
                    .Select(flow => $"{flow!["source"]}:{flow["destination"]}:{flow["sent"]}")
            );

        var first = Run("aodv", 7, "--pcap", scratch["1.pcap"]);
        Assert.Equal(first.Output, Run("aodv", 7, "--pcap", scratch["2.pcap"]).Output);
        Assert.Equal(File.ReadAllBytes(scratch["1.pcap"]), File.ReadAllBytes(scratch["2.pcap"]));
        Assert.Equal(Traffic(first), Traffic(Run("dsdv", 7)));
        Assert.NotEqual(Traffic(first), Traffic(Run("aodv", 8)));
    }

    [ToolFact("tshark")]
    public void Tshark_decodes_every_AODV_message_that_was_sent()
    {
        var counted = CommandResult
            .Manet($"simulate aodv-ns3 {Small} --max-speed 60 --pcap", scratch["run.pcap"])
            .Exits(0)
            .Json;
        var decoded = Tshark
            .Read(scratch["run.pcap"], "aodv && ip.checksum.status == 1 && !_ws.malformed", "aodv.type", "ip.len")
            .ToLookup(fields => fields[0], fields => int.Parse(fields[1], provider: null));

        var aired = counted["frames_by_kind"]!["routing"]!;
        var requests = counted["control_by_kind"]!["RREQ"]!;
        Assert.Equal(["1", "2", "3", "4"], decoded.Select(type => type.Key).Order());
        Assert.Equal(
            ((int)aired["packets"]!, (int)aired["bytes"]!),
            (decoded.Sum(type => type.Count()), decoded.Sum(type => type.Sum()))
        );
        Assert.Equal((int)requests["packets"]!, decoded["1"].Count());
    }

    [Fact]
    public void A_protocol_with_no_wire_format_leaves_no_capture()
    {
        CommandResult.Manet($"simulate adara {Small} --pcap", scratch["run.pcap"]).IsRefused("no wire format");
        Assert.Empty(Directory.GetFiles(scratch[""]));
    }

    [Fact]
    public void A_flow_from_a_missing_node_is_refused_with_its_line() =>
        CommandResult
            .Manet(
                "simulate aodv --nodes 5 --flows",
                scratch.Write("flows.csv", Header + "0,1,1,2,4,512\n5,1,1,2,4,512\n")
            )
            .IsRefused("flows.csv:3:", "unknown node '5'");

    [Theory]
    [InlineData("aodv --radio ns4", "did you mean 'ns3'")]
    [InlineData("aodv --radio ns2 --radio-set range=0", "range cannot be '0'")]
    [InlineData("aodv --area 10x", "--area cannot be '10x'")]
    [InlineData("aodv --links A-B --nodes 5", "--nodes cannot be used with --links")]
    [InlineData("aodv --min-speed 30", "more than max-speed")]
    [InlineData("aodv --duration 0", "duration must be above 0")]
    [InlineData("aodv --rate 1000000", "more than 50000000 packets")]
    public void What_cannot_be_simulated_is_refused(string arguments, string message) =>
        CommandResult.Manet($"simulate {arguments}").IsRefused(message);

    [Theory]
    [InlineData("adara", true)]
    [InlineData("adara-repaired", false)]
    public void A_message_storm_on_the_ideal_radio_is_reported_and_the_run_ends(string protocol, bool storms) =>
        Assert.Equal(
            storms,
            CommandResult
                .Manet($"simulate {protocol} --duration 100 --nodes 30 --flows 15 --radio-set storm-limit=500")
                .Exits(0)
                .Output.Contains("storm-limit")
        );
}
