namespace Manet.Protocols.Tests.Aodv;

/// <summary>A search that is still widening is owed no route, so saying so too often would hide starvation.</summary>
public sealed class WideningTests
{
    [Theory]
    [InlineData("aodv", "", false)]
    [InlineData("aodv-ers", "", true, true, false)]
    [InlineData("aodv-ql", "", true, true, false)]
    [InlineData("aodv", "rest-after-failure=10s", false, false)]
    public void It_ends_with_the_first_request_to_the_whole_network(
        string protocol,
        string settings,
        params bool[] expected
    )
    {
        var x = new AodvRouter(settings + " request-retries=0", protocol);
        x.Reply("q", hops: 4, origin: "x");
        x.Node.LoseNeighbour("q");
        Assert.False(x.Node.IsWidening("D"));

        x.Node.Discover("D");

        Assert.All(expected, isWidening =>
        {
            Assert.Equal(isWidening, x.Node.IsWidening("D"));
            x.Node.Fire("retry", "D");
        });
    }

    [Fact]
    public void A_postponed_request_has_gone_nowhere()
    {
        var x = new AodvRouter("request-rate-limit=1");
        x.Node.Discover("S");
        x.Node.Discover("D");
        Assert.True(x.Node.IsWidening("D"));

        x.Node.Fire("rate");
        Assert.False(x.Node.IsWidening("D"));
    }

    [Fact]
    public void A_local_repair_has_one_attempt()
    {
        var x = AodvRouter.OnPath("", "aodv-lr");
        x.FailPacket("q");

        Assert.NotNull(x.Node.Row("search", "D"));
        Assert.False(x.Node.IsWidening("D"));
    }
}
