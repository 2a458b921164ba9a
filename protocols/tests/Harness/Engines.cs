using Manet.Checker;
using Manet.Coyote;
using Manet.Properties;
using Manet.Sim;

namespace Manet.Protocols.Tests;

/// <summary>Small, seeded runs of each engine.</summary>
internal static class Engines
{
    /// <summary>The outcomes of check, explore and fuzz, in that order. The fuzzer makes its own networks.</summary>
    public static Outcome[] Judge(Protocol protocol, string property, Scenario scenario, int runs = 20)
    {
        var judged = Property.Find(protocol, property);
        return
        [
            ExhaustiveSearch.Check(protocol, scenario, judged, new() { Threads = 1, MaxStates = 200_000 }).Outcome,
            Explorer.Explore(protocol, scenario, judged, new() { Threads = 1, Iterations = runs }).Outcome,
            Fuzzer
                .Fuzz(
                    protocol,
                    judged,
                    new()
                    {
                        Threads = 1,
                        Runs = runs,
                        MaxNodes = 6,
                    }
                )
                .Outcome,
        ];
    }

    /// <summary>A 5 by 5 grid, 200 m apart, in which five flows cross from 20 s to 38 s.</summary>
    public static SimulationResult OnGrid(Protocol protocol)
    {
        var grid = Movement.Static(
            Enumerable.Range(0, 25).Select(index => new Point(200 * (index % 5), 200 * (index / 5)))
        );
        (int From, int To)[] pairs = [(0, 24), (4, 20), (10, 14), (22, 2), (6, 18)];
        var flows = pairs.Select(CrossingFlow);
        return Simulator.Run(protocol, new TimedScenario(grid, Duration.Seconds(40)) { Flows = [.. flows] });

        static Flow CrossingFlow((int From, int To) pair, int index) =>
            new(new(pair.From), new(pair.To), Duration.Seconds(20 + (0.05 * index)), Duration.Seconds(38), Rate: 4);
    }
}
