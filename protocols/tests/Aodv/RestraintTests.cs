using Manet.Protocols.Aodv;
using static Manet.Protocols.Tests.Aodv.AodvRouter;

namespace Manet.Protocols.Tests.Aodv;

/// <summary>What a router must not do, and the property that says whom it must tell.</summary>
public sealed class RestraintTests
{
    [Fact]
    public void An_ordinary_discovery_is_not_taken_for_a_repair()
    {
        var x = new AodvRouter("", "aodv-lr-notify");
        x.Node.Discover("D");

        Assert.DoesNotContain("note local-repair-succeeded", x.Reply("q", origin: "x"));
    }

    [Fact]
    public void A_routed_unicast_starts_no_search_for_a_neighbour_that_has_a_route() =>
        Assert.Equal(
            ["to m RREP(x for S, dsn 1, hops 0)"],
            Sends(new AodvRouter("routed-unicasts=on").Request("m", about: "x"))
        );

    [Fact]
    public void A_repair_asks_for_the_next_number_even_where_an_expiry_keeps_it() =>
        Assert.Contains(Sends(OnPath("expiry=lapse", "aodv-lr").FailPacket("q")), sent =>
            sent.StartsWith("broadcast RREQ(x#1 for D, dsn 6,", StringComparison.Ordinal)
        );

    [Fact]
    public void Split_horizon_ends_a_request_even_if_answered_ones_go_on() =>
        Assert.Empty(Sends(OnPath("split-horizon=on forward-answered=on").Request("q", "A")));

    [Fact]
    public void Precursors_told_names_a_precursor_until_the_error_reaches_it()
    {
        var scenario = Scenario.Parse("A-B,B-C,C-D", "A:D") with { Bounds = new(Changes: 1, Expiries: 1) };
        var expired = Routed();
        var broken = Routed();

        Assert.Null(AodvProperties.PrecursorsTold.Check(broken.Network));
        expired.Apply(new(EventKind.Timer, expired["C"], expired["D"]) { TimerName = "route" });
        broken
            .Apply(new(EventKind.LinkDown, broken["C"], broken["D"]))
            .Apply(new(EventKind.Notice, broken["C"], broken["D"]))
            .Drain();

        Assert.Equal(
            new(
                "C has lost its route to D and has not told its precursor B",
                [expired["C"], expired["B"]],
                expired["D"]
            ),
            AodvProperties.PrecursorsTold.Check(expired.Network)
        );
        Assert.Null(AodvProperties.PrecursorsTold.Check(broken.Network));

        Lockstep Routed() => new Lockstep(Presets.Create("aodv"), scenario).Ask("A", "D").Drain();
    }
}
