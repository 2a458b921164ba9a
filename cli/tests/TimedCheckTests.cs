namespace Manet.Cli.Tests;

public class TimedCheckTests
{
    private const string Loop = "check adara --set reverse=overwrite --links A-B,B-C,C-D --request A:D";

    [Fact]
    public void Replay_holds_a_timed_trace_to_its_times()
    {
        using var scratch = new Scratch();
        CommandResult.Manet($"{Loop} --timed --min-delay 5ms --out", scratch["loop.json"]).Exits(ExitCode.Violated);
        Assert.Contains(
            "the simulator kept to the trace's times",
            CommandResult.Manet("replay", scratch["loop.json"]).Exits(ExitCode.Violated).Output
        );

        string slower = scratch.Write(
            "slower.json",
            File.ReadAllText(scratch["loop.json"]).Replace("[\"5ms\", \"40ms\"]", "[\"6ms\", \"40ms\"]")
        );
        Assert.Contains("cannot arrive before", CommandResult.Manet("replay", slower).Exits(ExitCode.Undecided).Output);
    }

    [Theory]
    [InlineData("--horizon 5s", "--horizon needs --timed")]
    [InlineData("--timed --min-delay 2s --max-delay 1s", "delays cannot be from 2s to 1s")]
    [InlineData("--timed --horizon 0", "the horizon must be above 0")]
    [InlineData("--timed --max-delay soon", "--max-delay cannot be 'soon'")]
    public void Wrong_times_are_refused(string flags, string message) =>
        CommandResult.Manet($"{Loop} {flags}").IsRefused(message);
}
