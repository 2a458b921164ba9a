using static Manet.Checker.Tests.BothSearches;

namespace Manet.Checker.Tests;

/// <summary>
/// Reductions and threads change no verdict. The reduced search is run by itself here, since in a check the full search
/// beside it would cover for it on questions this small. Set MANET_SEEDS to a larger number for a longer test.
/// </summary>
public class ReductionTests
{
    [Fact]
    public void Scrambled_protocols_keep_their_verdicts()
    {
        var seen = Enumerable
            .Range(0, Seeds * 2)
            .Select(seed => Compare(RandomQuestions.OfScrambled(seed)))
            .ToHashSet();

        Assert.All(["loop-free", "discovery", "recovery", "terminates"], property =>
            Assert.Superset(new HashSet<(string, bool?)> { (property, true), (property, false) }, seen)
        );
    }

    [Fact]
    public void Shipped_protocols_keep_their_verdicts()
    {
        var seen = Enumerable.Range(0, Seeds / 2).Select(seed => Compare(RandomQuestions.OfShipped(seed))).ToList();

        Assert.InRange(seen.Count(result => result.Holds == true), seen.Count / 3, seen.Count);
        Assert.Contains(seen, result => result.Holds == false);
    }

    [Theory]
    [InlineData(Reads.Links)]
    [InlineData(Reads.Answers | Reads.Requests)]
    public void Every_state_of_rest_is_still_reached(Reads reads)
    {
        var questions = Enumerable
            .Range(0, Seeds / 2)
            .Select(RandomQuestions.OfScrambled)
            .Concat(Enumerable.Range(0, Seeds / 8).Select(RandomQuestions.OfShipped))
            .Concat(Enumerable.Range(0, Seeds * 2).Select(RandomQuestions.OfLatch));

        int compared = questions.Count(question => ReachesAll(question, Moment.AtRest, reads, MostStates));

        Assert.InRange(compared, Seeds / 4, int.MaxValue);
    }

    [Fact]
    public void A_step_that_violates_a_property_is_still_taken()
    {
        var answers = new Premise<StepView>("answer", "a node answered", step =>
            step.Input == InputKind.Receive && step.Sent.Any()
        );
        var property = Property.OfStep("keeps-routes", "", answers, step =>
            step.RoutesBefore.Equals(step.RoutesAfter) ? null : new("changed", [])
        );
        var seen = Enumerable
            .Range(0, Seeds / 2)
            .Select(seed => Compare(RandomQuestions.OfLatch(seed) with { Property = property }).Holds);

        Assert.Superset(new HashSet<bool?> { true, false }, seen.ToHashSet());
    }

    [Fact]
    public void Fleeting_loops_are_still_found()
    {
        // A loop that a later event mends is the easiest violation to miss, so loop freedom gets more questions.
        int compared = 0;
        foreach (
            var question in Enumerable.Range(0, Seeds * 2).Select(seed => RandomQuestions.OfScrambled(seed + 1_000_000))
        )
        {
            compared += Compare(question with { Property = Property.LoopFree }).Holds == false ? 1 : 0;
        }

        Assert.InRange(compared, Seeds / 4, int.MaxValue);
    }

    [Theory]
    [InlineData("adara-prose", "A-B,B-C,C-D,A-C", "A:D B:D", "order=any changes=1", "recovery", false)]
    [InlineData("adara", "S-x,x-y,y-S,D", "S:D", "retries=1", "terminates", false)]
    [InlineData(KnownResultsTests.SpinReading, "A-B,B-C,C-D", "A:D B:D", "changes=1 losses=1", "loop-free", true)]
    public void Threads_change_neither_counts_nor_traces(
        string protocol,
        string links,
        string requests,
        string bounds,
        string property,
        bool reduce
    )
    {
        var question = Question.Parse(protocol, links, requests, bounds, property);

        var verdict = OnAnyThreads(question, new() { Reduce = reduce, MaxStates = 300_000 });

        Assert.InRange(verdict.Figure("states"), 5_000, long.MaxValue);
    }

    [Fact]
    public void Threads_change_no_verdict_on_random_questions()
    {
        for (int seed = 0; seed < Seeds / 4; seed++)
        {
            var question = seed % 2 == 0 ? RandomQuestions.OfShipped(seed) : RandomQuestions.OfScrambled(seed);
            OnAnyThreads(question, new() { MaxStates = MostStates / 4 });
        }
    }
}
