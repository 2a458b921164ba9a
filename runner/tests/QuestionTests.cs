using Manet.Protocols;

namespace Manet.Runner.Tests;

public sealed class QuestionTests : IDisposable
{
    private readonly Scratch scratch = new();

    private static CheckQuestion Loop => new(Presets.Create("adara"), AdaraLoop.Trace.Scenario);

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_program_flags_and_a_suite_get_one_answer()
    {
        var invocation = new Invocation(Engine.Check, new());
        invocation.Give(CommonFlags.Protocol, ["adara"]);
        invocation.Give(NetworkFlags.Scenario, [scratch.Write("line.yaml", Samples.Scenario)]);
        var suite = Suite.Read(scratch.Write("suite.yaml", Samples.Suite));

        var typed = Loop.Ask();
        var run = suite.Run();

        Assert.Equal(9, typed.Verdict.Expect(Outcome.Violated).Trace!.Length);
        Assert.Equal(typed.ToText(), Engine.Check.Read(invocation).Ask().ToText());
        Assert.Equal(typed.ToText(), run.Results[0].Answer!.ToText());
        Assert.True(run.IsAsExpected);
        Assert.Equal(8, Assert.IsType<ExploreQuestion>(suite.Claims[1].ReadQuestion()).Options.Iterations);
    }

    [Fact]
    public void A_suite_that_is_stopped_or_surprised_is_not_as_expected()
    {
        var suite = Suite.Read(scratch.Write("suite.yaml", Samples.Suite));
        var wrong = Suite.Read(scratch.Write("wrong.yaml", Samples.Suite.Replace("violated", "holds")));

        Assert.False(suite.Run(context: new() { CancellationToken = new(canceled: true) }).IsAsExpected);
        Assert.False(wrong.Run().IsAsExpected);
    }

    [Fact]
    public void A_token_in_the_options_stops_a_question_as_one_in_the_context_does()
    {
        var stopped = new CancellationToken(canceled: true);

        Assert.Equal(Outcome.Undecided, Loop.Ask(new() { CancellationToken = stopped }).Outcome);
        Assert.Equal(Outcome.Undecided, (Loop with { Options = new() { CancellationToken = stopped } }).Ask().Outcome);
    }

    [Fact]
    public void A_trace_that_cannot_be_written_is_thrown_unless_the_context_takes_the_failure()
    {
        var question = Loop with { TraceFile = scratch.Write("file", "") + "/trace.json" };
        List<string> failures = [];

        Assert.Throws<InputException>(() => question.Ask());
        Assert.Null(question.Ask(new() { WriteFailed = failures.Add }).TraceFile);
        Assert.Contains("cannot write", Assert.Single(failures));
    }

    [Fact]
    public void A_table_of_readings_has_a_trace_for_each_violation()
    {
        var question = new ReadingsQuestion(ProtocolPreset.Find(Presets.All, "adara"))
        {
            Vary = ["expiry=delete,invalidate"],
            Scenario = AdaraLoop.Trace.Scenario,
        };

        Assert.Equal(
            [("expiry=delete", Outcome.Violated, true), ("expiry=invalidate", Outcome.Holds, false)],
            question.Ask().Readings.Select(reading => (reading.Settings[0], reading.Outcome, reading.Trace is not null))
        );
    }
}
