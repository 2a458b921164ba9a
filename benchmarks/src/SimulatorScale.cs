using System.CommandLine;

namespace Manet.Benchmarks;

/// <summary>How the cost of a frame grows with the network, at a constant density of about seven neighbours.</summary>
internal static class SimulatorScale
{
    private static readonly (int Nodes, int Side, int Diameter)[] Sizes =
    [
        (500, 3500, 35),
        (5000, 11_500, 70),
        (10_000, 16_000, 70),
    ];

    public static Command Command()
    {
        var radio = new Option<string>("--radio")
        {
            Description = "The radio's preset.",
            DefaultValueFactory = _ => "ns2",
        };
        var protocol = new Option<string>("--protocol")
        {
            Description = "A preset of AODV.",
            DefaultValueFactory = _ => "aodv",
        };
        var duration = new Option<double>("--duration")
        {
            Description = "Simulated seconds.",
            DefaultValueFactory = _ => 300,
        };
        var tool = Clone.ToolOption();
        var command = new Command("scale", "Simulate AODV on 500, 5,000 and 10,000 nodes.")
        {
            radio,
            protocol,
            duration,
            tool,
        };
        command.SetAction(parsed =>
            Measure(
                parsed.GetRequiredValue(tool),
                parsed.GetRequiredValue(protocol),
                parsed.GetRequiredValue(radio),
                parsed.GetValue(duration)
            )
        );
        return command;
    }

    private static void Measure(string tool, string protocol, string radio, double duration)
    {
        Table.Header(
            "nodes",
            "frames",
            "delivery ratio",
            "wall s",
            "CPU s",
            "peak MB",
            "CPU µs a frame",
            "against 500 nodes"
        );
        double? smallest = null;
        foreach (var (nodes, side, diameter) in Sizes)
        {
            string network = $"--nodes {nodes} --area {side} --max-speed 10 --pause 30 --set net-diameter={diameter}";
            string traffic = $"--flows 20 --duration {duration}";
            var run = Measured.Run(
                tool,
                ["simulate", protocol, "--radio", radio, "--json", .. network.Split(' '), .. traffic.Split(' ')]
            );
            long frames = (long)run.Json["frames"]!;
            double cost = run.CpuSeconds * 1e6 / frames;
            smallest ??= cost;
            Table.Row(
                $"{nodes:N0}",
                $"{frames:N0}",
                $"{(double)run.Json["pdr"]!:0.00}",
                $"{run.WallSeconds:0.0}",
                $"{run.CpuSeconds:0.0}",
                $"{run.PeakMegabytes:N0}",
                $"{cost:0.00}",
                $"{cost / smallest:0.00}"
            );
        }
    }
}
