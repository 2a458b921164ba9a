namespace Manet.Cli.Tests;

public class ReadingsTests
{
    private const string Line = "--links A-B,B-D --request A:D --request B:D";

    private static string[] Words(string text) =>
        [.. text.Split('\n').Select(line => string.Join(' ', line.Split(' ', StringSplitOptions.RemoveEmptyEntries)))];

    [Fact]
    public void Combinations_with_one_verdict_share_a_row() =>
        Assert.Equal(
            [
                "aodv, loop-free, 12 combinations: 3 holds, 9 violated",
                "",
                "verdict count broken expiry jitter",
                "holds 3 bump invalidate any",
                "violated 3 bump lapse any",
                "violated 6 keep any any",
                "",
            ],
            Words(
                CommandResult
                    .Manet($"readings aodv {Line} --expiries 1 --vary broken --vary expiry --vary jitter=0,1ms,0.002")
                    .Exits(0)
                    .Output
            )
        );

    [Fact]
    public void Each_verdict_is_the_one_that_check_gives_and_each_trace_replays_under_its_combination()
    {
        using var scratch = new Scratch();
        string network = $"{Line} --expiries 1";
        var table = CommandResult
            .Manet($"readings adara {network} --vary expiry --vary broken --vary relay --json --out", scratch["traces"])
            .Exits(0)
            .Json;

        Assert.Equal(12, (int)table["combinations"]!);
        Assert.All(table["readings"]!.AsArray(), reading =>
        {
            string settings = string.Concat(reading!["settings"]!.AsArray().Select(setting => $" --set {setting}"));
            Assert.Equal(
                (string?)CommandResult.Manet($"check adara {network}{settings} --json").Json["verdict"],
                (string?)reading["verdict"]
            );
            Assert.Equal(
                (string?)reading["verdict"] == "violated",
                reading["trace_file"] is { } file
                    && CommandResult.Manet("replay --json", (string)file!).Json["events"] is not null
            );
        });
        Assert.InRange((int)table["violated"]!, 1, 11);
    }

    [Fact]
    public void Without_a_network_it_proves_and_the_threads_change_nothing()
    {
        string command = "readings aodv --vary expiry --vary self-routes --threads";
        string output = CommandResult.Manet(command, "1").Exits(0).Output;

        Assert.Equal(["proved 2 invalidate any", "violated 2 lapse any"], Words(output)[3..5]);
        Assert.Equal(output, CommandResult.Manet(command, "3").Output);
    }

    [Fact]
    public void The_table_is_still_shown_if_its_traces_cannot_be_saved()
    {
        using var scratch = new Scratch();

        var result = CommandResult
            .Manet($"readings adara {Line} --expiries 1 --vary expiry --out", scratch.Write("file", ""))
            .Exits(2);

        Assert.Contains("1 violated", result.Output);
        Assert.Contains("cannot write", result.Error);
    }

    [Fact]
    public void A_search_that_is_cut_is_undecided() =>
        Assert.Equal(
            2,
            (int)
                CommandResult.Manet($"readings aodv {Line} --vary gratuitous --max-states 5 --json").Exits(0).Json[
                    "undecided"
                ]!
        );

    [Theory]
    [InlineData("aodv --vary colour", "colour")]
    [InlineData("aodv --vary expiry=never", "never")]
    [InlineData("aodv --vary expiry=", "expiry")]
    [InlineData("aodv --vary locality", "which values of locality")]
    [InlineData("aodv --vary expiry --vary EXPIRY", "twice")]
    [InlineData("aodv --property discovery", "needs a network")]
    [InlineData("olsr", "--vary")]
    [InlineData(
        "aodv --vary error --vary errors --vary previous-hop --vary search --vary local-repair --vary hellos "
            + "--vary refresh --vary reply-ack --vary own-number",
        "limit is 100,000"
    )]
    public void Bad_input_is_refused(string arguments, string complaint) =>
        CommandResult.Manet($"readings {arguments}").IsRefused(complaint);
}
