namespace Manet.Protocols.Tests.Adara;

/// <summary>Which requests wait behind A's when their origin S has asked before.</summary>
public sealed class HoldKnownTests
{
    [Theory]
    [InlineData("off", false, "RREQ")]
    [InlineData("on", false, "JOIN")]
    [InlineData("on", true, "RREQ")]
    public void A_new_discovery_is_held_after_an_answered_one_but_a_retry_is_not(
        string option,
        bool isRetry,
        string sent
    )
    {
        var x = new AdaraRouter("adara-repaired", "hold-known=" + option);
        x.Request("m", "S");
        x.Reply("q", "x");
        x.Node.LoseNeighbour("q");
        x.Request("n", "A");
        x.Request("m", "S", id: 2, number: 3, isUrgent: isRetry);

        Assert.StartsWith(sent, Assert.Single(x.Sent));
    }

    [Fact]
    public void A_request_is_not_held_while_its_origin_has_one_that_others_may_join()
    {
        var x = new AdaraRouter("adara-repaired", "hold-known=on");
        x.Request("m", "S");
        x.Request("n", "A", isUrgent: true);
        x.Request("m", "S", id: 2, number: 3);

        Assert.StartsWith("RREQ", Assert.Single(x.Sent));
    }
}
