using Manet.Protocols;
using Manet.Tests;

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
    public void Every_strategy_finds_the_starved_request(ExploreStrategy strategy)
    {
        var verdict = Explore("adara", Starving, "discovery", new() { Strategy = strategy, Threads = 1 });
        Assert.Equal(Outcome.Violated, verdict.Outcome);
    }

    [Fact]
    public void Finds_a_loop_that_needs_a_break_between_two_discoveries()
    {
        var protocol = Presets.Create("aodv", "broken=keep");
        var scenario = Scenario.Parse("A-B,B-D,Z", "D:Z", "B:D") with { Bounds = new(Changes: 1) };
        var verdict = Explorer.Explore(protocol, scenario, Property.LoopFree, new() { Threads = 1 });
        VerdictAssert.Replays(verdict, protocol, "routing loop for destination D", mostEvents: 12);
    }

    [Fact]
    public void Unlimited_changes_count_only_as_many_as_a_run_makes()
    {
        var scenario = Scenario.Parse("A-B,B-D", "A:D") with { Bounds = new(Changes: Bounds.Unlimited) };
        var exploration = new Exploration(Presets.Create("aodv"), scenario, Property.LoopFree, new());
        Assert.Equal((259, 4620), (exploration.Iterations, exploration.MaxSteps));
    }

    [Theory]
    [InlineData(Grid, "discovery")]
    [InlineData(Dense, "discovery")]
    [InlineData(Dense, "terminates")]
    public void The_repaired_protocol_passes_on_larger_and_denser_networks(string links, string property)
    {
        var scenario = Scenario.Parse(links, "a:i", "c:i", "g:i") with
        {
            Bounds = new(Retries: property == "terminates" ? 2 : 0),
        };
        var verdict = Explore("adara-repaired", scenario, property, new() { Iterations = 16, Threads = 1 });
        Assert.Equal(Outcome.Passed, verdict.Outcome);
        Assert.Contains(PendingRequests.AggregatedNote, verdict.Witnesses);
    }

    [Theory]
    [InlineData("adara")]
    [InlineData("adara-repaired")]
    public void Threads_change_nothing(string name)
    {
        var options = new ExploreOptions { Iterations = 1500, Seed = 7 };
        VerdictAssert.Same(
            Explore(name, Expiring, "loop-free", options with { Threads = 1 }),
            Explore(name, Expiring, "loop-free", options with { Threads = 3 })
        );
    }

    [Theory]
    [InlineData("loop-free")]
    [InlineData("discovery")]
    [InlineData("terminates")]
    public void A_cut_schedule_is_undecided(string property)
    {
        var verdict = Explore("adara-repaired", Starving, property, new() { MaxSteps = 2, Iterations = 16 });
        Assert.Equal(Outcome.Undecided, verdict.Outcome);
        Assert.Contains("cut at 2 events", verdict.Summary);
    }

    [Fact]
    public void A_property_that_was_never_put_to_the_test_is_undecided()
    {
        var options = new ExploreOptions { Iterations = 4 };
        Assert.Equal(Outcome.Undecided, Explore("adara", Scenario.Parse("A-B"), "loop-free", options).Outcome);
        Assert.Equal(Outcome.Undecided, Explore("adara", Scenario.Parse("A-B,Z", "A:Z"), "discovery", options).Outcome);
    }

    [Fact]
    public void A_cancelled_exploration_is_undecided()
    {
        var verdict = Explore("adara", Starving, "loop-free", new() { CancellationToken = new(canceled: true) });
        Assert.Equal(Outcome.Undecided, verdict.Outcome);
    }

    [Fact]
    public void No_iterations_is_bad_input() =>
        Assert.Throws<InputException>(() => Explore("adara", Starving, "loop-free", new() { Iterations = 0 }));

    private static Verdict Explore(string name, Scenario scenario, string property, ExploreOptions options)
    {
        var protocol = Presets.Create(name);
        return Explorer.Explore(protocol, scenario, Property.Find(protocol, property), options);
    }

    private static void AssertFinds(string name, Scenario scenario, Property property, string finding, int mostEvents)
    {
        var verdict = Explore(name, scenario, property.Name, new() { Threads = 1 });
        VerdictAssert.Replays(verdict, Presets.Create(name), finding, mostEvents);
    }
}
