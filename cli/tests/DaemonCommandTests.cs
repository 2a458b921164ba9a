using System.Diagnostics;
using Manet.Daemons.Tests;

namespace Manet.Cli.Tests;

public sealed class DaemonCommandTests : IDisposable
{
    private static readonly string Program = Path.Combine(AppContext.BaseDirectory, "manet.dll");

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("simulate aodv --daemon bird", "no protocol")]
    [InlineData("fuzz --daemon brid", "bird")]
    [InlineData("fuzz --daemon bird --property terminates", "keeps-rules")]
    [InlineData("fuzz --daemon bird --within 5", "--property recovery")]
    [InlineData("fuzz aodv --within 5", "--within needs --daemon")]
    [InlineData("fuzz --daemon bird --overtaking", "cannot be used with daemons")]
    [InlineData("simulate --daemon bird --nodes 1001", "1000")]
    public void Flags_that_do_not_fit_are_refused(string command, string message) =>
        CommandResult.Manet(command).IsRefused(message);

    [Theory]
    [InlineData("name: mine", ":1: 'programs' is missing")]
    [InlineData("base: bird\nfiles: {../bird.conf: x}", ":2: \"../bird.conf\" must be a path within")]
    [InlineData("base: bird\nfiles: {/etc/bird.conf: x}", ":2: \"/etc/bird.conf\" must be a path within")]
    [InlineData("base: bird\nfiles: {bird.conf: '${adress}'}", "address")]
    [InlineData("base: bird\naddresses: 10.0.0.0", ":2: '10.0.0.0' is not a prefix")]
    [InlineData("programs:\n  - command: bird -f", ":2: 'command' takes a list")]
    [InlineData("programs:\n  - command: []", ":2: 'command' has an empty list")]
    [InlineData("version: 2\nbase: bird", "update manet")]
    public void A_wrong_description_is_refused_with_its_line(string text, string message) =>
        CommandResult.Manet("fuzz --daemon", scratch.Write("mine.yaml", text)).IsRefused("mine.yaml", message);

    [Fact]
    public void A_missing_daemon_is_no_pass() =>
        CommandResult
            .Manet("fuzz --daemon", scratch.Write("mine.yaml", "programs: [{command: [./absent]}]"))
            .IsRefused(OperatingSystem.IsLinux() ? scratch["absent"] : "only on Linux");

    [DaemonFact]
    public void A_static_program_is_refused()
    {
        string source = scratch.Write("still.c", "void _start(void) { for (;;) {} }");
        Process.Start("cc", ["-static", "-nostdlib", "-o", scratch["still"], source]).WaitForExit();
        CommandResult
            .Manet("fuzz --daemon", scratch.Write("mine.yaml", "programs: [{command: [./still]}]"))
            .IsRefused("statically linked");
    }

    [DaemonFact]
    public void A_found_trace_replays_to_the_same_bytes_in_a_new_process_and_is_drawn()
    {
        CommandResult
            .Manet("fuzz --daemon babeld --property keeps-rules --reboots 1 --out", scratch["found.json"])
            .Exits(1);
        using var replay = Start(
            "dotnet",
            Program,
            "replay",
            scratch["found.json"],
            "--out",
            scratch["again.json"],
            "--html",
            scratch["run.html"]
        );
        Assert.Contains("every frame and route change is as when", replay.StandardOutput.ReadToEnd());
        Assert.Equal(File.ReadAllBytes(scratch["found.json"]), File.ReadAllBytes(scratch["again.json"]));
        Assert.Contains("Retraction(all)", File.ReadAllText(scratch["run.html"]));
        CommandResult.Manet("replay --protocol babel", scratch["found.json"]).IsRefused("no protocol");
    }

    [DaemonFact]
    public void A_study_sets_a_daemon_beside_a_protocol()
    {
        scratch.Write("mine.yaml", "base: bird");
        string study = scratch.Write(
            "study.yaml",
            "protocols: [babel, {daemon: babeld}, {name: mine, daemon: mine.yaml}]\nseeds: 1\n"
                + "with: {links: 'A-B,B-C', flow: ['A:C'], duration: 150}\nmetrics: [pdr]"
        );
        CommandResult.Manet("study --threads 1 --out", scratch["results"], study).Exits(0);
        Assert.Equal(
            3,
            File.ReadLines(scratch["results/results.csv"]).Count(line => line.EndsWith(",1", StringComparison.Ordinal))
        );
    }

    [DaemonFact]
    public void A_host_that_forbids_namespaces_is_told_so()
    {
        // The limit is that of a user namespace which the test makes.
        const string Forbid = "echo 0 >/proc/sys/user/max_user_namespaces && exec \"$@\"";
        using var manet = Start(
            "unshare",
            "-Ur",
            "sh",
            "-c",
            Forbid,
            "sh",
            "dotnet",
            Program,
            "fuzz",
            "--daemon",
            "bird"
        );
        Assert.Contains("this host forbids the namespaces", manet.StandardError.ReadToEnd());
        manet.WaitForExit();
        Assert.Equal(ExitCode.BadInput, manet.ExitCode);
    }

    [DaemonTheory]
    [InlineData("INT")]
    [InlineData("KILL")]
    public void Every_process_ends_with_the_run(string signal)
    {
        // This daemon never waits and heeds no signal, so only the end of its namespace can end it.
        string mark = Path.GetRandomFileName();
        string daemon = scratch.Write(
            "mine.yaml",
            $"programs: [{{command: [sh, -c, \"trap '' INT TERM HUP; while :; do :; done\", {mark}]}}]"
        );
        using var manet = Start(
            "env",
            "--default-signal=INT",
            "dotnet",
            Program,
            "simulate",
            "--links",
            "A-B",
            "--daemon",
            daemon
        );
        Assert.True(SpinWait.SpinUntil(() => IsRunning(mark), TimeSpan.FromMinutes(1)));
        Process.Start("sh", ["-c", $"kill -{signal} {manet.Id}"]).WaitForExit();
        manet.WaitForExit();
        Assert.Equal(signal == "INT" ? ExitCode.Of(Outcome.Undecided) : 128 + 9, manet.ExitCode);
        Assert.True(SpinWait.SpinUntil(() => !IsRunning(mark), TimeSpan.FromSeconds(20)));
    }

    private static Process Start(string program, params string[] arguments) =>
        Process.Start(
            new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true }
        )!;

    private static bool IsRunning(string mark)
    {
        Thread.Sleep(100);
        return Directory
            .EnumerateDirectories("/proc")
            .Any(process =>
            {
                try
                {
                    return File.ReadAllText(Path.Combine(process, "cmdline")).Contains(mark, StringComparison.Ordinal);
                }
                catch (Exception gone) when (gone is IOException or UnauthorizedAccessException)
                {
                    return false;
                }
            });
    }
}
