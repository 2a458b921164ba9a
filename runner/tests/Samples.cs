namespace Manet.Runner.Tests;

/// <summary>A small sound file of each format.</summary>
internal static class Samples
{
    public const string LoopNetwork = "--links A-B,B-D --request A:D --request B:D --expiries 1";

    public const string Scenario = """
        version: 1
        links: [A-B, B-D]
        requests: [A:D, B:D]
        expiries: 1
        """;

    public const string Suite = """
        version: 1
        title: Two claims
        defaults: &line
          protocol: adara
          links: A-B,B-D
          requests: [A:D, B:D]
        claims:
          - name: An expiry makes a loop
            engine: check
            expiries: 1
            expect: violated
            figures: {events: 9, states: "> 10"}
          - <<: *line
            name: Invalidating does not
            engine: explore
            settings: {expiry: invalidate}
            expiries: 1
            iterations: 8
            expect: passed
        """;

    /// <summary>The nine events in which the published ADARA loops.</summary>
    public static Trace Loop { get; } = LoopAmong("A", "B", "D");

    public static Trace LoopAmong(params string[] names)
    {
        NodeId a = new(0),
            b = new(1),
            d = new(2);
        var scenario = new Scenario(Topology.Unlinked(new(names)).Link(a, b).Link(b, d))
        {
            Requests = [new(a, d), new(b, d)],
            Bounds = new(Expiries: 1),
        };
        return Checker
            .ExhaustiveSearch.Check(
                Protocols.Presets.Create("adara"),
                scenario,
                Property.LoopFree,
                new() { Reduce = false }
            )
            .Trace!;
    }
}
