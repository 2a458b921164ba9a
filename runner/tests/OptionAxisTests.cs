namespace Manet.Runner.Tests;

public class OptionAxisTests
{
    [Fact]
    public void A_table_of_readings_varies_the_options_that_change_the_route_rules_unless_told_otherwise() =>
        Assert.Equal(
            "broken expiry hold-down error self-routes previous-hop unconfirmed-yields hello-number reverse",
            string.Join(
                ' ',
                OptionAxis
                    .BearingOnRules(new(ProtocolPreset.Find(Protocols.Presets.All, "aodv"), [], Protocols.Presets.All))
                    .Select(axis => axis.Option)
            )
        );
}
