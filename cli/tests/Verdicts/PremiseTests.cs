namespace Manet.Cli.Tests;

/// <summary>A good verdict means that the property was put to the test, and a bad one that it is false.</summary>
public class PremiseTests
{
    private const string Line = "--links A-B,B-D --request A:D";
    private const string Triangle = "--links A-B,A-D,B-D";

    private static readonly string[] Assembly = ["--assembly", typeof(PremiseTests).Assembly.Location];
    private static readonly string[] Searches =
    [
        "check",
        "check --no-reduce",
        "check --timed --horizon 2",
        "explore --iterations 50",
    ];

    [Theory]
    [InlineData("under-6", "Reads.Messages")]
    [InlineData("reads-links", "Reads.Links")]
    [InlineData("reads-past", "Reads.PastLinks")]
    [InlineData("reads-in-premise", "Reads.Disturbances")]
    public void A_property_cannot_read_what_it_did_not_declare(string property, string needed) =>
        Assert.All(
            [.. Searches.Select(engine => $"{engine} with-properties {Line}"), "fuzz with-properties"],
            command =>
                CommandResult
                    .Manet($"{command} --property {property}", Assembly)
                    .IsRefused($"property '{property}' reads what it did not declare", needed)
        );

    [Fact]
    public void Declared_it_is_violated() =>
        CommandResult
            .Manet($"check with-properties --property under-6-declared {Line} --request B:D", Assembly)
            .Exits(1);

    [Theory]
    [InlineData($"check aodv {Line} --property source-informed", "a packet was dropped on its way")]
    [InlineData($"check aodv {Line} --packets 1 --property source-informed", "a packet was dropped on its way")]
    [InlineData(
        "check aodv --links A-B,B-D --hellos 1 --flow A:D --packets 1 --property shortest-route",
        "a requester that had its route"
    )]
    [InlineData("check aodv --links A-B,D --request A:D --property discovery", "a request that was owed a route")]
    [InlineData($"check aodv-ers {Line} --property discovery", "raise --retries for a search that widens")]
    [InlineData($"check with-properties {Line} --property after-loss", "a message was lost")]
    [InlineData(
        "check with-properties --links A-B,D --request A:D --property replies-have-a-cause",
        "a node sent a reply"
    )]
    [InlineData("check never-rests --links A-B --property false", "never came to rest")]
    public void A_premise_that_is_never_met_leaves_it_undecided(string command, string reason) =>
        Assert.Contains(reason, CommandResult.Manet(command, Assembly).Exits(3).Output);

    [Fact]
    public void A_premise_that_is_met_is_listed()
    {
        string output = CommandResult
            .Manet($"check aodv {Line} --flow A:D --packets 1 --changes 1 --property source-informed")
            .Exits(0)
            .Output;

        Assert.Contains("packet-dropped-on-its-way", output);
        CommandResult.Manet($"check with-properties {Line} --losses 1 --property after-loss", Assembly).Exits(1);
    }

    [Fact]
    public void A_property_of_a_step_is_judged_by_every_engine()
    {
        using var scratch = new Scratch();
        foreach (
            string command in Searches
                .Select(engine => $"{engine} with-properties {Line}")
                .Append("fuzz with-properties --runs 20")
        )
        {
            Assert.Contains(
                "reply-sent",
                CommandResult.Manet($"{command} --property replies-have-a-cause", Assembly).Exits(0).Output
            );
            CommandResult
                .Manet($"{command} --property only-destinations-reply", [.. Assembly, "--out", scratch["step.json"]])
                .Exits(1);
            CommandResult.Manet("replay", [scratch["step.json"], .. Assembly]).Exits(1);
        }
    }

    [Theory]
    [InlineData($"check gossips-at-start --timed {Triangle}")]
    [InlineData($"check must-be-heard --property heard {Triangle}")]
    [InlineData($"explore must-be-heard --property heard {Triangle}")]
    [InlineData("fuzz must-be-heard --property heard")]
    public void A_chance_at_the_start_has_both_outcomes(string command)
    {
        using var scratch = new Scratch();

        CommandResult.Manet(command, [.. Assembly, "--out", scratch["trace.json"]]).Exits(1);
        CommandResult.Manet("replay", [scratch["trace.json"], .. Assembly]).Exits(1);
    }

    [Fact]
    public void One_outcome_that_shows_nothing_does_not_spoil_the_others() =>
        Assert.Contains(
            "each of the 2 outcomes",
            CommandResult.Manet($"check gossips-at-start {Triangle}", Assembly).Exits(0).Output
        );

    [Theory]
    [InlineData($"check aodv-ers {Line} --retries 3")]
    [InlineData($"check aodv-ers {Line} --timed --horizon 2")]
    [InlineData($"explore aodv-ers {Line} --retries 3")]
    public void A_ring_search_that_is_still_widening_is_not_starved(string command) =>
        CommandResult.Manet($"{command} --property discovery").Exits(0);

    [Theory]
    [InlineData("discovery")]
    [InlineData("recovery")]
    public void A_route_over_a_link_that_cannot_carry_the_packet_is_no_route(string property) =>
        Assert.Contains(
            "uses the link from A to B, which carries nothing that way",
            CommandResult
                .Manet($"check adara-repaired --links A-C,C-B,B>A --request A:B --hellos 1 --property {property}")
                .Exits(1)
                .Output
        );

    [Fact]
    public void A_storm_that_was_cut_short_is_undecided()
    {
        using var scratch = new Scratch();
        string suite = scratch.Write(
            "storm.yaml",
            "claims:\n  - {name: no loop, engine: simulate, protocol: adara, nodes: 30, duration: 30, radio-set: "
                + "[storm-limit=100], expect: undecided}"
        );

        Assert.Contains("a message storm was cut short", CommandResult.Manet("verify", suite).Exits(0).Output);
    }

    [Theory]
    [InlineData("check")]
    [InlineData("check --timed --horizon 1")]
    [InlineData("explore --iterations 10")]
    public void A_verdict_names_its_network(string engine)
    {
        string command = $"{engine} aodv --links A-B,B-C,C>D,Z --request A:C";
        var network = CommandResult.Manet(command, "--json").Json["network"]!;

        Assert.Contains(
            "network: 5 nodes, 2 two-way links, 1 one-way link, 3 parts",
            CommandResult.Manet(command).Output
        );
        Assert.Equal(
            [5, 2, 1, 3],
            ((string[])["nodes", "links", "one_way_links", "components"]).Select(field => (int)network[field]!)
        );
    }
}
