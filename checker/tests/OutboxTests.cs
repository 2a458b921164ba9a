using static Manet.Checker.Tests.BothSearches;

namespace Manet.Checker.Tests;

/// <summary>The search with outboxes, run by itself, says what the full search says.</summary>
public class OutboxTests
{
    private const string Dense = "A-B,A-x,A-y,B-x,B-y,B-z,D-z,x-y,x-z,y-z,A-z";

    // Every order and bound is left in, so that a question which it should refuse, and does not, shows.
    private static IEnumerable<Question> Questions =>
        Enumerable
            .Range(0, Seeds)
            .SelectMany(seed => new[] { RandomQuestions.OfScrambled(seed), RandomQuestions.OfLatch(seed) })
            .Concat(Enumerable.Range(0, Seeds / 4).Select(RandomQuestions.OfShipped))
            .Select(
                (question, at) =>
                    at % 8 == 0
                        ? question
                        : question with
                        {
                            Scenario = question.Scenario with { Order = DeliveryOrder.Inbox },
                        }
            );

    [Fact]
    public void Verdicts_and_witnesses_are_kept()
    {
        var seen = Questions
            .SelectMany(question =>
                new[] { question, question with { Property = Property.Find(question.Protocol, "discovery") } }
            )
            .Where(Suits)
            .Select(question => Compare(question, OutboxSearch.For).Holds)
            .ToList();

        Assert.All([true, false], holds => Assert.InRange(seen.Count(found => found == holds), Seeds / 8, seen.Count));
    }

    [Theory]
    [InlineData(Moment.AtRest, Reads.Links | Reads.Requests)]
    [InlineData(Moment.AtRest, Reads.Answers)]
    [InlineData(Moment.Always, Reads.None)]
    public void Every_state_that_a_property_sees_is_reached_unless_it_refuses(Moment when, Reads reads)
    {
        var asked = new Property("any", "", when, reads, _ => null);

        int compared = Questions
            .Where(question => Suits(question with { Property = asked }))
            .Count(question => ReachesAll(question, when, reads, MostStates, OutboxSearch.For));

        Assert.Equal(reads.HasFlag(Reads.Links), compared > Seeds / 4);
    }

    [Fact]
    public void Each_state_of_rest_that_it_reaches_has_a_real_trace()
    {
        int traces = 0;
        foreach (var question in Questions.Where((_, at) => at % 2 == 1))
        {
            HashSet<ValueList<object>> reached = [];
            var recording = AtRest(question, nodes =>
            {
                reached.Add(nodes);
                return true;
            });
            if (Reduced(recording, OutboxSearch.For) is null)
            {
                continue;
            }

            foreach (var state in reached.TakeLast(8))
            {
                Assert.False(Reduced(AtRest(question, nodes => nodes != state), OutboxSearch.For), $"{question}");
                traces++;
            }
        }

        Assert.InRange(traces, Seeds, int.MaxValue);
    }

    [Fact]
    public void A_message_that_is_queued_at_the_start_is_not_taken_for_a_transmission()
    {
        var question = Question.Parse(new Greeter(), "A-B,B-D", "", "order=inbox", "discovery");

        Assert.False(Suits(question));
    }

    [Fact]
    public void A_dense_network_is_decided_in_few_states_on_any_threads()
    {
        var question = Question.Parse("adara-repaired", Dense, "A:D B:D", "order=inbox", "discovery");

        var verdict = OnAnyThreads(question, new() { MaxStates = 100_000 });

        Assert.Equal((Outcome.Holds, 71_052), (verdict.Outcome, verdict.Figure("states")));
    }

    private static Question AtRest(Question question, Func<ValueList<object>, bool> isGood) =>
        question with
        {
            Property = new("at-rest", "", Moment.AtRest, Reads.None, network =>
                isGood([.. network.Nodes.Select(network.StateOf)]) ? null : new("reached", [])
            ),
        };

    private static bool Suits(Question question)
    {
        var space = new StateSpace(question.Protocol, question.Scenario, question.Property);
        using var search = OutboxSearch.For(space, new(Unreduced));
        return search is not null;
    }

    private sealed class Greeter : Protocol<string>
    {
        protected override string Start(NodeContext node)
        {
            node.Broadcast(new Greeting());
            return "alone";
        }

        protected override string OnMessage(NodeContext node, string state, NodeId from, Message message) => "greeted";

        protected override string OnPacket(NodeContext node, string state, NodeId from, DataPacket packet) => state;

        protected override string OnNeighbourLost(NodeContext node, string state, NodeId neighbour) => state;

        protected override Forwarding Routes(string state) => NextHops.Empty;

        private sealed record Greeting : Message
        {
            public override string Kind => "GREETING";

            public override int Bytes => 1;
        }
    }
}
