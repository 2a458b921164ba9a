namespace Manet.Cli.Tests;

public sealed class ProveTests : IDisposable
{
    private readonly Scratch scratch = new();

    [Fact]
    public void A_violation_is_saved_beside_the_obligations_and_replays()
    {
        string folder = scratch["proof"];

        CommandResult.Manet("prove adara --out", folder).Exits(1);

        Assert.True(File.Exists(Path.Combine(folder, "expire.smt2")));
        CommandResult.Manet("replay", Path.Combine(folder, "trace.json")).Exits(1);
    }

    [Theory]
    [InlineData("prove dsdv", "by-construction")]
    [InlineData("prove aodv --set hold-down=15s", "timers-sampled")]
    public void A_proof_says_in_its_JSON_how_the_code_was_held_to_the_rules(string command, string method)
    {
        var conformance = CommandResult.Manet(command, "--json").Exits(0).Json["conformance"]!;

        Assert.Equal(method, (string?)conformance["method"]);
        Assert.Equal(method == "by-construction", (long?)conformance["steps"] == 0);
    }

    [Theory]
    [InlineData("prove dsr", "dsr has no proof")]
    [InlineData("prove adara-repaired --property recovery", "only loop-free, and discovery on demand, have proofs")]
    public void What_has_no_proof_is_undecided(string command, string reason) =>
        Assert.Contains(reason, CommandResult.Manet(command).Exits(3).Output);

    [Theory]
    [InlineData("prove aodv --max-outage soon", "--max-outage")]
    [InlineData("prove adara-repaired --set hold-down=-1", "hold-down")]
    public void A_bad_time_is_refused(string command, string part) => CommandResult.Manet(command).IsRefused(part);

    public void Dispose() => scratch.Dispose();
}
