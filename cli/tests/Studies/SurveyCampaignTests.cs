using System.Diagnostics;

namespace Manet.Cli.Tests.Studies;

public sealed class SurveyCampaignTests : IDisposable
{
    private const string Survey = "check adara --all-topologies 4 --order inbox --property discovery --threads 1";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_killed_survey_checks_only_what_is_missing_and_ends_as_one_without_a_folder()
    {
        string[] launch = WorkerCommand.Self();
        using (
            var survey = Process.Start(launch[0], [.. launch[1..], .. Survey.Split(' '), "--campaign", scratch["out"]])
        )
        {
            SpinWait.SpinUntil(() => Runs().Length > 1 || survey.HasExited);
            survey.Kill(entireProcessTree: true);
            survey.WaitForExit();
        }

        string first = Runs()[0];
        var written = File.GetLastWriteTimeUtc(first);

        var resumed = InFolder($"{Survey} --json").Exits(1).Json;
        var direct = CommandResult.Manet($"{Survey} --json").Exits(1).Json;

        Assert.All(["summary", "networks", "holding", "failing", "undecided", "failures", "events"], field =>
            Assert.Equal($"{direct[field]}", $"{resumed[field]}")
        );
        Assert.Equal(42, Runs().Length);
        Assert.Equal(written, File.GetLastWriteTimeUtc(first));
        Assert.Equal(1 + 42, File.ReadAllLines(scratch["out/networks.csv"]).Length);
    }

    [Fact]
    public void Nothing_holds_until_every_network_is_checked_with_these_flags()
    {
        const string Small = "check adara-repaired --all-topologies 3 --order inbox --threads 1";

        Assert.Contains("the same command goes on", InFolder($"{Small} --max-time 0").Exits(3).Output);
        Assert.Contains("on all 4 networks", InFolder(Small).Exits(0).Output);
        InFolder($"{Small} --max-time 0").Exits(0);
        InFolder($"{Small} --max-time 0 --changes 1").Exits(3);
        Assert.Contains("limit of 2 states", InFolder($"{Small} --max-states 2").Exits(3).Output);
    }

    [Fact]
    public void A_network_that_reaches_the_limit_of_a_pass_is_searched_again_in_the_next()
    {
        const string Dear = "check adara-repaired --all-topologies 3 --order inbox --losses 1 --no-reduce --threads 1";

        Assert.Contains("on all 4 networks", InFolder(Dear).Exits(0).Output);
        Assert.Equal(4 + 1, Runs().Length);
    }

    [Fact]
    public void Stored_verdicts_do_not_count_once_the_users_assembly_has_changed()
    {
        File.Copy(typeof(Protocols.Presets).Assembly.Location, scratch["own.dll"]);
        string[] launch = WorkerCommand.Self();
        string command = "check adara-repaired --all-topologies 3 --threads 1 --assembly own.dll --campaign out";

        Assert.Equal(0, ExitCodeOf(command));
        Assert.Equal(0, ExitCodeOf($"{command} --max-time 0"));
        File.AppendAllText(scratch["own.dll"], "rebuilt");
        Assert.Equal(3, ExitCodeOf($"{command} --max-time 0"));

        int ExitCodeOf(string line)
        {
            using var process = Process.Start(
                new ProcessStartInfo(launch[0], [.. launch[1..], .. line.Split(' ')])
                {
                    WorkingDirectory = scratch[""],
                    RedirectStandardOutput = true,
                }
            )!;
            process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return process.ExitCode;
        }
    }

    [Theory]
    [InlineData("--links A-B", "--campaign needs --all-topologies")]
    [InlineData("--all-topologies 3 --coverage", "--coverage does not work with --campaign")]
    [InlineData("--all-topologies 3 --tasks 2", "need --slurm")]
    [InlineData("--all-topologies 3 --request A-1:D", "'A-1'")]
    public void Flags_that_do_not_fit_are_refused(string flags, string cause) =>
        InFolder($"check adara {flags}").IsRefused(cause);

    private CommandResult InFolder(string command) => CommandResult.Manet($"{command} --campaign", scratch["out"]);

    private string[] Runs() =>
        Directory.Exists(scratch["out/runs"]) ? Directory.GetFiles(scratch["out/runs"], "*.json") : [];
}
