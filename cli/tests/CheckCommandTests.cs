namespace Manet.Cli.Tests;

public class CheckCommandTests
{
    [Fact]
    public void All_topologies_gives_the_share_and_the_smallest_failure()
    {
        using var scratch = new Scratch();
        var json = CommandResult
            .Manet(
                "check adara --all-topologies 4 --order inbox --property discovery --json --out",
                scratch["starved.json"]
            )
            .Exits(1)
            .Json;

        Assert.Equal((42, 4, 8), ((int)json["networks"]!, (int)json["nodes"]!, (int)json["events"]!));
        Assert.Equal((int)json["holding"]! / 42.0, (double)json["share"]!, precision: 5);
        Assert.Equal((int)json["failing"]!, json["failures"]!.AsArray().Count);
        CommandResult.Manet("replay", scratch["starved.json"]).Exits(1);
    }

    [Fact]
    public void All_topologies_takes_its_names_from_the_requests() =>
        Assert.Contains(
            "on all 5 networks",
            CommandResult.Manet("check adara-repaired --all-topologies 3 --request x:sink").Exits(0).Output
        );

    [Fact]
    public void A_network_that_is_cut_short_leaves_all_topologies_undecided() =>
        Assert.Contains(
            "undecided on",
            CommandResult.Manet("check adara-repaired --all-topologies 3 --max-states 10").Exits(3).Output
        );

    [Theory]
    [InlineData("--all-topologies 2", "3 named nodes")]
    [InlineData("--all-topologies 8", "from 2 to 7")]
    [InlineData("--all-topologies 4 --links A-B", "leave out --links")]
    [InlineData("--all-topologies 4 --request A", "SOURCE:DESTINATION")]
    [InlineData("--all-topologies 4 --request A:A", "the source is the destination")]
    [InlineData("--all-topologies 4 --timed", "--timed")]
    [InlineData("--all-topologies 6 --all-numberings", "at most 5")]
    [InlineData("--links A-B --all-numberings", "needs --all-topologies")]
    public void All_topologies_refuses(string flags, string cause) =>
        CommandResult.Manet($"check adara {flags}").IsRefused(cause);

    [Fact]
    public void Coverage_names_what_the_bounds_left_out()
    {
        const string Check = "check adara-repaired --links A-B,B-D --request A:D --coverage";

        Assert.Matches("never reached: .*message RERR", CommandResult.Manet(Check).Exits(0).Output);
        Assert.Contains(
            "message RERR",
            CommandResult.Manet(Check, "--changes", "1", "--json").Exits(0).Json["reached"]!
                .AsArray()
                .GetValues<string>()
        );
        Assert.Contains("coverage is unknown", CommandResult.Manet(Check, "--max-states", "1").Exits(3).Output);
    }
}
