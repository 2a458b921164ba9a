namespace Manet.Cli.Tests;

/// <summary>Where packets go is part of loop freedom, whatever the tables say.</summary>
public class ForwardingTests
{
    private const string OnePacket = "--flow A:C --packets 1";
    private const string Line = "--links A-B,B-C " + OnePacket;

    private static readonly string[] Assembly = ["--assembly", typeof(ForwardingTests).Assembly.Location];

    [Theory]
    [InlineData("check looks-up-the-source " + Line)]
    [InlineData("check looks-up-the-source --timed " + Line)]
    [InlineData("explore looks-up-the-source " + Line)]
    [InlineData("fuzz looks-up-the-source")]
    [InlineData("check bounces " + Line)]
    [InlineData("check bounces-briefly " + Line)]
    public void A_packet_that_circles_to_its_hop_limit_is_a_loop_that_replays(string command)
    {
        using var scratch = new Scratch();

        Assert.Contains(
            "circles to its hop limit",
            CommandResult.Manet(command, [.. Assembly, "--out", scratch["loop.json"]]).Exits(1).Output
        );
        CommandResult.Manet("replay", [scratch["loop.json"], .. Assembly]).Exits(1);
    }

    [Theory]
    [InlineData("--nodes 12 --area 600x600")]
    [InlineData("--nodes 80 --area 1500x1500")]
    public void A_simulation_counts_it(string network)
    {
        var result = CommandResult
            .Manet($"simulate looks-up-the-source {network} --flows 5 --duration 20 --json", Assembly)
            .Exits(0)
            .Json;

        Assert.Equal("violated", (string?)result["verdict"]);
        Assert.True((int)result["loops"]! > 0);
    }

    [Theory]
    [InlineData("check bounces-uncounted " + Line, "B forwards a packet for C to A")]
    [InlineData("check bounces-parcels " + Line, "B forwards a packet for C to A")]
    [InlineData("check skips-a-hop --links A-B,B-C,A-C " + OnePacket, "A forwards a packet for C to C")]
    [InlineData(
        "check skips-a-hop --property routed --links A-B,B-C,A-C " + OnePacket,
        "A forwards a packet for C to C"
    )]
    [InlineData("check skips-a-hop --timed --links A-B,B-C,A-C " + OnePacket, "A forwards a packet for C to C")]
    [InlineData("explore skips-a-hop --links A-B,B-C,A-C " + OnePacket, "A forwards a packet for C to C")]
    public void A_packet_that_leaves_the_routes_allows_no_good_verdict(string command, string reason) =>
        Assert.Contains(
            reason + ", which neither its Routes nor a source route names",
            CommandResult.Manet(command, Assembly).Exits(3).Output
        );

    [Theory]
    [InlineData("check honest " + Line)]
    [InlineData("check skips-a-hop --property delivery --links A-B,B-C,A-C " + OnePacket)]
    [InlineData("check floods " + Line)]
    [InlineData("check short-of-hops " + Line)]
    [InlineData("check insists --changes 1 " + Line)]
    [InlineData("check follows-its-header --links A-B,B-C,A-D,D-C " + OnePacket)]
    public void Floods_source_routes_long_paths_and_retries_are_legal(string command) =>
        CommandResult.Manet(command, Assembly).Exits(0);

    [Theory]
    [InlineData("honest", 0, "packet-owed-delivery")]
    [InlineData("sends-twice", 1, "duplicated packet")]
    [InlineData("loses-packets", 1, "undelivered packet")]
    public void Deliveries_are_counted(string protocol, int exitCode, string text) =>
        Assert.All(["check", "check --timed", "explore"], engine =>
            Assert.Contains(
                text,
                CommandResult.Manet($"{engine} {protocol} {Line} --property delivery", Assembly).Exits(exitCode).Output
            )
        );
}
