using Xunit.Abstractions;
using static Manet.Checker.Tests.BothSearches;

namespace Manet.Checker.Tests;

/// <summary>
/// The reduction changes no verdict while links change. Set MANET_SEEDS to a larger number for a longer test.
/// </summary>
public class MobilityTests(ITestOutputHelper output)
{
    private const Reads History = Reads.Links | Reads.PastLinks | Reads.Requests | Reads.Answers | Reads.Disturbances;

    private static readonly Property KeepsRoutes = Property.OfStep(
        "keeps-routes",
        "",
        new("lost-link", "a node lost a link", step => step.Input is InputKind.NeighbourLost or InputKind.SendFailed),
        step => step.RoutesBefore.Equals(step.RoutesAfter) ? null : new("changed", [])
    );

    [Fact]
    public void Verdicts_and_witnesses_are_those_of_the_full_search()
    {
        var seen = Questions(0, Seeds)
            .Select((question, at) => Compare(at % 5 == 0 ? question with { Property = KeepsRoutes } : question))
            .ToList();

        output.WriteLine($"compared {seen.Count(result => result.Holds is not null)}");
        Assert.InRange(seen.Count(result => result.Holds is not null), Seeds / 2, Seeds);
        Assert.All(["loop-free", "discovery", "recovery", "keeps-routes"], property =>
            Assert.Superset(new HashSet<(string, bool?)> { (property, true), (property, false) }, seen.ToHashSet())
        );
        Assert.Contains(("terminates", true), seen);
    }

    // If every state that a property can tell apart is reached, then so is each violation and premise of any property.
    [Theory]
    [InlineData(Moment.AtRest, Reads.Links, 1)]
    [InlineData(Moment.AtRest, History, 2)]
    [InlineData(Moment.Always, History, 3)]
    [InlineData(Moment.Always, Reads.None, 4)]
    public void Every_state_that_a_property_could_judge_is_still_reached(Moment when, Reads reads, int batch)
    {
        int compared = 0;
        foreach (var question in Questions(batch, when == Moment.Always ? Seeds / 4 : Seeds))
        {
            compared += ReachesAll(question, when, reads, MostStates / 4) ? 1 : 0;
        }

        output.WriteLine($"compared {compared}");
        Assert.InRange(compared, Seeds / 10, Seeds);
    }

    [Fact]
    public void Leaving_the_links_out_of_the_state_loses_no_state_and_gives_traces_that_replay()
    {
        List<bool?> found = [];
        foreach (var bounded in Questions(5, Seeds / 2))
        {
            var scenario = bounded.Scenario with { Bounds = new(Changes: Bounds.Unlimited), BreaksOnly = false };
            var question = bounded with { Scenario = scenario, Property = Property.LoopFree };
            found.Add(Compare(question).Holds);
            ReachesAll(question, Moment.Always, Reads.None, MostStates / 4);
        }

        output.WriteLine($"compared {found.Count(holds => holds is not null)}");
        Assert.Superset(new HashSet<bool?> { true, false }, found.ToHashSet());
    }

    [Fact]
    public void Any_changes_are_searched_in_fewer_states_than_the_links_alone_would_multiply()
    {
        var question = Moving("adara-repaired", "A-B,B-D", "loop-free", Bounds.Unlimited, requests: "A:D");

        long reduced = question.Check().Expect(Outcome.Holds).Figure("states");

        Assert.InRange(reduced * 8, 0, question.Check(new() { Reduce = false }).Expect(Outcome.Holds).Figure("states"));
    }

    [Fact]
    public void Links_that_flap_for_ever_are_no_circulating_messages() =>
        Moving("adara-repaired", "A-D", "terminates", Bounds.Unlimited, requests: "A:D").Check().Expect(Outcome.Holds);

    [Theory]
    [InlineData("B", "D", false, Outcome.Violated)]
    [InlineData("B", "D", true, Outcome.Violated)]
    [InlineData("A", "D", true, Outcome.Holds)]
    public void Only_the_named_links_change(string one, string another, bool breaksOnly, Outcome outcome)
    {
        var question = Question.Parse("adara broken=infinite", "A-B,B-D", "A:D B:D", "changes=1", "loop-free");
        var names = question.Scenario.Names;
        var scenario = question.Scenario with
        {
            ChangingLinks = [(names.Find(another), names.Find(one))],
            BreaksOnly = breaksOnly,
        };

        (question with { Scenario = scenario }).Check().Expect(outcome);
    }

    [Fact]
    public void A_timed_search_changes_only_the_named_links_and_counts_no_unlimited_changes()
    {
        var question = Moving("adara", "A-B,B-D", "loop-free", Bounds.Unlimited);
        var scenario = question.Scenario with { ChangingLinks = [(new(1), new(2))] };
        var graph = new Checker.Timed.TimedGraph(question.Protocol, scenario, question.Property, new(), () => { });

        var broken = AfterChange(graph.Start);

        Assert.Equal("A-B,D", $"{broken.Network.Links}");
        Assert.Same(broken, AfterChange(AfterChange(broken)));

        Checker.Timed.Location AfterChange(Checker.Timed.Location from) =>
            graph
                .MovesOf(
                    from,
                    graph.ChoicesOf(from).Single(choice => choice.Event.Kind is EventKind.LinkUp or EventKind.LinkDown)
                )[0]
                .Target;
    }

    [Fact]
    public void A_trace_keeps_its_limits_and_replays_only_within_them()
    {
        var question = Moving("adara broken=infinite", "A-B,B-D", "loop-free", Bounds.Unlimited);
        var scenario = question.Scenario with { ChangingLinks = [(new(1), new(2))], BreaksOnly = true };
        var found = (question with { Scenario = scenario }).Check().Expect(Outcome.Violated).Trace!;

        var trace = TraceJson.Read(new("trace.json", found.ToJson()));
        var elsewhere = trace.Scenario with { ChangingLinks = [(new(0), new(1))] };

        Assert.Equal(scenario, trace.Scenario with { Topology = scenario.Topology });
        Assert.NotNull(Replay.Of(question.Protocol, trace).Violation);
        Assert.Equal(
            "the scenario does not let the link B-D break",
            Replay.Of(question.Protocol, elsewhere, question.Property, trace.Events).Divergence
        );
    }

    [Fact]
    public void Threads_change_no_result()
    {
        foreach (var question in Questions(6, Seeds / 8))
        {
            OnAnyThreads(question, new() { MaxStates = MostStates / 4 });
        }
    }

    private static IEnumerable<Question> Questions(int batch, int count) =>
        Enumerable.Range(batch * 1_000_000, count).Select(RandomQuestions.Moving);

    private static Question Moving(
        string protocol,
        string links,
        string property,
        int changes,
        string requests = "A:D B:D"
    ) => Question.Parse(protocol, links, requests, $"changes={changes} order=inbox", property);
}
