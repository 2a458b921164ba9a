using System.CommandLine;
using System.Text.Json.Nodes;

namespace Manet.Benchmarks;

/// <summary>The CPU time of whole commands, beside that of the released commit.</summary>
internal static class ReleaseComparison
{
    private const string Traffic = "--flows 25 --hotspot 0.5 --rate 15 --on 1 --off 1 --duration 300";
    private const string TwoRequests = "--request A:D --request B:D --order inbox";
    private const string OneChange = $"{TwoRequests} --changes 1";
    private const string Dense = "A-B,A-x,A-y,A-z,B-x,B-y,B-z,D-x,D-y";

    private const string LargeNetwork =
        "--radio ns2 --max-speed 10 --pause 30 --flows 20 --nodes 500 --area 3500x3500 --duration 60";

    private static readonly Workload[] Workloads =
    [
        new("check", "states", SpinComparison.Check(changes: 1, losses: 4)),
        new("moving-adara", "states", $"check adara-repaired --links A-B,B-C,C-D,D-A,A-C {OneChange}".Split(' ')),
        new("moving-aodv", "states", $"check aodv --links A-B,B-C,C-D,D-E,E-A,B-E {OneChange}".Split(' ')),
        new("dense", "states", $"check adara-repaired --links {Dense} {TwoRequests} --property discovery".Split(' ')),
        new(
            "timed",
            "states",
            "check adara-repaired --timed --links A-B,B-D --request A:D --request B:D --changes 1".Split(' ')
        ),
        new("check-full", "states", [.. SpinComparison.Check(changes: 1, losses: 4), "--no-reduce"]),
        new(
            "explore",
            "steps",
            "explore adara-repaired --links A-B,B-C,C-D --request A:D --changes 1 --iterations 2000".Split(' ')
        ),
        new("fuzz", "steps", "fuzz adara-repaired --runs 500".Split(' ')),
        new("aodv-ns2", "frames", $"simulate aodv-ns2 --radio ns2 {Traffic}".Split(' ')),
        new("aodv-ns3", "frames", $"simulate aodv-ns3 --radio ns3 {Traffic}".Split(' ')),
        new("olsr", "frames", $"simulate olsr --radio ns3 {Traffic}".Split(' ')),
        new("olsr-500", "frames", $"simulate olsr {LargeNetwork}".Split(' ')) { IsLong = true },
        new("dsdv-500", "frames", $"simulate dsdv {LargeNetwork}".Split(' ')) { IsLong = true },
        new("dsr-500", "frames", $"simulate dsr {LargeNetwork}".Split(' ')) { IsLong = true },
        new("html", "sent", [.. "simulate aodv --nodes 30 --html".Split(' '), Clone.PathOf("artifacts/run.html")]),
    ];

    public static Command Command()
    {
        var names = new Argument<string[]>("workloads") { Description = "Default: all but those on 500 nodes." };
        names.AcceptOnlyFromAmong([.. Workloads.Select(workload => workload.Name)]);
        var released = new Option<DirectoryInfo>("--released")
        {
            Description = "A folder with the other build of manet. Default: build the released commit in artifacts/.",
        }.AcceptExistingOnly();
        var runs = new Option<int>("--runs")
        {
            Description = "Each time is the median of this many runs.",
            DefaultValueFactory = _ => 3,
        };
        var tool = Clone.ToolOption();
        var command = new Command("released", "Compare CPU times with the released commit's.")
        {
            names,
            released,
            runs,
            tool,
        };
        command.SetAction(parsed =>
        {
            InputException.ThrowIfOutside("--runs", parsed.GetValue(runs), 1, 99);
            string[] chosen = parsed.GetValue(names) ?? [];
            string folder = parsed.GetValue(released)?.FullName ?? BuildReleased();
            Directory.CreateDirectory(Clone.PathOf("artifacts"));
            Table.Header("workload", "work", "CPU s", "peak MB", "CPU time, over the release's");
            foreach (
                var workload in Workloads.Where(each => chosen.Length == 0 ? !each.IsLong : chosen.Contains(each.Name))
            )
            {
                Compare(workload, parsed.GetRequiredValue(tool), Path.Combine(folder, "manet"), parsed.GetValue(runs));
            }
        });
        return command;
    }

    private static string BuildReleased() => Measured.Run(Clone.PathOf(".ci/released"), "Release").Output.Trim();

    private static void Compare(Workload workload, string tool, string releasedTool, int runs)
    {
        // The two take turns, so that a change in the machine's load falls on both.
        List<Measured> todays = [];
        List<Measured> releases = [];
        for (int run = 0; run < runs; run++)
        {
            todays.Add(workload.RunOn(tool));
            releases.Add(workload.RunOn(releasedTool));
        }

        var today = Median(todays);
        var release = Median(releases);
        Table.Row(
            workload.Name,
            $"{workload.WorkOf(today.Json):N0} / {workload.WorkOf(release.Json):N0} {workload.Unit}",
            $"{today.CpuSeconds:0.00} / {release.CpuSeconds:0.00}",
            $"{today.PeakMegabytes:N0} / {release.PeakMegabytes:N0}",
            $"{today.CpuSeconds / release.CpuSeconds:0.00}"
        );
    }

    private static Measured Median(List<Measured> runs) =>
        runs.OrderBy(run => run.CpuSeconds).ElementAt(runs.Count / 2);

    /// <param name="Unit">The field of the output that shows whether both builds did the same work.</param>
    private sealed record Workload(string Name, string Unit, string[] Arguments)
    {
        /// <summary>Whether it takes minutes, and so runs only when it is named.</summary>
        public bool IsLong { get; init; }

        public Measured RunOn(string tool) => Measured.Run(tool, [.. Arguments, "--threads", "1", "--json"]);

        public long WorkOf(JsonNode output) =>
            (long?)output[Unit] ?? throw new InputException($"the output of '{Name}' has no '{Unit}'");
    }
}
