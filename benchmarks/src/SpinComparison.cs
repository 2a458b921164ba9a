using System.CommandLine;
using System.Globalization;
using System.Text.RegularExpressions;

namespace Manet.Benchmarks;

/// <summary>
/// The checker beside SPIN, on the same model of ADARA and to the same verdict. Our start-up counts; SPIN's compilation
/// does not.
/// </summary>
internal static partial class SpinComparison
{
    /// <summary>The reading of ADARA that the Promela model has.</summary>
    public static readonly string[] Reading =
    [
        "hello=monotone",
        "broken=bump",
        "expiry=invalidate",
        "retry=newer",
        "duplicate=drop",
        "relay=own",
    ];

    /// <summary>The arguments of <c>manet</c> that check the Promela model's network and reading.</summary>
    public static string[] Check(int changes, int losses) =>
        [
            .. "check adara --links A-B,B-C,C-D --request A:D --request B:D".Split(' '),
            .. $"--changes {changes} --losses {losses}".Split(' '),
            .. Reading.SelectMany(setting => new[] { "--set", setting }),
        ];

    public static Command Command()
    {
        var peers = new Argument<DirectoryInfo>("peers")
        {
            Description = "The folder with run-spin and adara.pml.",
            DefaultValueFactory = _ => new(Clone.Peers),
        }.AcceptExistingOnly();
        var tool = Clone.ToolOption();
        var runs = new Option<int>("--runs")
        {
            Description = "Our figures are of the median of this many runs.",
            DefaultValueFactory = _ => 3,
        };
        var large = new Option<bool>("--large")
        {
            Description = "Also check two link changes, which SPIN cannot finish in 16 GB.",
        };
        var command = new Command("spin", "Compare the exhaustive checker with SPIN.") { peers, tool, runs, large };
        command.SetAction(parsed =>
            Compare(
                parsed.GetRequiredValue(peers),
                parsed.GetRequiredValue(tool),
                parsed.GetValue(runs),
                parsed.GetValue(large)
            )
        );
        return command;
    }

    private static void Compare(DirectoryInfo peers, string tool, int runs, bool large)
    {
        InputException.ThrowIfOutside("--runs", runs, 1, 99);
        var (spin, spinStates) = RunSpin(Path.Combine(peers.FullName, "run-spin"), changes: 1, losses: 4);
        Console.WriteLine($"{Environment.ProcessorCount} cores\n");
        Table.Header(
            "changes",
            "losses",
            "checker",
            "states",
            "wall s",
            "CPU s",
            "peak MB",
            "bytes a state",
            "times as fast as SPIN",
            "share of SPIN's memory"
        );
        Print(1, 4, "SPIN", spinStates, spin, spin);

        // SPIN has a state of its own, before the links are set up.
        if (Row(1, 4, runs, spin, "--no-reduce") + 1 != spinStates)
        {
            throw new InputException("the two checkers count different states, so their models differ");
        }

        Row(1, 4, runs, spin, "--no-reduce", "--threads", "1");
        Row(1, 4, runs, spin);
        Row(1, 0, runs, null, "--no-reduce");
        if (large)
        {
            Row(2, 0, 1, null);
        }

        long Row(int changes, int losses, int repeats, Measured? peer, params string[] flags)
        {
            string[] arguments = [.. Check(changes, losses), "--json", .. flags];
            var ours = Measured.Median(repeats, () => Measured.Run(tool, arguments));
            long states = (long)ours.Json["states"]!;
            Print(changes, losses, string.Join(' ', ["manet", .. flags]), states, ours, peer);
            return states;
        }
    }

    /// <summary>The script times SPIN's verifier itself, so that its compilation is left out.</summary>
    private static (Measured Run, long States) RunSpin(string script, int changes, int losses)
    {
        string output = Measured.Run(script, $"{changes}", $"{losses}").Output;
        var found = SpinReport().Match(output);
        if (!found.Success)
        {
            throw new InputException($"SPIN did not verify the model:\n{output}");
        }

        var run = new Measured(output, Figure("wall"), Figure("user") + Figure("system"), (long)Figure("peak") * 1024);
        return (run, (long)Figure("states"));

        double Figure(string name) => double.Parse(found.Groups[name].Value, CultureInfo.InvariantCulture);
    }

    private static void Print(int changes, int losses, string checker, long states, Measured run, Measured? peer) =>
        Table.Row(
            $"{changes}",
            $"{losses}",
            checker,
            $"{states:N0}",
            $"{run.WallSeconds:0.00}",
            $"{run.CpuSeconds:0.00}",
            $"{run.PeakMegabytes:N0}",
            $"{run.PeakBytes / states}",
            $"{peer?.WallSeconds / run.WallSeconds:0.0}",
            $"{run.PeakMegabytes / peer?.PeakMegabytes:0.0%}"
        );

    [GeneratedRegex(
        @"\A[^\n]*errors: 0\s+(?<states>\S+) states, stored\s+"
            + @"wall_s=(?<wall>\S+) user_s=(?<user>\S+) sys_s=(?<system>\S+) peak_kb=(?<peak>\d+)"
    )]
    private static partial Regex SpinReport();
}
