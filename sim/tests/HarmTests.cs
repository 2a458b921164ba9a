using Manet.Protocols;

namespace Manet.Sim.Tests;

/// <summary>What ADARA's faults cost, as a run counts it.</summary>
public sealed class HarmTests
{
    [Theory]
    [InlineData("adara", "D-S,S-x,x-A", 1)]
    [InlineData("adara-repaired", "D-S,S-x,x-A", 0)]
    [InlineData("adara-repaired", "D,S-x,x-A", 0)]
    public void A_request_is_starved_if_it_times_out_while_a_path_exists(string protocol, string links, int starved)
    {
        var topology = Topology.Parse(links);
        var names = topology.Names;
        var start = Duration.Milliseconds(1);

        // No hello tells S of D, and A asks just after S's request has passed x.
        var scenario = new TimedScenario(topology, Duration.Seconds(4))
        {
            Requests = [new(start, names.Find("S"), names.Find("D")), new(start * 2, names.Find("A"), names.Find("D"))],
        };

        Assert.Equal(
            starved,
            Simulator.Run(Presets.Create(protocol, ["jitter=0", "hello-interval=1000"]), scenario).StarvedRequests
        );
    }

    [Theory]
    [InlineData("adara", true)]
    [InlineData("adara-repaired", false)]
    public void Packets_that_die_of_the_hop_limit_on_a_small_network_were_lost_in_loops(string protocol, bool loops)
    {
        var scenario = new RandomScenario
        {
            Nodes = 30,
            Flows = 15,
            Hotspot = 0.5,
            Duration = Duration.Seconds(60),
        }.Generate(seed: 2);

        var result = Simulator.Run(Presets.Create(protocol, []), scenario, new() { Radio = Radio.Ns3, Seed = 2 });

        Assert.Equal(loops, result.LostInLoops > 0);
        Assert.InRange(result.LostInLoops, result.Drops.GetValueOrDefault("hop-limit"), result.Dropped);
    }
}
