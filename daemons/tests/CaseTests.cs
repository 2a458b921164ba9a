namespace Manet.Daemons.Tests;

public class CaseTests
{
    private static readonly DaemonCases Cases = new(
        Daemon.BuiltIn,
        Duration.Seconds(60),
        DaemonFuzzer.DefaultOptions with
        {
            Reboots = 1,
        }
    );

    [Fact]
    public void Generated_runs_have_every_kind_of_disturbance()
    {
        var events = Enumerable.Range(0, 50).SelectMany(run => Cases.For(run).Events).ToList();
        Assert.Contains(events, happening => happening.Kind == EventKind.LinkDown);
        Assert.Contains(events, happening => happening is { Kind: EventKind.Lose, Disruption.Percent: < 100 });
        Assert.Contains(events, happening => happening.Kind == EventKind.Receive);
        Assert.Contains(events, happening => happening is { Kind: EventKind.Reboot, Disruption.IsClean: true });
        Assert.Contains(events, happening => happening is { Kind: EventKind.Reboot, Disruption.IsClean: false });
    }

    [Fact]
    public void A_case_and_each_smaller_one_come_back_whole_from_a_trace()
    {
        var generated = Enumerable.Range(0, 10).Select(Cases.For);
        foreach (var run in generated.SelectMany(run => DaemonCases.Smaller(run).Take(30).Append(run)))
        {
            var trace = new Trace("daemons", [], new Scenario(run.Topology), "loop-free", run.Events)
            {
                Daemons = new([.. run.Daemons.Select(daemon => daemon.Name)], run.Seed, run.Duration),
            };
            var read = DaemonCase.Of(Trace.FromJson(trace.ToJson()), []);
            Assert.Equal($"{run.Topology}", $"{read.Topology}");
            Assert.Equal(run with { Topology = read.Topology }, read);
        }
    }

    [Fact]
    public void Only_Linux_runs_daemons() =>
        Assert.Contains("only on Linux", Daemon.BuiltIn[0].FindObstacle(isLinux: false));

    [Fact]
    public void A_missing_program_is_named() =>
        Assert.Contains(
            "no-such-daemon, which is not installed",
            new Daemon("mine", [new(["no-such-daemon"])]).FindObstacle(isLinux: true)
        );

    [Fact]
    public void A_missing_compiler_is_named() =>
        Assert.Contains(
            "'no-such-cc'",
            Assert.Throws<InputException>(() => ClockLibrary.Compile("no-such-cc")).Message
        );
}
