using System.CommandLine;
using System.Text.Json.Nodes;

namespace Manet.Benchmarks;

/// <summary>The simulator beside ns-3 or ns-2, on the same movement and flows and under that peer's settings.</summary>
internal sealed class SimulatorComparison(string peer, string protocol, int seeds, string tool)
{
    /// <summary>A preset such as <c>aodv-ns3</c> has that peer's reading of the protocol.</summary>
    private string Preset =>
        Protocols.Presets.All.Any(known => known.Name == $"{protocol}-{peer}") ? $"{protocol}-{peer}" : protocol;

    public static Command Command()
    {
        var peer = new Argument<string>("peer") { Description = "The simulator to compare with." };
        peer.AcceptOnlyFromAmong("ns3", "ns2");
        var scenarios = new Argument<string[]>("scenarios")
        {
            Description = "Names in scenarios.json, or folders like theirs. Default: all with stored results.",
        };
        var run = new Option<bool>("--run") { Description = "Run the peer, and compare times too." };
        var peers = new Option<DirectoryInfo>("--peers")
        {
            Description = "As --run, with the scripts run-ns3 and run-ns2 of this folder.",
        }.AcceptExistingOnly();
        var stored = new Option<FileInfo>("--stored")
        {
            Description = "The peer's earlier results, as lines of JSON with a 'scenario' field.",
            DefaultValueFactory = _ => new(Path.Combine(Clone.Peers, "runs.jsonl")),
        }.AcceptExistingOnly();
        var protocol = new Option<string>("--protocol")
        {
            Description = "As the peer names it.",
            DefaultValueFactory = _ => "aodv",
        };
        var duration = new Option<double?>("--duration")
        {
            Description = "Simulated seconds, when the peer is run. Default: the scenario's, or 100.",
        };
        var seeds = new Option<int>("--seeds")
        {
            Description = "Each figure is the mean of this many seeds.",
            DefaultValueFactory = _ => 3,
        };
        var tool = Clone.ToolOption();
        var command = new Command("simulator", "Compare the simulator with ns-3 or ns-2.")
        {
            peer,
            scenarios,
            run,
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
            string? scripts = parsed.GetValue(peers)?.FullName ?? (parsed.GetValue(run) ? Clone.Peers : null);
            comparison.Print(
                parsed.GetValue(scenarios) ?? [],
                parsed.GetRequiredValue(stored),
                scripts,
                parsed.GetValue(duration)
            );
        });
        return command;
    }

    private static double? Mean(IEnumerable<JsonNode> runs, string field) => runs.Average(run => (double?)run[field]);

    private void Print(string[] names, FileInfo file, string? scripts, double? duration)
    {
        var stored = ReadStored(file);
        var scenarios =
            names.Length > 0
                ? names.Select(PeerScenario.Find).ToList()
                : PeerScenario.All.Where(scenario => stored.Contains(scenario.Name)).ToList();
        if (scenarios.Count == 0)
        {
            throw new InputException($"{file.Name} has no run of {protocol} on {peer}");
        }

        if (scripts is null && scenarios.Find(scenario => !stored.Contains(scenario.Name)) is { } missing)
        {
            throw new InputException($"{file.Name} has no run of {protocol} on {peer} for '{missing.Name}': add --run");
        }

        Console.WriteLine($"{protocol}: manet / {peer}, on {Environment.ProcessorCount} cores\n");
        Table.Header(
            "scenario",
            "seeds",
            "delivery ratio",
            "control packets",
            "median delay, ms",
            "CPU s",
            "times as fast"
        );
        foreach (var scenario in scenarios)
        {
            string folder = scenario.Prepare();

            // Stored times are of another moment or machine, so they are left out.
            var theirs = scripts is null
                ? new PeerRuns([.. stored[scenario.Name]], CpuSeconds: null)
                : RunPeer(scripts, folder, duration ?? scenario.Duration);
            PrintRow(scenario.Name, folder, theirs);
        }
    }

    private void PrintRow(string name, string folder, PeerRuns theirs)
    {
        double duration = (double)theirs.Results[0]["duration"]!;
        var runs = RunSeeds(tool, ["simulate", Preset, "--radio", peer, "--json"], folder, duration);
        double seconds = runs.Average(run => run.CpuSeconds);
        Table.Row(
            name,
            $"{runs.Length} / {theirs.Results.Length}",
            Both("pdr", "0.000"),
            Both("control_packets", "N0"),
            Both("median_delay_ms", "0.0"),
            $"{seconds:0.00}{theirs.CpuSeconds: / 0.00}",
            $"{theirs.CpuSeconds / seconds:0.0}"
        );

        string Both(string field, string format)
        {
            double?[] means = [Mean(runs.Select(run => run.Json), field), Mean(theirs.Results, field)];
            return string.Join(" / ", means.Select(mean => mean?.ToString(format, null) ?? "-"));
        }
    }

    /// <summary>
    /// Each script times the simulator alone, without compilation or analysis. ns-2 is timed in a second run, with no
    /// trace.
    /// </summary>
    private PeerRuns RunPeer(string scripts, string folder, double duration)
    {
        string script = Path.Combine(scripts, $"run-{peer}");
        var results = Run();
        return new(results, Mean(peer == "ns2" ? Run("--no-trace") : results, "cpu_s"));

        JsonNode[] Run(params string[] flags) =>
            [.. RunSeeds(script, ["--protocol", protocol, .. flags], folder, duration).Select(run => run.Json)];
    }

    /// <summary>manet and the peers' scripts take a scenario by the same flags.</summary>
    private Measured[] RunSeeds(string program, string[] arguments, string folder, double duration)
    {
        string[] inputs =
        [
            "--movement",
            Path.Combine(folder, "movement.ns2"),
            "--flows",
            Path.Combine(folder, "flows.csv"),
            "--duration",
            $"{duration}",
        ];
        return [.. Enumerable.Range(1, seeds).Select(Run)];

        Measured Run(int seed) => Measured.Run(program, [.. arguments, .. inputs, "--seed", $"{seed}"]);
    }

    /// <summary>This peer's runs of this protocol, by scenario.</summary>
    private ILookup<string?, JsonNode> ReadStored(FileInfo file) =>
        File.ReadLines(file.FullName)
            .Where(line => !string.IsNullOrWhiteSpace(line))
            .Select(line => JsonNode.Parse(line)!)
            .Where(run => (string?)run["protocol"] == protocol && ((string?)run["peer"])?.Replace("-", "") == peer)
            .ToLookup(run => (string?)run["scenario"]);

    private sealed record PeerRuns(JsonNode[] Results, double? CpuSeconds);
}
