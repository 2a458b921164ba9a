namespace Manet.Protocols.Tests.Adara;

/// <summary>Algorithm 5 passes an error on as it came. The presets trim it.</summary>
public sealed class ErrorListTests
{
    [Theory]
    [InlineData("trimmed", "RERR({G}, hsn 1)")]
    [InlineData("received", "RERR({F, G}, hsn 1)")]
    public void An_error_goes_on_with_the_list_that_the_reading_gives(string reading, string expected)
    {
        // M has a route to G for P, and none to F.
        var scenario = Scenario.Parse("P-M,M-E,E-F,F-G", "P:G") with { Bounds = new(Changes: 1) };
        var network = new Network(Presets.Create("adara", ["error-list=" + reading]), scenario, Property.LoopFree);
        EventResult Apply(EventKind kind, string node, string peer) =>
            network.Apply(new(kind, network.Names.Find(node), network.Names.Find(peer)));

        Apply(EventKind.Request, "P", "G");
        foreach (string link in "MP EM FE GF FG EF EF ME ME".Split(' '))
        {
            Apply(EventKind.Receive, link[..1], link[1..]);
        }

        Apply(EventKind.LinkDown, "E", "F");
        Apply(EventKind.Notice, "E", "F");
        var sent = Apply(EventKind.Receive, "M", "E").Effects.Single(effect => effect.Kind == EffectKind.Send);

        Assert.Equal(expected, sent.Message!.Describe(network.Names));
    }

    [Fact]
    public void An_error_as_received_still_goes_on_only_for_a_precursor()
    {
        var x = new AdaraRouter("adara", "error-list=received");
        x.Reply("q", "");
        x.Error("q", "A D");

        Assert.StartsWith("invalid", x.Route("D"));
        Assert.Empty(x.Sent);
    }
}
