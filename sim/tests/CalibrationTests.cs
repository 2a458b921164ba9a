using static Manet.Sim.Tests.Line;

namespace Manet.Sim.Tests;

/// <summary>
/// The expected values were measured on ns-3 3.37 and ns-2 2.35: packets delivered in 20 s, of 500 a second offered.
/// </summary>
public class CalibrationTests
{
    private static readonly Dictionary<string, TimedScenario> Scenarios = new()
    {
        ["link"] = Of([0, 200], Saturating(0, 1)),
        ["chain"] = Of([0, 200, 400, 600, 800, 1000], Saturating(0, 5)),
        ["hidden"] = Of([0, 200, 400], Saturating(0, 1), Saturating(2, 1, start: 0.0007)),
        ["pairs"] = Of([0, 200, 600, 800], Saturating(0, 1), Saturating(2, 3, start: 0.0007)),
    };

    [Theory]
    [InlineData("ns3", "link", 6420, 0.01)]
    [InlineData("ns3", "chain", 1914, 0.1)]
    [InlineData("ns3", "hidden", 3775, 0.1)]
    [InlineData("ns3", "pairs", 12842, 0.01)]
    [InlineData("ns2", "link", 5496, 0.01)]
    [InlineData("ns2", "hidden", 5648, 0.01)]
    [InlineData("ns2", "pairs", 5530, 0.1)]
    public void Saturated_throughput_is_the_peers(string radio, string scenario, int delivered, double tolerance)
    {
        var result = Scenarios[scenario].Run(Radio.Create(radio));
        Assert.InRange(result.Delivered, delivered * (1 - tolerance), delivered * (1 + tolerance));
        Assert.Equal((0, 0), (result.Unaccounted, result.Duplicates));
    }

    [Theory]
    [InlineData("ns3", 501.4, "queue-timeout")]
    [InlineData("ns2", 180.6, "queue-full")]
    public void A_saturated_queue_delays_as_the_peers_does(string radio, double medianMs, string cause)
    {
        var result = Scenarios["link"].Run(Radio.Create(radio));
        Assert.InRange(result.MedianDelayMs, medianMs * 0.99, medianMs * 1.01);
        Assert.Equal(cause, result.Drops.MaxBy(drop => drop.Value).Key);
    }

    [Fact]
    public void Four_idle_hops_take_as_long_as_in_ns3() =>
        Assert.Equal(10.961, Of([0, 200, 400, 600, 800], Packet(0, 4)).Run(Radio.Ns3).MeanDelayMs, tolerance: 0.005);
}
