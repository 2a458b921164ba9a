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
}
