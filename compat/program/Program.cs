using Manet.Checker;
using Manet.Coyote;
using Manet.Model;
using Manet.Properties;
using Manet.Protocols;
using Manet.Protocols.Adara;
using Manet.Sim;
using Manet.Smt;
using User;

var first = Beacon.Preset.Create();
var mended = Beacon.Preset.Create("broken=bump");
var line = Scenario.Parse("A-B,B-D") with { Bounds = new(Hellos: 3, Changes: 1) };
var asking = Scenario.Parse("A-B,B-D", "A:D", "B:D") with { Bounds = new(Expiries: 1), Order = DeliveryOrder.Link };
var full = new CheckOptions
{
    Reduce = false,
    Threads = 1,
    MaxStates = 1_000_000,
};

var loop = ExhaustiveSearch.Check(first, line, Property.LoopFree, full).Expect(Outcome.Violated);
var kept = Trace.FromJson(loop.Trace!.ToJson());
Console.WriteLine(
    $"trace: {kept.ProtocolName}, {kept.PropertyName}, {kept.Length} events, {kept.Scenario.Topology.Count} nodes"
);
Show("trace, again", kept.RunOn(first));
Show("trace, mended", kept.RunOn(mended));
Show("check", ExhaustiveSearch.Check(mended, line, Property.LoopFree, full), "states");
Show("check, reduced", ExhaustiveSearch.Check(mended, line, Property.LoopFree));
Show("own property", ExhaustiveSearch.Check(mended, line, Property.Find(mended, "near")));
Show(
    "explore",
    Explorer.Explore(mended, line, Property.LoopFree, new() { Iterations = 20, Strategy = ExploreStrategy.Random })
);
Show(
    "fuzz",
    Fuzzer.Fuzz(
        mended,
        Property.LoopFree,
        new()
        {
            Runs = 10,
            MaxNodes = 5,
            Seed = 2,
        }
    )
);
Show("prove", Prover.Prove(mended, new() { Threads = 1 }));

Show("published", ExhaustiveSearch.Check(new AdaraProtocol(AdaraPresets.Published), asking, Property.LoopFree));
Show("subclass", ExhaustiveSearch.Check(new ShyAdara(), asking, Property.LoopFree, full), "states");
Show("subclass, discovery", ExhaustiveSearch.Check(new ShyAdara(), asking, Property.Discovery));
Show("timed", TimedSearch.Check(Presets.Create("adara"), Scenario.Parse("A-D", "A:D"), Property.LoopFree));

var timed = Trace.FromJson(File.ReadAllText("timed.json"));
Show("timed trace", Simulator.Replay(Presets.Create(timed.ProtocolName, timed.Settings), timed));

var moving = new RandomScenario
{
    Nodes = 15,
    Flows = 3,
    Width = 700,
    Duration = Duration.Seconds(30),
}.Generate(seed: 1);
Simulate("own protocol", mended, moving, new IdealRadio());
Simulate("subclass", new ShyAdara(), moving, Radio.Ns3);
foreach (string name in new[] { "adara", "aodv", "olsr", "dsdv", "dsr", "cbrp" })
{
    Simulate(name, Presets.Create(name), moving, Radio.Create("ns2"));
}

var topology = Topology.Parse("A-B,B-D");
var flows = TrafficFile.Parse("flows.csv", "source,destination,start,stop,rate,size\nA,D,1,5,4,512\n", topology.Names);
var still = new TimedScenario(topology, Duration.Seconds(8)) { Flows = flows };
Simulate("stated links", new ShyAdara(), still, new IdealRadio());

try
{
    Presets.Create("adara", "no-such-option=1");
}
catch (InputException)
{
    Console.WriteLine("a wrong option is refused");
}

static void Show(string what, Verdict verdict, string? figure = null)
{
    var figures = verdict.Figures.Where(each => each.Key == figure).Select(each => $", {each.Value} {each.Key}");
    Console.WriteLine($"{what}: {verdict.PropertyName} {verdict.Outcome}{string.Concat(figures)}");
}

static void Simulate(string what, Protocol protocol, TimedScenario scenario, Radio radio)
{
    var result = Simulator.Run(protocol, scenario, new() { Radio = radio, Seed = 3 });
    Console.WriteLine($"simulate {what}: {result.Delivered} of {result.Sent}, {result.ControlPackets} control packets");
    foreach (string note in result.Notes.Keys.Where(note => note.StartsWith("shy-")).Order(StringComparer.Ordinal))
    {
        Console.WriteLine($"  {note}: {result.Notes[note]}");
    }
}
