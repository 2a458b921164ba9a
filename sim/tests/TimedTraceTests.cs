using Manet.Protocols;

namespace Manet.Sim.Tests;

public class TimedTraceTests
{
    // The request arrives after a second, though no message may take more than 40 ms.
    private const string TooSlow = """
        {
          "format": "manet-trace", "version": 1, "protocol": "adara", "settings": [], "property": "loop-free",
          "scenario": {"nodes": ["A", "D"], "links": [["A", "D"]], "requests": [["A", "D"]]},
          "delays": ["1ms", "40ms"],
          "events": [
            {"event": "request", "node": "A", "peer": "D", "at": "0ms"},
            {"event": "receive", "node": "D", "peer": "A", "at": "1000ms"}
          ]
        }
        """;

    [Fact]
    public void RunOn_says_that_it_did_not_keep_the_times()
    {
        var adara = Presets.Create("adara");
        var trace = Trace.FromJson(TooSlow);
        Assert.Contains("times were not checked", trace.RunOn(adara).Expect(Outcome.Passed).Explain());

        var timed = Simulator.Replay(adara, trace).Expect(Outcome.Undecided);
        Assert.Contains("cannot happen at its time", timed.Summary);
        Assert.DoesNotContain("times were not checked", (trace with { Delays = null }).RunOn(adara).Explain());
    }
}
