using Manet.Checker;
using Manet.Coyote;
using Manet.Model;
using Manet.Properties;
using Manet.Protocols;
using Manet.Sim;
using Manet.Smt;
using Xunit;

namespace Tutorial;

// docs/tutorial.md and docs/properties.md quote these.
public class BeaconTests
{
    [Fact]
    public void EveryEngine()
    {
        var beacon = Beacon.Preset.Create("broken=bump");
        var line = Scenario.Parse("A-B,B-D") with { Bounds = new(Hellos: 3, Changes: 1) };

        ExhaustiveSearch.Check(beacon, line, Property.LoopFree).Expect(Outcome.Holds);
        Explorer.Explore(beacon, line, Property.LoopFree, new() { Iterations = 100 }).Expect(Outcome.Passed);
        Fuzzer.Fuzz(beacon, Property.LoopFree, new() { Runs = 50 }).Expect(Outcome.Passed);
        Prover.Prove(beacon).Expect(Outcome.Proved);

        var result = Simulator.Run(beacon, new RandomScenario { Nodes = 30 }.Generate(seed: 1));
        Assert.True(result.Delivered > 0);
        Assert.Empty(result.Loops);

        var verdict = ExhaustiveSearch.Check(Beacon.Preset.Create(), line, Property.LoopFree).Expect(Outcome.Violated);
        string kept = verdict.Trace!.ToJson();
        Simulator.Replay(beacon, Trace.FromJson(kept)).Expect(Outcome.Passed);
    }

    [Fact]
    public void ShyAdaraIsLoopFree() => Prover.Prove(new ShyAdara()).Expect(Outcome.Proved);

    [Fact]
    public void APropertyOfAState()
    {
        var adara = new WatchedAdara();
        var line = Scenario.Parse("A-B,B-D", "A:D") with { Bounds = new(Changes: 1) };
        ExhaustiveSearch.Check(adara, line, Property.Find(adara, "no-stale-hop")).Expect(Outcome.Holds);
    }

    [Fact]
    public void APropertyOfAStep()
    {
        var property = Property.OfStep(
            "errors-have-a-cause",
            "a node reports an error only when a route has just gone",
            new("error-sent", "a node sent an error", step => step.Sent.Any(sent => sent.Message.Kind == "RERR")),
            step => step.RoutesBefore.Equals(step.RoutesAfter) ? new("no route has changed", [step.Node]) : null
        );

        var line = Scenario.Parse("A-B,B-D", "A:D") with { Bounds = new(Changes: 1) };
        ExhaustiveSearch.Check(Presets.Create("adara-repaired"), line, property).Expect(Outcome.Holds);
    }
}
