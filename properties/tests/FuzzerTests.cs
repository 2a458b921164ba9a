using Manet.Protocols;
using Manet.Tests;

namespace Manet.Properties.Tests;

public class FuzzerTests
{
    [Fact]
    public void Finds_and_shrinks_a_starved_request() =>
        AssertFinds("adara", "discovery", new(), "starved request", mostNodes: 4, mostEvents: 10);

    [Fact]
    public void Shrinks_a_failure_that_was_found_on_a_large_network()
    {
        var large = new FuzzCase(Topologies.Line(20), Seed: 1)
        {
            Requests = [new(Duration.Zero, new(5), new(0)), new(Duration.Zero, new(19), new(0))],
        };
        var (smallest, failure) = CaseShrinker.Shrink(large, Run(large).Failure!, Run, CancellationToken.None);
        Assert.Equal((4, 2), (smallest.Graph.Nodes, smallest.Requests.Count));
        Assert.InRange(failure.Run.Events.Count, 8, 20);

        static Trial Run(FuzzCase one) => Trial.Of(Presets.Create("adara"), Property.Discovery, one, new());
    }

    [Fact]
    public void Finds_and_shrinks_a_loop() =>
        AssertFinds("adara", "loop-free", new(), "routing loop", mostNodes: 4, mostEvents: 12);

    [Fact]
    public void Finds_and_shrinks_messages_that_circulate() =>
        AssertFinds("adara", "terminates", new(), "messages circulate for ever", mostNodes: 4, mostEvents: 40);

    [Fact]
    public void Finds_that_a_reboot_makes_the_repaired_protocol_loop() =>
        AssertFinds(
            "adara-repaired",
            "loop-free",
            new() { Reboots = 3, MaxNodes = 6 },
            "routing loop",
            mostNodes: 4,
            mostEvents: 12
        );

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void An_idle_network_comes_to_rest_after_a_break_only_if_the_link_layer_tells(bool tells)
    {
        var protocol = Presets.Create("aodv");
        var broken = new FuzzCase(Topologies.Line(3), Seed: 1)
        {
            Requests = [new(Duration.Zero, new(0), new(2))],
            Changes = [new(Duration.Seconds(1), new(1), new(2), Up: false)],
            NoticeDelay = tells ? FuzzCase.LeastDelay : null,
        };
        var trial = Trial.Of(protocol, Property.Find(protocol, "precursors-told"), broken, new());
        Assert.Null(trial.Failure);
        Assert.Equal(tells, trial.Witnesses.Contains("relayed-route-broken"));
    }

    [Fact]
    public void Finds_and_shrinks_a_failure_that_needs_a_one_way_link()
    {
        var verdict = Fuzz("aodv", "discovery", new() { OneWayLinks = 2 });
        VerdictAssert.Replays(verdict, Presets.Create("aodv"), "starved request", mostEvents: 10);
        Assert.Single(verdict.Trace!.Scenario.Topology.Links, link => !link.TwoWay);
    }

    [Theory]
    [InlineData("discovery", 150, 30)]
    [InlineData("terminates", 60, 16)]
    [InlineData("loop-free", 100, 10)]
    public void The_repaired_protocol_passes(string property, int runs, int mostNodes)
    {
        var verdict = Fuzz("adara-repaired", property, new() { Runs = runs, MaxNodes = mostNodes });
        Assert.Equal(Outcome.Passed, verdict.Outcome);
        Assert.Contains(PendingRequests.AggregatedNote, verdict.Witnesses);
    }

    [Theory]
    [InlineData("adara")]
    [InlineData("adara-repaired")]
    public void Threads_change_nothing(string name) =>
        VerdictAssert.Same(
            Fuzz(name, "discovery", new() { Runs = 100, Threads = 1 }),
            Fuzz(name, "discovery", new() { Runs = 100, Threads = 5 })
        );

    [Theory]
    [InlineData("loop-free")]
    [InlineData("discovery")]
    [InlineData("terminates")]
    public void A_cut_run_is_undecided(string property)
    {
        var verdict = Fuzz("adara-repaired", property, new() { Runs = 10, MaxSteps = 2 });
        Assert.Equal(Outcome.Undecided, verdict.Outcome);
        Assert.Contains("were cut", verdict.Summary);
    }

    [Fact]
    public void A_cancelled_sampling_is_undecided() =>
        Assert.Equal(
            Outcome.Undecided,
            Fuzz("adara", "loop-free", new() { CancellationToken = new(canceled: true) }).Outcome
        );

    [Fact]
    public void Limits_out_of_range_are_bad_input()
    {
        FuzzOptions[] bad =
        [
            new() { Runs = 0 },
            new() { MaxNodes = 1 },
            new() { OneWayLinks = -1 },
            new() { MaxNodes = 100_000 },
            new() { MaxDelay = Duration.Zero },
        ];
        Assert.All(bad, options => Assert.Throws<InputException>(() => Fuzz("adara", "loop-free", options)));
    }

    private static Verdict Fuzz(string name, string property, FuzzOptions options)
    {
        var protocol = Presets.Create(name);
        return Fuzzer.Fuzz(protocol, Property.Find(protocol, property), options);
    }

    private static void AssertFinds(
        string name,
        string property,
        FuzzOptions options,
        string finding,
        int mostNodes,
        int mostEvents
    )
    {
        var verdict = Fuzz(name, property, options);
        VerdictAssert.Replays(verdict, Presets.Create(name), finding, mostEvents);
        Assert.InRange(verdict.Trace!.Scenario.Topology.Count, 2, mostNodes);
    }
}
