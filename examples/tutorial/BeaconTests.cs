using Manet.Checker;
using Manet.Coyote;
using Manet.Model;
using Manet.Properties;
using Manet.Sim;
using Manet.Smt;
using Xunit;

namespace Tutorial;

public class BeaconTests
{
    private static readonly Protocol First = Beacon.Preset.Create();
    private static readonly Protocol Fixed = Beacon.Preset.Create("broken=bump");
    private static readonly Scenario Line = Scenario.Parse("A-B,B-D") with { Bounds = new(Hellos: 3, Changes: 1) };

    [Fact]
    public void TheFirstVersionLoops() =>
        ExhaustiveSearch.Check(First, Line, Property.LoopFree).Expect(Outcome.Violated);

    [Fact]
    public void Checked() => ExhaustiveSearch.Check(Fixed, Line, Property.LoopFree).Expect(Outcome.Holds);

    [Fact]
    public void Explored() =>
        Explorer.Explore(Fixed, Line, Property.LoopFree, new() { Iterations = 100 }).Expect(Outcome.Passed);

    [Fact]
    public void Fuzzed() => Fuzzer.Fuzz(Fixed, Property.LoopFree, new() { Runs = 50 }).Expect(Outcome.Passed);

    [Fact]
    public void Proved() => Prover.Prove(Fixed).Expect(Outcome.Proved);

    [Fact]
    public void Simulated() =>
        Assert.True(
            Simulator.Run(Fixed, new RandomScenario { Nodes = 30 }.Generate(seed: 1))
                is { Delivered: > 0, Loops.Count: 0 }
        );

    [Fact]
    public void TheFixEndsTheKeptLoop()
    {
        string kept = ExhaustiveSearch.Check(First, Line, Property.LoopFree).Trace!.ToJson();
        Trace.FromJson(kept).RunOn(Fixed).Expect(Outcome.Passed);
    }

    [Fact]
    public void ShyAdaraIsLoopFree() => Prover.Prove(new ShyAdara()).Expect(Outcome.Proved);
}
