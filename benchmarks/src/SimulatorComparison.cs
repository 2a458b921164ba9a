using System.CommandLine;
using System.Text.Json.Nodes;

namespace Manet.Benchmarks;

/// <summary>The simulator beside ns-3 or ns-2, on the same movement and flows and under that peer's settings.</summary>
internal sealed class SimulatorComparison(string peer, string protocol, int seeds, string tool)
{
    public static Command Command()
    {
        var peer = new Argument<string>("peer") { Description = "The simulator to compare with." }.AcceptOnlyFromAmong(
            "ns3",
            "ns2"
        );
        var scenarios = new Argument<DirectoryInfo[]>("scenarios")
        {
            Description = "Folders with movement.ns2 and flows.csv.",
            Arity = ArgumentArity.OneOrMore,
        }.AcceptExistingOnly();
        var peers = new Option<DirectoryInfo>("--peers")
        {
            Description = "The folder with run-ns3 and run-ns2: run the peer, and compare times too.",
        }.AcceptExistingOnly();
        var stored = new Option<FileInfo>("--stored")
        {
            Description = "In place of --peers: the peer's earlier results, as lines of JSON with a 'scenario' field.",
        }.AcceptExistingOnly();
        var protocol = new Option<string>("--protocol")
        {
            Description = "As the peer names it.",
            DefaultValueFactory = _ => "aodv",
        };
        var duration = new Option<double>("--duration")
        {
            Description = "Simulated seconds, with --peers.",
            DefaultValueFactory = _ => 100,
        };
        var seeds = new Option<int>("--seeds")
        {
            Description = "Each figure is the mean of this many seeds.",
            DefaultValueFactory = _ => 3,
        };
        var tool = new Option<string>("--manet")
        {
            Description = "The tool to measure.",
            DefaultValueFactory = _ => Measured.BuiltTool,
        };
        var command = new Command("simulator", "Compare the simulator with ns-3 or ns-2.")
        {
            peer,
            scenarios,
            peers,
            stored,
            protocol,
            duration,
            seeds,
            tool,
        };
        command.SetAction(parsed =>
        {
            InputException.ThrowIfOutside("--seeds", parsed.GetValue(seeds), 1, 999);
            var comparison = new SimulatorComparison(
                parsed.GetRequiredValue(peer),
                parsed.GetRequiredValue(protocol),
                parsed.GetValue(seeds),
                parsed.GetRequiredValue(tool)
            );
            comparison.Print(
                parsed.GetRequiredValue(scenarios),
                (parsed.GetValue(peers), parsed.GetValue(stored)) switch
                {
                    ({ } folder, null) => scenario => comparison.RunPeer(folder, scenario, parsed.GetValue(duration)),
                    (null, { } file) => scenario => comparison.LookUp(file, scenario),
                    _ => throw new InputException("give either --peers or --stored"),
                }
            );
        });
        return command;
    }

    private static string[] Inputs(DirectoryInfo scenario, double duration, int seed) =>
        [
            "--movement",
            Path.Combine(scenario.FullName, "movement.ns2"),
            "--flows",
            Path.Combine(scenario.FullName, "flows.csv"),
            "--duration",
            $"{duration}",
            "--seed",
            $"{seed}",
        ];

    private static double? Mean(IEnumerable<JsonNode> runs, string field) => runs.Average(run => (double?)run[field]);

    private void Print(DirectoryInfo[] scenarios, Func<DirectoryInfo, PeerRuns> peerRuns)
    {
        Console.WriteLine($"{protocol}: manet / {peer}, on {Environment.ProcessorCount} cores\n");
        Console.WriteLine(
            "| scenario | seeds | delivery ratio | control packets | median delay, ms | CPU s | times as fast |"
        );
        Console.WriteLine("| --- | --- | --- | --- | --- | --- | --- |");

        // A preset such as aodv-ns3 has that peer's reading of the protocol.
        string preset = Protocols.Presets.All.Any(known => known.Name == $"{protocol}-{peer}")
            ? $"{protocol}-{peer}"
            : protocol;
        foreach (var scenario in scenarios)
        {
            var (theirs, theirSeconds) = peerRuns(scenario);
            Measured[] runs =
            [
                .. Enumerable
                    .Range(1, seeds)
                    .Select(seed =>
                        Measured.Run(
                            tool,
                            [
                                "simulate",
                                preset,
                                "--radio",
                                peer,
                                "--json",
                                .. Inputs(scenario, (double)theirs[0]["duration"]!, seed),
                            ]
                        )
                    ),
            ];
            JsonNode[] ours = [.. runs.Select(run => JsonNode.Parse(run.Output)!)];
            double seconds = runs.Average(run => run.CpuSeconds);
            string Both(string field, string format) =>
                $"{Mean(ours, field)?.ToString(format, null)} / {Mean(theirs, field)?.ToString(format, null) ?? "-"}";
            Console.WriteLine(
                $"| {scenario.Name} | {ours.Length} / {theirs.Length} | {Both("pdr", "0.000")} | {Both("control_packets", "N0")} | {Both("median_delay_ms", "0.0")} "
                    + $"| {seconds:0.00}{theirSeconds: / 0.00} | {theirSeconds / seconds:0.0} |"
            );
        }
    }

    /// <summary>
    /// Each script times the simulator alone, without compilation or analysis. ns-2 is timed in a second run, with no
    /// trace.
    /// </summary>
    private PeerRuns RunPeer(DirectoryInfo peers, DirectoryInfo scenario, double duration)
    {
        JsonNode[] Run(params string[] flags) =>
            [
                .. Enumerable
                    .Range(1, seeds)
                    .Select(seed =>
                        JsonNode.Parse(
                            Measured
                                .Run(
                                    Path.Combine(peers.FullName, $"run-{peer}"),
                                    ["--protocol", protocol, .. Inputs(scenario, duration, seed), .. flags]
                                )
                                .Output
                        )!
                    ),
            ];

        var results = Run();
        return new(results, Mean(peer == "ns2" ? Run("--no-trace") : results, "cpu_s"));
    }

    /// <summary>Stored times are of another moment or machine, so they are left out.</summary>
    private PeerRuns LookUp(FileInfo file, DirectoryInfo scenario)
    {
        JsonNode[] results =
        [
            .. File.ReadLines(file.FullName)
                .Where(line => line.Trim().Length > 0)
                .Select(line => JsonNode.Parse(line)!)
                .Where(run =>
                    (string?)run["scenario"] == scenario.Name
                    && (string?)run["protocol"] == protocol
                    && ((string?)run["peer"])?.Replace("-", "") == peer
                ),
        ];
        return results.Length > 0
            ? new(results, null)
            : throw new InputException($"{file.Name} has no run of {protocol} on {peer} for '{scenario.Name}'");
    }

    private sealed record PeerRuns(JsonNode[] Results, double? CpuSeconds);
}
