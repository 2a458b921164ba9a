using Manet.Checker;
using Manet.Model;
using Manet.Protocols.Rules;
using Manet.Sim;
using Manet.Smt;
using Xunit;

namespace Tutorial;

// docs/tutorial.md quotes these.
public class BottleneckTests
{
    [Fact]
    public void RulesAlone()
    {
        var bottleneck = PeriodicProtocol.Of(new Bottleneck(), new() { Multipath = true });
        Prover.Prove(bottleneck).Expect(Outcome.Proved);

        var line = Scenario.Parse("A-B,B-D") with { Bounds = new(Hellos: 3, Changes: 1) };
        ExhaustiveSearch.Check(PeriodicProtocol.Of(new AnyLength()), line, Property.LoopFree).Expect(Outcome.Violated);
    }

    [Fact]
    public void HandlersOfOnesOwn()
    {
        var result = Simulator.Run(new Eager(), new RandomScenario { Nodes = 20 }.Generate(seed: 1));
        Assert.True(result.Delivered > 0);
        Assert.Empty(result.Loops);
    }
}
