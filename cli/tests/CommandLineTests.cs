namespace Manet.Cli.Tests;

public sealed class CommandLineTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_violation_is_told_event_by_event_and_ends_with_the_loop_and_its_command()
    {
        string[] lines = CommandResult
            .Manet($"check adara {Samples.LoopNetwork} --out", scratch["loop.json"])
            .Exits(1)
            .Output.TrimEnd()
            .Split('\n');

        Assert.Equal(9, lines.Count(line => line.Length > 3 && char.IsDigit(line[2])));
        Assert.Contains(lines, line => line.EndsWith("B's route timer for D runs out", StringComparison.Ordinal));
        Assert.Equal(
            [
                "         B's route D: via A, 3 hops, seq 1",
                "",
                "routing loop for destination D: A -> B -> A",
                "",
                $"replay it with: manet replay {scratch["loop.json"]}",
            ],
            lines[^5..]
        );
    }

    [Fact]
    public void A_loops_trace_points_to_the_step_that_made_an_entry_worse() =>
        Assert.Matches(
            @"B's route timer for D runs out\n.*\n +\^ here B's entry for D gets worse",
            CommandResult.Manet($"check adara {Samples.LoopNetwork}").Exits(1).Output
        );

    [Theory]
    [InlineData("check adara " + Samples.LoopNetwork)]
    [InlineData("check adara --links S-x,x-y,D --request S:D --retries 1 --property terminates")]
    [InlineData("explore adara --links D-S,S-x,x-A --request S:D --request A:D --property discovery --order any")]
    [InlineData("fuzz adara --set expiry=invalidate --property discovery")]
    public void Every_engines_trace_replays_to_the_same_finding(string command)
    {
        var found = CommandResult.Manet($"{command} --json --out", scratch["trace.json"]).Exits(1).Json;
        var replayed = CommandResult.Manet("replay --json", scratch["trace.json"]).Exits(1).Json;

        Assert.All(["verdict", "property", "summary", "events", "nodes"], field =>
            Assert.Equal(found[field]!.ToString(), replayed[field]!.ToString())
        );
        Assert.Equal(
            File.ReadAllText(scratch["trace.json"]),
            Trace.FromJson(File.ReadAllText(scratch["trace.json"])).ToJson()
        );
    }

    [Theory]
    [InlineData("check adara --links A-B,B-D --request A:D", "holds", 0)]
    [InlineData("explore adara --links A-B,B-D --request A:D --iterations 4", "passed", 0)]
    [InlineData("check adara " + Samples.LoopNetwork + " --max-states 10", "undecided", 3)]
    [InlineData("explore adara " + Samples.LoopNetwork + " --max-steps 2 --iterations 4", "undecided", 3)]
    [InlineData("check adara --links A-B", "undecided", 3)]
    public void The_exit_code_follows_the_verdict(string command, string verdict, int code) =>
        Assert.Equal(verdict, (string?)CommandResult.Manet(command + " --json").Exits(code).Json["verdict"]);

    [Theory]
    [InlineData("chek", "did you mean 'check'")]
    [InlineData("--json", "start with a command")]
    [InlineData("check", "check needs a protocol")]
    [InlineData("check adara", "needs a network")]
    [InlineData("check adarra --links A-B", "did you mean 'adara'")]
    [InlineData("check adara --link A-B", "did you mean '--links'")]
    [InlineData("check adara --links --json", "--json")]
    [InlineData("check adara --links A-B --links A-C", "--links")]
    [InlineData("check adara --links A-B --set expiri=delete", "did you mean 'expiry'")]
    [InlineData("check adara --links A-B --set expiry=delet", "did you mean 'delete'")]
    [InlineData("check adara --links A-B --property loopfree", "did you mean 'loop-free'")]
    [InlineData("check adara --links Ann-Bob --request Ann:Rob", "did you mean 'Bob'")]
    [InlineData("check adara --links A-B --order lnk", "did you mean 'link'")]
    [InlineData("check adara --links A-B --losses -1", "--losses cannot be '-1'")]
    [InlineData("check adara --links A-B --max-states 1e99", "--max-states cannot be")]
    [InlineData("check adara --links A-B --topology x", "not both")]
    [InlineData("check adara --topology missing.dot", "cannot read missing.dot: no such file")]
    [InlineData("replay .", "it is a folder")]
    [InlineData("list --assembly missing.dll", "no such file")]
    public void Bad_input_names_its_cause(string command, string cause) =>
        CommandResult.Manet(command).IsRefused(cause);

    [Fact]
    public void Every_command_has_help() =>
        Assert.All(App.Commands.Where(command => !command.IsHidden), command =>
            Assert.Contains(command.Summary, CommandResult.Manet($"{command.Name} --help").Exits(0).Output)
        );

    [Fact]
    public void List_shows_protocols_options_and_properties()
    {
        Assert.All(["adara-repaired", "delete|invalidate", "loop-free"], part =>
            Assert.Contains(part, CommandResult.Manet("list").Exits(0).Output)
        );
        Assert.Contains("expiry=invalidate", CommandResult.Manet("list adara-repaired").Output);
        Assert.Equal("adara", (string?)CommandResult.Manet("list --json").Json["protocols"]![0]!["name"]);
    }

    [Fact]
    public void A_scenario_file_or_a_trace_gives_the_network_and_flags_override_it()
    {
        foreach (
            string file in new[]
            {
                scratch.Write("line.yaml", Samples.Scenario),
                scratch.Write("loop.json", AdaraLoop.Trace.ToJson()),
            }
        )
        {
            Assert.Equal(9, (int?)CommandResult.Manet("check adara --json", file).Exits(1).Json["events"]);
            CommandResult.Manet("check adara --expiries 0 --scenario", file).Exits(0);
            CommandResult.Manet("check adara --links A-D,B", file).Exits(0);
        }
    }

    [Fact]
    public void A_changed_protocol_is_told_where_it_leaves_a_kept_trace()
    {
        string trace = scratch.Write("loop.json", AdaraLoop.Trace.ToJson());

        Assert.Contains(
            "all 9 events happen, and loop-free is not violated",
            CommandResult.Manet("replay --set expiry=invalidate", trace).Exits(0).Output
        );
        Assert.Matches(
            @"no longer follows the trace at event \d: the trace has RREP\(.* but the protocol now sends RREQ\(",
            CommandResult.Manet("replay --set aggregate=off", trace).Exits(3).Output
        );
    }

    [Theory]
    [InlineData("\"version\": 1", "\"version\": 3", ":3: this file is of version 3")]
    [InlineData("\"timer\", \"node\": \"B\"", "\"timer\", \"node\": \"b\"", "unknown node 'b'; did you mean 'B'")]
    [InlineData("\"adara\"", "\"mine\"", "add --assembly")]
    [InlineData("  ]\n}", "", "the file is cut off")]
    public void A_damaged_trace_is_refused(string sound, string damaged, string cause) =>
        CommandResult
            .Manet("replay", scratch.Write("loop.json", AdaraLoop.Trace.ToJson().Replace(sound, damaged)))
            .IsRefused("loop.json", cause);

    [Fact]
    public void A_result_is_still_shown_if_its_trace_cannot_be_saved()
    {
        var result = CommandResult
            .Manet($"check adara {Samples.LoopNetwork} --out", Path.Combine(scratch.Write("file", ""), "loop.json"))
            .Exits(2);

        Assert.Contains("routing loop", result.Output);
        Assert.Contains("cannot write", result.Error);
    }

    [Fact]
    public void A_write_that_fails_leaves_the_old_file_and_nothing_else()
    {
        string path = scratch.Write("kept.txt", "old");

        Assert.Throws<OperationCanceledException>(() => Files.Write(path, stream =>
            {
                stream.WriteByte(1);
                throw new OperationCanceledException();
            }));
        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(scratch[""]))));
    }

    [Theory]
    [InlineData("verify")]
    [InlineData("check adara --links A-B,B-C,C-D --request A:D --request B:D --changes 2")]
    [InlineData("fuzz adara-repaired")]
    public void An_interrupted_run_is_undecided(string command) =>
        Assert.Equal(
            ExitCode.Undecided,
            App.Run(
                command.Split(' '),
                new Terminal(TextWriter.Null, TextWriter.Null, new CancellationToken(canceled: true))
            )
        );

    [Fact]
    public void A_warning_goes_to_stderr_once()
    {
        using StringWriter error = new() { NewLine = "\n" };
        var terminal = new Terminal(TextWriter.Null, error, default);

        terminal.Warn("a link is given twice");
        terminal.Warn("a link is given twice");

        Assert.Equal("manet: warning: a link is given twice\n", error.ToString());
    }
}
