using Manet.Protocols.SourceRouting;

namespace Manet.Protocols.Tests.SourceRouting;

/// <summary>What the source-routed protocols ask of an engine.</summary>
public sealed class ContractTests
{
    [Theory]
    [InlineData("dsr")]
    [InlineData("cbrp")]
    public void A_failed_unicast_takes_back_what_is_queued_for_that_neighbour(string protocol)
    {
        var source = new Router(Presets.Create(protocol), "S", "S A D");
        source.FailSend(
            "A",
            source.Packet("S", "D") with
            {
                Header = new SourceRoute([source["S"], source["A"], source["D"]]),
            }
        );

        Assert.Equal((source["A"], NodeId.None), (source.Recalled, source.Discarded));
    }

    [Fact]
    public void CBRP_is_on_demand_although_it_converges() => Assert.True(Presets.Create("cbrp").IsOnDemand);
}
