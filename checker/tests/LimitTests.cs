namespace Manet.Checker.Tests;

public class LimitTests
{
    private static readonly Question Vast = Question.Parse(
        "adara-repaired",
        "A-B,B-C,C-D,D-A",
        "A:D B:D",
        "changes=3 losses=3 retries=2",
        "loop-free"
    );

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Each_limit_gives_undecided_and_the_depth_covered(bool reduce)
    {
        CheckOptions options = new() { Reduce = reduce };
        (CheckOptions Options, string Reason)[] limits =
        [
            (options with { MaxStates = 1000 }, "1,000 states"),
            (options with { MaxTime = TimeSpan.FromMilliseconds(50) }, "time limit"),
            (options with { MaxMemory = 1 << 20 }, "memory limit"),
            (options with { CancellationToken = new(canceled: true) }, "interrupted"),
        ];

        Assert.All(limits, limit =>
        {
            var verdict = Vast.Check(limit.Options).Expect(Outcome.Undecided);
            Assert.Contains(limit.Reason, verdict.Summary);
            Assert.Contains($"depth {verdict.Figure("depth")} was fully covered", verdict.Summary);
            Assert.Equal(limit.Options.MaxStates is not null, verdict.Figures.Contains(new("state_limit", 1000)));
        });
    }

    [Theory]
    [InlineData(StartState.Converged, "loop-free")]
    [InlineData(StartState.Cold, "shortest-routes")]
    public void Limits_hold_while_a_network_converges(StartState start, string property)
    {
        var links =
            from row in Enumerable.Range(0, 20)
            from column in Enumerable.Range(0, 19)
            select $"n{row}x{column}-n{row}x{column + 1},n{column}x{row}-n{column + 1}x{row}";
        var grid = Question.Parse("olsr", string.Join(",", links), "", "", property);
        grid = grid with { Scenario = grid.Scenario with { Start = start } };
        CheckOptions late = new() { MaxTime = TimeSpan.FromMilliseconds(100) };

        Assert.Contains("time limit", grid.Check(late).Expect(Outcome.Undecided).Summary);
        Assert.Contains(
            "interrupted",
            grid.Check(new() { CancellationToken = new(canceled: true) }).Expect(Outcome.Undecided).Summary
        );
        TimedSearch
            .Check(grid.Protocol, grid.Scenario with { Start = StartState.Cold }, grid.Property, options: late)
            .Expect(Outcome.Undecided);
    }

    [Fact]
    public void A_limit_of_just_the_number_of_states_is_enough()
    {
        var question = Question.Parse("adara", "A-B,B-D", "A:D B:D", "changes=1", "loop-free");

        question.Check(new() { Reduce = false, MaxStates = 10_590 }).Expect(Outcome.Holds);
        question.Check(new() { Reduce = false, MaxStates = 10_589 }).Expect(Outcome.Undecided);
    }

    [Fact]
    public void The_depth_covered_stops_short_of_the_violation()
    {
        var question = Question.Parse("adara", "A-B,B-D", "A:D B:D", "expiries=1", "loop-free");
        long needed = question.Check(new() { Reduce = false }).Figure("states");

        Assert.Equal(
            8,
            question.Check(new() { Reduce = false, MaxStates = needed - 1 }).Expect(Outcome.Undecided).Figure("depth")
        );
    }

    [Fact]
    public void Progress_gives_states_rate_depth_and_memory()
    {
        using var stop = new CancellationTokenSource();
        string? line = null;
        Vast.Check(
                new()
                {
                    Threads = 1,
                    CancellationToken = stop.Token,
                    Progress = text =>
                    {
                        line = text;
                        stop.Cancel();
                    },
                }
            )
            .Expect(Outcome.Undecided);

        Assert.Matches(@"^[\d,]+ states, [\d,]+ a second, depth \d+, \d+ MB$", line);
    }

    [Theory]
    [InlineData("A-B,B-D", "", "loop-free")]
    [InlineData("A-B,D", "A:D", "discovery")]
    public void A_search_that_tests_nothing_is_undecided(string links, string requests, string property) =>
        Assert.Contains(
            "not put to the test",
            Question.Parse("adara", links, requests, "", property).Check().Expect(Outcome.Undecided).Summary
        );

    [Fact]
    public void A_network_with_too_many_queues_is_refused()
    {
        string line = string.Join(",", Enumerable.Range(0, 100).Select(node => $"n{node}-n{node + 1}"));

        Question.Parse("adara", line, "n0:n3", "", "discovery").Check().Expect(Outcome.Holds);
        Assert.Contains(
            "too large",
            Assert
                .Throws<InputException>(() => Question.Parse("adara", line, "n0:n3", "changes=1", "loop-free").Check())
                .Message
        );
    }
}
