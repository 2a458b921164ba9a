namespace Manet.Sim.Tests;

/// <summary>Still nodes on a line, with fixed routes.</summary>
internal static class Line
{
    public static Flow Packet(int from, int to, double microseconds = 0) =>
        Flow.OnePacket(new(from), new(to), Duration.Milliseconds(1000 + (microseconds / 1000)));

    public static Flow Saturating(int from, int to, double start = 0) =>
        new(new(from), new(to), Duration.Seconds(start), Duration.Seconds(20), Rate: 500);

    public static TimedScenario Of(double[] metres, params Flow[] flows) =>
        new(Movement.Static(metres.Select(x => new Point(x, 0))), Duration.Seconds(20)) { Flows = [.. flows] };

    public static SimulationResult Run(
        this TimedScenario scenario,
        Radio radio,
        Protocol? protocol = null,
        int seed = 1
    ) => Simulator.Run(protocol ?? new FixedRoutes(), scenario, new() { Radio = radio, Seed = seed });
}
