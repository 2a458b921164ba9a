namespace Manet.Cli.Tests;

public sealed class ChangeFlagTests : IDisposable
{
    private const string Line = "adara --set broken=infinite --links A-B,B-D --request A:D --request B:D";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("check", "--changes any", 1)]
    [InlineData("check", "--changes 1 --changing A-D,D-B", 1)]
    [InlineData("check", "--changes 1 --changing A-D", 0)]
    [InlineData("explore", "--changes any --changing B-D", 1)]
    [InlineData("explore", "--changes 2 --changing A-D --breaks-only --iterations 50", 0)]
    public void Only_what_the_flags_allow_changes(string engine, string flags, int exitCode) =>
        CommandResult.Manet($"{engine} {Line} {flags} --threads 1").Exits(exitCode);

    [Fact]
    public void Sampled_runs_with_any_changes_come_to_an_end() =>
        CommandResult
            .Manet("explore adara-repaired --links A-B,B-D --request A:D --changes any --iterations 50")
            .Exits(0);

    [Fact]
    public void The_limits_pass_from_a_scenario_to_its_trace_and_on_to_another_search()
    {
        string scenario = scratch.Write(
            "moving.yaml",
            "version: 1\nlinks: A-B,B-D\nrequests: [A:D, B:D]\nchanges: any\nchanging: [B-D]\nbreaks-only: true\n"
        );

        CommandResult.Manet("check adara --set broken=infinite", scenario, "--out", scratch["one.json"]).Exits(1);
        CommandResult.Manet("replay", scratch["one.json"]).Exits(1);
        CommandResult
            .Manet("check adara --set broken=infinite", scratch["one.json"], "--out", scratch["two.json"])
            .Exits(1);

        Assert.Contains("\"changes\": \"any\"", File.ReadAllText(scratch["one.json"]));
        Assert.Equal(File.ReadAllText(scratch["one.json"]), File.ReadAllText(scratch["two.json"]));
    }

    [Theory]
    [InlineData("--changing A-B", "give --changes")]
    [InlineData("--breaks-only", "give --changes")]
    [InlineData("--changes 1 --changing A", "a link such as A-B")]
    [InlineData("--changes 1 --changing A-A", "no link to itself")]
    [InlineData("--changes 1 --changing A-Q", "'Q'")]
    [InlineData("--losses any", "--losses cannot be 'any'")]
    public void Limits_that_mean_nothing_are_refused(string flags, string cause) =>
        CommandResult.Manet($"check {Line} {flags}").IsRefused(cause);
}
