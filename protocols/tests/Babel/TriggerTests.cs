using Manet.Protocols.Babel;
using static Manet.Protocols.Tests.Babel.BabelDriving;

namespace Manet.Protocols.Tests.Babel;

/// <summary>RFC 8966, 3.7.2 and 3.8: what makes a node send ahead of time, and what does not.</summary>
public sealed class TriggerTests
{
    [Fact]
    public void A_request_for_a_number_that_the_route_has_is_answered_and_not_forwarded()
    {
        var (_, b, d) = Triangle();

        b.Hear("A", new SeqnoRequest(d.Id, new(1)));

        Assert.Empty(b.Sent);
        Assert.Equal("UPDATE(D seq 1 metric 256)", b.Send("urgent"));
    }

    [Theory]
    [InlineData("A", "D")]
    [InlineData("D", "A")]
    public void A_request_goes_to_the_next_hop_unless_it_came_from_there(string from, string to)
    {
        var (_, b, d) = Triangle();

        Assert.Contains($"to {to} REQUEST(request D seq 2)", b.Hear(from, new SeqnoRequest(d.Id, new(2), HopCount: 2)));
        Assert.Contains($"to {to} REQUEST(request D seq 3)", b.Hear(from, new SeqnoRequest(d.Id, new(3))));
    }

    [Fact]
    public void A_request_is_never_sent_back()
    {
        var (a, _, _, d) = Routers();
        Settle((a, d));

        Assert.Empty(a.Hear("D", new SeqnoRequest(d.Id, new(2))));
    }

    [Fact]
    public void A_node_with_no_route_left_to_ask_through_does_not_ask()
    {
        var (a, b, _, d) = Routers();
        Settle((a, b), (b, d));

        a.LoseNeighbour("B");

        Assert.Null(a.Row("request", "D"));
    }

    [Fact]
    public void An_unfeasible_update_that_is_no_better_brings_no_request()
    {
        var (a, b, _) = Triangle();

        b.Send("update", a);

        Assert.Empty(a.Sent);
    }

    [Theory]
    [InlineData(511, false)]
    [InlineData(512, true)]
    public void A_change_of_metric_triggers_an_update_if_it_is_a_whole_hop(ushort cost, bool triggers)
    {
        var (a, b, _, _) = Routers();
        Settle((a, b));

        a.Hear("B", new Ihu(a.Id, cost, Duration.Seconds(12)));

        Assert.Equal(triggers, a.Timer("urgent") is not null);
    }

    [Fact]
    public void A_route_that_comes_back_is_held_no_longer()
    {
        var (a, b, _, _) = Routers();
        Settle((a, b));
        a.Hear("B", new Retraction(b.Id, Duration.Seconds(16)));
        Assert.Equal("retracted", a.Row("held", "B"));

        b.Send("update", a);

        Assert.Null(a.Row("held", "B"));
        Assert.Null(a.Timer("hold", "B"));
    }

    [Fact]
    public void With_one_copy_nothing_is_repeated()
    {
        var (a, _, _) = Triangle("copies=1");

        Assert.Null(a.Timer("copy"));
    }
}
