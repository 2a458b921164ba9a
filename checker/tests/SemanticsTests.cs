using static Manet.Checker.Tests.BothSearches;

namespace Manet.Checker.Tests;

/// <summary>The packed search against the plain one, for each kind of event.</summary>
public class SemanticsTests
{
    [Theory]
    [InlineData("adara-repaired", "A-B,B-D", "A:D B:D", "order=inbox losses=1", "loop-free")]
    [InlineData("adara-repaired", "A-B,B-D", "A:D B:D", "order=any", "discovery")]
    [InlineData("adara-repaired", "A-B,B-D", "A:D", "changes=1", "recovery")]
    [InlineData("adara-repaired", "A-B,B-D", "A:D A:D", "timeouts=1", "loop-free")]
    [InlineData("adara-repaired", "A-B,B-D", "A:D", "retries=1", "terminates")]
    [InlineData("adara-repaired", "A-B,B-D", "A:D", "reboots=1", "loop-free")]
    [InlineData("adara-repaired", "A-B,B>D,D>A", "A:D", "hellos=1", "loop-free")]
    [InlineData("adara-repaired", "A-D", "", "packets=2 changes=1", "loop-free")]
    [InlineData("adara", "A-B,B-D", "A:D B:D", "expiries=1", "loop-free")]
    public void Sees_the_states_of_the_plain_search(
        string protocol,
        string links,
        string requests,
        string bounds,
        string property
    ) => AssertAgrees(Question.Parse(protocol, links, requests, bounds, property));

    [Fact]
    public void Sees_them_with_chances_failed_unicasts_overhearing_and_deferred_work()
    {
        var questions = Enumerable
            .Range(0, 60)
            .Select(RandomQuestions.OfScrambled)
            .Concat(Enumerable.Range(0, 40).Select(RandomQuestions.OfShipped))
            .Where(question =>
                question.Property.When != Moment.Eventually
                && Decided(question.Check(Unreduced with { MaxStates = 1000 })) is not null
            )
            .ToList();

        Assert.InRange(questions.Count, 30, 100);
        questions.ForEach(AssertAgrees);
    }

    [Fact]
    public void Finds_the_shortest_lasso()
    {
        var lassos = Enumerable
            .Range(0, 120)
            .Select(seed => RandomQuestions.OfScrambled((seed * 8) + 1) with { Property = Property.Terminates })
            .Select(question => (Question: question, question.Check(Unreduced with { MaxStates = 2000 }).Trace?.Length))
            .Where(found => found.Length <= 8)
            .ToList();

        Assert.InRange(lassos.Count, 5, 120);
        Assert.All(lassos, found =>
            Assert.Equal(NaiveSearch.ShortestLasso(found.Question, found.Length!.Value), found.Length)
        );
    }

    private static void AssertAgrees(Question question)
    {
        var (states, shortest) = NaiveSearch.Run(question.Protocol, question.Scenario, question.Property);
        var verdict = question.Check(new() { Reduce = false });

        Assert.Equal(shortest, verdict.Trace?.Length);
        Assert.True(
            shortest is not null || states == verdict.Figure("states"),
            $"{question}: {states} states, not {verdict.Figure("states")}"
        );
    }
}
