using Manet.Protocols;

namespace Manet.Coyote.Tests;

public class ExplorerTests
{
    private const string Grid = "a-b,b-c,d-e,e-f,g-h,h-i,a-d,d-g,b-e,e-h,c-f,f-i";
    private const string Dense = "a-b,a-c,b-c,b-d,c-d,c-e,d-e,d-f,e-f,f-i,e-i,a-g,b-g";
    private static readonly Scenario Expiring = Scenario.Parse("A-B,B-D", "A:D", "B:D") with
    {
        Bounds = new(Expiries: 1),
    };
    private static readonly Scenario Starving = Scenario.Parse("D-S,S-x,x-A", "S:D", "A:D");
    private static readonly Scenario Chasing = Scenario.Parse("S-x,x-y,D", "S:D") with { Bounds = new(Retries: 1) };

    [Theory]
    [InlineData("adara")]
    [InlineData("adara-prose")]
    public void Finds_the_loop_after_an_expiry(string name) =>
        AssertFinds(name, Expiring, Property.LoopFree, "routing loop for destination D", mostEvents: 10);

    [Theory]
    [InlineData("adara")]
    [InlineData("adara-prose")]
    public void Finds_the_starved_request(string name) =>
        AssertFinds(name, Starving, Property.Discovery, "A has no route to D", mostEvents: 8);

    [Theory]
    [InlineData("adara")]
    [InlineData("adara-prose")]
    public void Finds_two_requests_that_chase_each_other(string name) =>
        AssertFinds(name, Chasing, Property.Terminates, "messages circulate for ever", mostEvents: 30);

    [Theory]
    [InlineData(ExploreStrategy.Random)]
    [InlineData(ExploreStrategy.Probabilistic)]
    [InlineData(ExploreStrategy.Prioritization)]
    [InlineData(ExploreStrategy.DelayBounding)]
    public void Every_strategy_finds_the_starved_request(ExploreStrategy strategy) =>
        Assert.Equal(
            Outcome.Violated,
            Explorer
                .Explore(
                    Presets.Create("adara"),
                    Starving,
                    Property.Discovery,
                    new() { Strategy = strategy, Threads = 1 }
                )
                .Outcome
        );

    [Theory]
    [InlineData(Grid, "discovery")]
    [InlineData(Dense, "discovery")]
    [InlineData(Dense, "terminates")]
    public void The_repaired_protocol_passes_on_larger_and_denser_networks(string links, string property)
    {
        var protocol = Presets.Create("adara-repaired");
        var scenario = Scenario.Parse(links, "a:i", "c:i", "g:i") with
        {
            Bounds = new(Retries: property == "terminates" ? 2 : 0),
        };
        var verdict = Explorer.Explore(
            protocol,
            scenario,
            Property.Find(protocol, property),
            new() { Iterations = 16, Threads = 1 }
        );
        Assert.Equal(Outcome.Passed, verdict.Outcome);
        Assert.Contains(PendingRequests.AggregatedNote, verdict.Witnesses);
    }

    [Theory]
    [InlineData("adara")]
    [InlineData("adara-repaired")]
    public void Threads_change_nothing(string name)
    {
        Assert.Equal(On(threads: 1), On(threads: 3));

        (string, string?) On(int threads)
        {
            var verdict = Explorer.Explore(
                Presets.Create(name),
                Expiring,
                Property.LoopFree,
                new()
                {
                    Iterations = 40,
                    Threads = threads,
                    Seed = 7,
                }
            );
            return ($"{verdict} {verdict.Figures} {verdict.Witnesses} {verdict.Details}", verdict.Trace?.ToJson());
        }
    }

    [Theory]
    [InlineData("loop-free")]
    [InlineData("discovery")]
    [InlineData("terminates")]
    public void A_cut_schedule_is_undecided(string property)
    {
        var protocol = Presets.Create("adara-repaired");
        var verdict = Explorer.Explore(
            protocol,
            Starving,
            Property.Find(protocol, property),
            new() { MaxSteps = 2, Iterations = 16 }
        );
        Assert.Equal(Outcome.Undecided, verdict.Outcome);
        Assert.Contains("cut at 2 events", verdict.Summary);
    }

    [Fact]
    public void A_property_that_was_never_put_to_the_test_is_undecided()
    {
        var adara = Presets.Create("adara");
        Assert.Equal(
            Outcome.Undecided,
            Explorer.Explore(adara, Scenario.Parse("A-B"), Property.LoopFree, new() { Iterations = 4 }).Outcome
        );
        Assert.Equal(
            Outcome.Undecided,
            Explorer
                .Explore(adara, Scenario.Parse("A-B,Z", "A:Z"), Property.Discovery, new() { Iterations = 4 })
                .Outcome
        );
    }

    [Fact]
    public void A_cancelled_exploration_is_undecided() =>
        Assert.Equal(
            Outcome.Undecided,
            Explorer
                .Explore(
                    Presets.Create("adara"),
                    Starving,
                    Property.LoopFree,
                    new() { CancellationToken = new(canceled: true) }
                )
                .Outcome
        );

    [Fact]
    public void No_iterations_is_bad_input() =>
        Assert.Throws<InputException>(() =>
            Explorer.Explore(Presets.Create("adara"), Starving, Property.LoopFree, new() { Iterations = 0 })
        );

    private static void AssertFinds(string name, Scenario scenario, Property property, string finding, int mostEvents)
    {
        var verdict = Explorer.Explore(Presets.Create(name), scenario, property, new() { Threads = 1 });
        Assert.Contains(finding, verdict.Summary);
        Assert.InRange(verdict.Trace!.Length, 1, mostEvents);
        Assert.Equal(verdict.Summary, Trace.FromJson(verdict.Trace.ToJson()).RunOn(Presets.Create(name)).Summary);
    }
}
