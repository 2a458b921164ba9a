using Manet.Protocols;

namespace Manet.Checker.Tests;

/// <summary>What a separate model of ADARA found, and SPIN for the counts of the line of four.</summary>
public class KnownResultsTests
{
    public const string SpinReading =
        "adara hello=monotone broken=bump expiry=invalidate retry=newer duplicate=drop relay=own";

    private static readonly CheckOptions Unreduced = new() { Reduce = false };

    [Theory]
    [InlineData("adara", "A-B,B-D", "A:D B:D", "expiries=1", "loop-free", 9)]
    [InlineData("adara-prose", "A-B,B-D", "A:D B:D", "expiries=1", "loop-free", 9)]
    [InlineData("adara aggregate=off", "A-B,B-D", "A:D B:D", "expiries=1", "loop-free", 10)]
    [InlineData("adara broken=infinite", "A-B,B-D", "A:D B:D", "changes=1", "loop-free", 10)]
    [InlineData("adara reverse=overwrite", "A-B,B-C,C-D", "A:D", "", "loop-free", 4)]
    [InlineData("adara", "D-A,A-B,B-C,D-B,Z", "D:Z", "hellos=1", "loop-free", 8)]
    [InlineData("adara", "D-S,S-x,x-A", "S:D A:D", "", "discovery", 8)]
    [InlineData("adara-prose", "D-S,S-x,x-A", "S:D A:D", "", "discovery", 8)]
    [InlineData("adara empty=send", "D-S,S-x,x-y,y-A", "S:D A:D", "", "discovery", 12)]
    public void Finds_the_shortest_violation(
        string protocol,
        string links,
        string requests,
        string bounds,
        string property,
        int events
    )
    {
        var question = Question.Parse(protocol, links, requests, bounds, property);

        Assert.Equal(events, question.Check(Unreduced).Trace?.Length);
        Assert.Equal(events, question.Check().Trace?.Length);
    }

    [Theory]
    [InlineData("adara")]
    [InlineData("adara-prose")]
    public void Finds_two_requests_chasing_each_other(string protocol)
    {
        var question = Question.Parse(protocol, "S-x,x-y,D", "S:D", "retries=1", "terminates");
        int? shortest = NaiveSearch.ShortestLasso(question, longest: 16);

        Assert.NotNull(shortest);
        Assert.All([question.Check(Unreduced), question.Check()], verdict =>
        {
            Assert.Equal(shortest, verdict.Trace?.Length);
            Assert.NotNull(verdict.Trace!.CycleStart);
        });
    }

    [Theory]
    [InlineData("adara expiry=invalidate", "A-B,B-D", "A:D B:D", "expiries=1 changes=1", "loop-free")]
    [InlineData("adara hello=monotone", "D-A,A-B,B-C,D-B,Z", "D:Z", "hellos=1", "loop-free")]
    [InlineData("adara aggregate=off", "D-S,S-x,x-A", "S:D A:D", "", "discovery")]
    [InlineData("adara empty=send forward=pending", "D-S,S-x,x-y,y-A", "S:D A:D", "", "discovery")]
    [InlineData("adara retry=newer", "S-x,x-y,D", "S:D", "retries=1", "terminates")]
    public void Holds_where_the_fault_is_mended(
        string protocol,
        string links,
        string requests,
        string bounds,
        string property
    )
    {
        var question = Question.Parse(protocol, links, requests, bounds, property);

        Assert.Equal(Outcome.Holds, question.Check(Unreduced).Outcome);
        Assert.Equal(Outcome.Holds, question.Check().Outcome);
    }

    [Theory]
    [InlineData("adara", "A-B,B-D", "changes=1", 10_590)]
    [InlineData(SpinReading, "A-B,B-C,C-D", "changes=1", 357_894)]
    [InlineData(SpinReading, "A-B,B-C,C-D", "changes=1 losses=1", 1_081_935)]
    public void Counts_the_same_states(string protocol, string links, string bounds, long states)
    {
        var verdict = Question.Parse(protocol, links, "A:D B:D", bounds, "loop-free").Check(Unreduced);

        Assert.Equal((Outcome.Holds, states), (verdict.Outcome, verdict.Figure("states")));
        Assert.Superset(
            new HashSet<string> { Witness.RouteFound, Witness.RouteInvalidated, PendingRequests.AggregatedNote },
            verdict.Witnesses.ToHashSet()
        );
    }
}
