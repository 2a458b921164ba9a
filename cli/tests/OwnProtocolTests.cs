using Manet.Protocols.Adara;

namespace Manet.Cli.Tests;

/// <summary>This assembly stands for a user's.</summary>
public class OwnProtocolTests
{
    private static readonly string[] Assembly = ["--assembly", typeof(OwnProtocolTests).Assembly.Location];

    public static ProtocolPreset Preset { get; } =
        ProtocolPreset.Of("my-adara", "mine", AdaraPresets.Published, options => new AdaraProtocol(options));

    [Fact]
    public void A_preset_is_listed_checked_and_replayed()
    {
        using var scratch = new Scratch();

        Assert.Contains("my-adara", CommandResult.Manet("list", Assembly).Exits(0).Output);
        CommandResult.Manet($"check my-adara {Samples.LoopNetwork} --set expiry=invalidate", Assembly).Exits(0);
        Assert.EndsWith(
            Assembly[1] + "\n",
            CommandResult
                .Manet($"check my-adara {Samples.LoopNetwork}", [.. Assembly, "--out", scratch["loop.json"]])
                .Exits(1)
                .Output
        );
        CommandResult.Manet("replay", [scratch["loop.json"], .. Assembly]).Exits(1);
    }

    [Fact]
    public void A_subclass_changes_one_rule()
    {
        const string network = "--links D-S,S-x,x-A --request S:D --request A:D --property discovery";

        CommandResult.Manet($"check adara {network}").Exits(1);
        CommandResult.Manet($"check never-aggregates {network}", Assembly).Exits(0);
    }

    [Fact]
    public void A_file_with_no_protocol_is_refused()
    {
        using var scratch = new Scratch();

        CommandResult.Manet("list --assembly", scratch.Write("text.dll", "text")).IsRefused("is not a .NET assembly");
        CommandResult.Manet("list --assembly", typeof(Assert).Assembly.Location).IsRefused("has no protocol");
    }

    [Theory]
    [InlineData("counts-in-a-field", "is not pure: its step for discover gave different states")]
    [InlineData("changes-its-state", "is not pure: its step for discover changed the state that it was given")]
    [InlineData("holds-a-list", "are not equal by content: Memory.Extra is of the type List")]
    [InlineData(
        "sends-an-array",
        "the messages of protocol 'sends-an-array' are not equal by content: Letter.Content is of the type Int32[]"
    )]
    [InlineData("makes-timer-kinds", "keep each TimerKind in a static field")]
    public void A_protocol_that_breaks_the_contract_is_told_how(string protocol, string how) =>
        Assert.All(["check", "explore"], engine =>
            CommandResult.Manet($"{engine} {protocol} --links A-B --request A:B", Assembly).IsRefused(how)
        );

    [Fact]
    public void The_simulator_and_the_fuzzer_notice_too() =>
        Assert.All(["simulate holds-a-list --nodes 5 --flows 1", "fuzz holds-a-list"], command =>
            CommandResult.Manet(command, Assembly).IsRefused("not equal by content")
        );

    [Fact]
    public void A_protocols_own_exception_is_an_internal_error_with_its_place() =>
        Assert.Contains(
            "HasABug.OnRouteWanted",
            CommandResult.Manet("check has-a-bug --links A-B --request A:B", Assembly).Exits(4).Error
        );

    [Fact]
    public void An_unexpected_verdict_tells_a_test_runner_the_whole_trace()
    {
        var verdict = AdaraLoop.Trace.RunOn(Preset.Create());

        Assert.Same(verdict, verdict.Expect(Outcome.Violated));
        Assert.Contains(
            "B's route timer for D runs out",
            Assert.Throws<UnexpectedVerdictException>(() => verdict.Expect(Outcome.Holds)).Message
        );
    }
}
