namespace Manet.Protocols.Tests.Adara;

/// <summary>
/// What the repair and the timed proof add stays out of the published protocol, and is there when asked for.
/// </summary>
public sealed class ReadingTests
{
    [Theory]
    [InlineData("adara", "dn 0")]
    [InlineData("adara-repaired", "dn 6")]
    public void Only_the_repair_raises_the_number_that_a_forwarded_request_asks_for(string protocol, string asked)
    {
        var x = new AdaraRouter(protocol);
        x.Reply("q", "");
        x.Node.LoseNeighbour("q");
        x.Request("m", "S");

        Assert.Contains(asked, Assert.Single(x.Sent));
    }

    [Theory]
    [InlineData("adara", "S#1 from m")]
    [InlineData("adara-repaired", "S#1 from m held")]
    public void Only_the_repair_gives_up_a_request_whose_sender_is_lost(string protocol, string pending)
    {
        var x = new AdaraRouter(protocol);
        x.Request("m", "S");
        x.Node.LoseNeighbour("m");

        Assert.Equal(pending, x.Pending);
    }

    [Fact]
    public void A_routers_own_ordinary_request_does_not_stand_in_for_an_urgent_one()
    {
        var x = new AdaraRouter("adara-repaired");
        x.Node.Discover("D");

        Assert.Contains("note request-reissued", x.Join("n", "A"));
    }

    [Fact]
    public void An_error_is_passed_on_however_many_of_its_routes_have_precursors()
    {
        var x = new AdaraRouter("adara-prose");
        x.Request("m", "S");
        x.Reply("q", "x");
        x.Node.Receive(
            "n",
            new Protocols.Adara.AdaraRequest(
                x.Node.Advert("n", 1, 0),
                new(1),
                x.Node.Advert("A", 2, 1),
                x.Node["q"],
                null
            )
        );
        x.Error("q", "q D");

        Assert.StartsWith("RERR({q, D}", Assert.Single(x.Sent));
    }

    [Theory]
    [InlineData(2, 6)]
    [InlineData(9, 9)]
    public void The_timed_proof_is_told_the_longest_lifetime(int active, int longest)
    {
        var timing = Presets.Create("adara-repaired", "hold-down=15", $"active-route-timeout={active}").Timing;

        Assert.Equal(
            new(Duration.Seconds(longest), Duration.Seconds(active))
            {
                HoldDown = Duration.Seconds(15),
                Jitter = Duration.Milliseconds(10),
            },
            timing
        );
        Assert.Null(Presets.Create("adara-repaired").Timing);
    }
}
