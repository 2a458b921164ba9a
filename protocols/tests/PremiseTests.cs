using Manet.Checker;

namespace Manet.Protocols.Tests;

/// <summary>
/// Each protocol's own property is undecided where it was not put to the test, and holds where it was.
/// </summary>
public sealed class PremiseTests
{
    private const string Line = "A-B,B-C,C-D";

    private static Outcome Check(string preset, string property, Scenario scenario, params string[] settings)
    {
        var protocol = Presets.Create(preset, settings);
        var judged = Property.Find(protocol, property);
        return ExhaustiveSearch.Check(protocol, scenario, judged, new() { Threads = 1, MaxStates = 200_000 }).Outcome;
    }

    [Theory]
    [InlineData("olsr", "mpr-cover", "A-B,B-C,C-A", "A-B,B-C")]
    [InlineData("olsr", "converged-mprs", "A-B", "A-B,B-C")]
    [InlineData("olsr", "shortest-routes", "A>B", "A-B")]
    [InlineData("olsr", "latest-tc", "A-B", "A-B,B-C")]
    [InlineData("olsr", "link-sensing", "A-B", "A>B")]
    [InlineData("dsdv", "number-parity", "A,B", "A-B")]
    [InlineData("dsdv", "converged-routes", "A,B", "A-B")]
    [InlineData("dsdv", "full-dump", "A,B", "A-B")]
    [InlineData("cbrp", "clusters", "A,B", "A-B")]
    [InlineData("cbrp", "source-routes", "A,B", "A-B")]
    public void A_converged_network_must_give_it_something_to_judge(
        string preset,
        string property,
        string idle,
        string testing
    )
    {
        static Scenario Converged(string links) =>
            Scenario.Parse(links) with
            {
                Start = StartState.Converged,
                Bounds = new(Hellos: 1),
            };

        Assert.Equal(Outcome.Undecided, Check(preset, property, Converged(idle)));
        Assert.Equal(Outcome.Holds, Check(preset, property, Converged(testing)));
    }

    [Theory]
    [InlineData("dsr", "no-revisit", "A-B", "A-B,B-C")]
    [InlineData("dsr", "short-cuts", "A-B,B-C", "A-B,B-C,C-A")]
    [InlineData("dsr", "delivery", "A,B", "A-B,B-C")]
    [InlineData("aodv", "delivery", "A,B", "A-B,B-C")]
    [InlineData("adara-repaired", "delivery", "A,B", "A-B,B-C")]
    public void A_packet_must_give_it_something_to_judge(string preset, string property, string idle, string testing)
    {
        static Scenario Sending(string links) => Scenario.Parse(links) with { Bounds = new(Packets: 1) };

        Assert.Equal(Outcome.Undecided, Check(preset, property, Sending(idle)));
        Assert.Equal(Outcome.Holds, Check(preset, property, Sending(testing)));
    }

    [Theory]
    [InlineData(1, 0, 0, 0)]
    [InlineData(0, 1, 0, 0)]
    [InlineData(0, 0, 1, 0)]
    [InlineData(0, 0, 0, 1)]
    public void Precursors_are_owed_an_error_only_for_a_break(int expiries, int losses, int timeouts, int reboots)
    {
        var bounds = new Bounds(Expiries: expiries, Losses: losses, Timeouts: timeouts, Reboots: reboots);
        var line = Scenario.Parse(Line, "A:D");

        Assert.Equal(Outcome.Undecided, Check("aodv", "precursors-told", line with { Bounds = bounds }));
        Assert.Equal(
            Outcome.Holds,
            Check("aodv", "precursors-told", line with { Bounds = bounds with { Changes = 1 } })
        );
    }

    [Fact]
    public void A_request_that_the_rate_limit_postpones_is_not_starved() =>
        Assert.Equal(
            Outcome.Holds,
            Check("aodv", "discovery", Scenario.Parse("A-B,A-C", "A:B", "A:C"), "request-rate-limit=1")
        );
}
