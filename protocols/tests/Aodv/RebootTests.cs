namespace Manet.Protocols.Tests.Aodv;

/// <summary>What a request does after a reboot, which has set a node's own number back.</summary>
public class RebootTests
{
    [Theory]
    [InlineData("x", "7")]
    [InlineData("D", "1")]
    public void Section_6_13_a_request_for_a_quiet_node_gives_it_its_number_back(string about, string own)
    {
        var x = new AodvRouter(protocol: "aodv-rfc");
        x.Node.Restart();

        Assert.Empty(AodvRouter.Sends(x.Request("m", about: about, wanted: 7)));
        Assert.Equal(own, x.Node.Row("own number"));
    }

    [Theory]
    [InlineData("", "via m, 1 hop, seq 2")]
    [InlineData("previous-hop-first=off", "via m, 1 hop, no number")]
    public void Section_6_5_the_previous_hop_is_updated_first_and_the_request_goes_on(string settings, string route)
    {
        var x = KnowingMBeforeItsReboot(settings);
        x.Node.Fire("seen", "m");

        Assert.Single(AodvRouter.Sends(x.Request("m", origin: "m", id: 1, number: 2, hops: 0)));
        Assert.Equal(route, x.Route("m"));
    }

    [Fact]
    public void Section_6_5_an_id_that_is_still_remembered_makes_the_request_a_duplicate()
    {
        var x = KnowingMBeforeItsReboot("");

        Assert.Empty(AodvRouter.Sends(x.Request("m", origin: "m", id: 1, number: 2, hops: 0)));
    }

    private static AodvRouter KnowingMBeforeItsReboot(string settings)
    {
        var x = new AodvRouter(settings, "aodv-rfc");
        x.Request("m", origin: "m", id: 1, number: 5, hops: 0);
        x.Node.Fire("route", "m");
        return x;
    }
}
