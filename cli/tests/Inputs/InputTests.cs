namespace Manet.Cli.Tests;

/// <summary>Files as people have them, through the commands.</summary>
public class InputTests
{
    [Theory]
    [InlineData("yed-no-arrows.graphml", "", "graphml", 3, 2)]
    [InlineData("creator-first.gml", "", "gml", 2, 1)]
    [InlineData("contacts-tij.dat", "--format contacts", "contacts", 3, 2)]
    [InlineData("unknown-header.csv", "", "edge-list", 3, 2)]
    [InlineData("both-ways-arrow.txt", "", "edge-list", 3, 2)]
    [InlineData("olsr-hna.dot", "", "olsrd", 2, 1)]
    [InlineData("meshviewer.json", "", "meshviewer", 2, 1)]
    [InlineData("olsrd-jsoninfo.json", "", "olsrd", 2, 1)]
    [InlineData("networkx-grid.json", "", "networkx", 4, 4)]
    [InlineData("commas-in-names.txt", "", "edge-list", 3, 2)]
    public void Inspect_counts_a_topology(string file, string flags, string format, int nodes, int links)
    {
        var json = CommandResult.Manet($"inspect --json {flags}", Sample(file)).Exits(0).Json;
        Assert.Equal(format, (string?)json["format"]);
        Assert.Equal(
            [nodes, links, 0, 1],
            ((string[])["nodes", "links", "one_way_links", "components"]).Select(field => (int)json[field]!)
        );
    }

    [Theory]
    [InlineData("two-nodes.movements.gz", "", "bonnmotion", "0, 1")]
    [InlineData("setdest-3d.ns_movements", "", "ns2", "0, 1")]
    [InlineData("sumo-fcd.xml", "", "sumo-fcd", "a, b")]
    [InlineData("id-x-y.txt", "--format positions", "positions", "1, 2, 3")]
    [InlineData("flows-misnamed-on-off.csv", "", "flows", "A, B")]
    [InlineData("big.cbr", "", "cbrgen", "0, 1")]
    public void Inspect_names_the_nodes_of_movement_and_traffic(
        string file,
        string flags,
        string format,
        string names
    ) =>
        Assert.Matches(
            $@"(?s)format +{format}\n.*names +{names}\n",
            CommandResult.Manet($"inspect {flags}", Sample(file)).Exits(0).Output
        );

    [Fact]
    public void Packed_movement_has_its_positions()
    {
        var movement = Sim.MovementFile.Parse("m", Files.Read(Sample("two-nodes.movements.gz")));
        Assert.Equal(50, movement.PositionAt(new(0), Duration.Seconds(5)).X, tolerance: 1e-6);
    }

    [Theory]
    [InlineData("check aodv --topology", "line.net", "Pajek")]
    [InlineData("simulate aodv --links 0-1 --flows", "cbrgen-tcp.tcl", "TCP is not simulated")]
    [InlineData("simulate aodv --movement", "creator-first.gml", "read by --topology")]
    [InlineData("check aodv --format gml --format dot --topology", "creator-first.gml", "more than one format")]
    public void A_file_that_is_not_read_is_refused_for_its_cause(string command, string file, string cause) =>
        CommandResult.Manet(command, Sample(file)).IsRefused(cause);

    [Theory]
    [InlineData("check aodv --topology", "contacts-tij.dat", "a contact trace")]
    [InlineData("check aodv --format contacts --topology", "contacts-tij.dat", "every link that is ever there")]
    [InlineData("simulate aodv --duration 5 --movement", "heights.movements", "heights are ignored")]
    [InlineData("simulate aodv --duration 5 --movement", "id-x-y.txt", "'id x y'")]
    [InlineData("simulate aodv --links A-B --flows", "flows-misnamed-on-off.csv", "'on_time', 'off_time'")]
    [InlineData("check aodv --links A-B:5,B-C", null, "'B:5' in --links is a node's name, though it looks like a cost")]
    [InlineData("check aodv --links A>B", null, "no two-way link")]
    [InlineData("check aodv --links A-B,C-D --request A:D", null, "the request A:D is between two parts")]
    [InlineData("simulate aodv --links A-B,C-D --flow A:D --duration 5", null, "the flow A:D is between two parts")]
    [InlineData("check aodv --links A-B --format contacts", null, "--format contacts is not used")]
    public void What_looks_wrong_is_warned_of(string command, string? file, string warning) =>
        Assert.Contains(warning, CommandResult.Manet(command, file is null ? [] : [Sample(file)]).Error);

    [Theory]
    [InlineData("big.cbr", 20, 10_240)]
    [InlineData("order.cbr", 8, 4096)]
    public void A_CBR_script_sends_what_ns2_sends(string file, int packets, int bytes)
    {
        var json = CommandResult
            .Manet("simulate aodv --links 0-1 --duration 20 --json --flows", Sample(file))
            .Exits(0)
            .Json;
        Assert.Equal((packets, bytes), ((int)json["sent"]!, (int)json["delivered_bytes"]!));
    }

    [Fact]
    public void A_drawing_without_arrows_shows_the_loop() =>
        CommandResult
            .Manet(
                "check adara --request n0:n2 --request n1:n2 --expiries 1 --topology",
                Sample("yed-no-arrows.graphml")
            )
            .Exits(ExitCode.Violated);

    [Fact]
    public void A_simulation_delivers_only_while_the_contact_lasts()
    {
        using var scratch = new Scratch();
        string flows = scratch.Write("flows.csv", "source,destination,start,stop,rate,size\n1,2,0.5,40,1,64");
        var json = CommandResult
            .Manet(
                "simulate aodv --json --format contacts --flows",
                flows,
                "--topology",
                Sample("contacts-tij.dat"),
                "--duration",
                "40"
            )
            .Exits(0)
            .Json;
        Assert.Equal((40, 20), ((int)json["sent"]!, (int)json["delivered"]!));
    }

    [Theory]
    [InlineData(
        "verify",
        "claims: [{name: a, engine: simulate, protocol: aodv, duration: 5, movement: m, expect: passed}]"
    )]
    [InlineData(
        "study",
        "title: t\nmetrics: [pdr]\nprotocols: [aodv]\nseeds: 1\n"
            + "with: {movement: m}\nsweeps: [{name: s, vary: duration, points: [5]}]"
    )]
    public void Suites_and_studies_warn_once(string command, string yaml)
    {
        using var scratch = new Scratch();
        File.Copy(Sample("heights.movements"), scratch["m"]);
        string[] options = command == "study" ? ["--out", scratch["out"]] : [];
        var result = CommandResult.Manet(command, [scratch.Write("file.yaml", yaml), .. options]).Exits(0);
        Assert.Single(result.Error.Split('\n'), line => line.Contains("heights are ignored", StringComparison.Ordinal));
    }

    [Fact]
    public void A_suites_warning_names_the_first_claim_that_raises_it()
    {
        using var scratch = new Scratch();
        const string Claims = """
            claims:
              - &joined {name: a, engine: check, protocol: aodv, links: "A-B,C", requests: [A:B], expect: holds}
              - {<<: *joined, name: b, requests: [A:C]}
              - {<<: *joined, name: c, requests: [A:C]}
            """;
        var result = CommandResult.Manet("verify", [scratch.Write("suite.yaml", Claims)]).Exits(0);
        string warning = Assert.Single(result.Error.Split('\n'), line =>
            line.Contains("warning", StringComparison.Ordinal)
        );
        Assert.StartsWith("manet: warning: claim 2: the request A:C", warning, StringComparison.Ordinal);
    }

    private static string Sample(string name) => Path.Combine(AppContext.BaseDirectory, "Inputs", "Samples", name);
}
