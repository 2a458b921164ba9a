using Manet.Protocols;

namespace Manet.Checker.Tests;

public class SurveyTests
{
    private static readonly Scenario TwoRequests = Scenario.Parse("A,B,D", "A:D", "B:D");

    // With no names these are the connected graphs, and with all of them the labelled ones (OEIS A001349 and A001187).
    [Theory]
    [InlineData(0, 6, new[] { 1, 2, 6, 21, 112 })]
    [InlineData(5, 5, new[] { 728 })]
    [InlineData(3, 5, new[] { 4, 38, 402 })]
    public void Counts_the_connected_networks_of_each_size(int named, int mostNodes, int[] counts)
    {
        var scenarios = AllTopologies.Scenarios(new(Topology.Unlinked(NodeNames.Numbered(named))), mostNodes);

        Assert.Equal(counts, scenarios.CountBy(scenario => scenario.Topology.Count).Select(size => size.Value));
    }

    [Fact]
    public void Every_numbering_moves_the_requests_with_their_nodes()
    {
        var scenarios = AllTopologies.Scenarios(TwoRequests, 4, everyNumbering: true);

        Assert.Equal(
            (4 * 6) + (38 * 24),
            scenarios.DistinctBy(scenario => (scenario.Topology.Hearers, scenario.Requests)).Count()
        );
        Assert.All(scenarios, scenario =>
            Assert.Equal(
                "A D B D",
                string.Join(
                    ' ',
                    scenario.Requests.Select(pair =>
                        $"{scenario.Names[pair.Source]} {scenario.Names[pair.Destination]}"
                    )
                )
            )
        );
    }

    [Fact]
    public void Reports_the_smallest_failure_on_any_number_of_threads()
    {
        var scenarios = AllTopologies.Scenarios(TwoRequests with { Order = DeliveryOrder.Inbox }, 4);
        var one = Run(threads: 1);
        var many = Run(threads: 3);

        Assert.Equal(
            (4, 3),
            (one.Verdict.Trace!.Scenario.Topology.Count, one.Verdict.Trace.Scenario.Topology.Links.Count())
        );
        Assert.InRange(one.Share, 0.01, 0.99);
        Assert.Equal((one.Verdict.Explain(), one.Verdict.Figures), (many.Verdict.Explain(), many.Verdict.Figures));

        Survey Run(int threads) =>
            Survey.Run(Presets.Create("adara"), scenarios, Property.Discovery, new() { Threads = threads });
    }

    [Fact]
    public void Coverage_lists_what_no_run_reached()
    {
        var question = Question.Parse("adara-repaired", "A-B,B-D", "A:D", "", "loop-free");
        var coverage = new Coverage(question.Protocol);
        question.Check(new() { Coverage = coverage });

        Assert.Equal(["OnRouteWanted", "message RREP", "message RREQ"], coverage.Reached);
        Assert.Superset(
            new HashSet<string>
            {
                "OnNeighbourLost",
                "OnPacket",
                "OnSendFailed",
                "message HELLO",
                "message RERR",
                "timer buffered-packet",
                "timer route",
            },
            coverage.Missed.ToHashSet()
        );
        Assert.DoesNotContain("OnOverhear", coverage.Missed);
    }

    [Fact]
    public void Coverage_sees_failed_sends_overhearing_and_timers()
    {
        var question = Question.Parse("dsr", "A-B,B-D", "", "packets=1 changes=1 retries=1", "loop-free");
        var coverage = new Coverage(question.Protocol);
        (question with { Scenario = question.Scenario with { Flows = [new(new(0), new(2))] } }).Check(
            new() { Coverage = coverage }
        );

        Assert.Superset(
            new HashSet<string> { "OnOverhear", "OnPacket", "OnSendFailed", "message RERR" },
            coverage.Reached.ToHashSet()
        );
        Assert.Contains(coverage.Reached, name => name.StartsWith("timer ", StringComparison.Ordinal));
    }
}
