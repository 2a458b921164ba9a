namespace Manet.Cli.Tests;

public class SimulatedPropertyTests
{
    private const string Line = "--links A-B,B-C --flow A:C --duration 20";

    private static readonly string[] Assembly = ["--assembly", typeof(SimulatedPropertyTests).Assembly.Location];

    [Theory]
    [InlineData("aodv", "loop-free", 0)]
    [InlineData("aodv", "delivery", 0)]
    [InlineData("aodv", "source-informed", 3)]
    [InlineData("olsr", "shortest-routes", 0)]
    [InlineData("aodv --radio ns2", "loop-free", 0)]
    [InlineData("looks-up-the-source --radio ns2", "loop-free", 1)]
    public void A_simulation_is_held_to_a_property(string protocol, string property, int exitCode) =>
        CommandResult.Manet($"simulate {protocol} {Line} --property {property}", Assembly).Exits(exitCode);

    [Fact]
    public void Its_violation_replays()
    {
        using var scratch = new Scratch();

        CommandResult
            .Manet(
                $"simulate looks-up-the-source {Line} --property loop-free",
                [.. Assembly, "--out", scratch["loop.json"]]
            )
            .Exits(1);
        CommandResult.Manet("replay", [scratch["loop.json"], .. Assembly]).Exits(1);
    }

    [Fact]
    public void What_one_run_cannot_judge_is_refused()
    {
        CommandResult.Manet($"simulate aodv {Line} --property terminates").IsRefused("use check, explore or fuzz");
        CommandResult
            .Manet($"simulate aodv {Line} --property delivery --radio ns2")
            .IsRefused("only on the ideal radio");
    }

    [Fact]
    public void It_says_which_page_it_wrote()
    {
        using var scratch = new Scratch();

        Assert.Contains(
            $"wrote {scratch["run.html"]}",
            CommandResult.Manet($"simulate aodv {Line} --html", scratch["run.html"]).Output
        );
    }
}
