using Manet.Formats;
using Manet.Model;
using Manet.Protocols;
using Manet.Runner;

var topology = TopologyFile.Read("line.graphml").Topology;
var scenario = new Scenario(topology)
{
    Requests = [Request.Parse("A:D", topology.Names), Request.Parse("B:D", topology.Names)],
    Bounds = new(Expiries: 1),
};
var adara = Presets.Create("adara");
var verdict = new CheckQuestion(adara, scenario).Ask().Verdict;
Console.WriteLine(verdict);

var trace = verdict.Expect(Outcome.Violated).Trace!;
foreach (var step in trace.StepsOn(adara))
{
    Console.WriteLine($"{step.Kind} at {topology.Names[step.Node]}: {step.Changes.Count} table rows change");
}

Files.Write("loop.html", TraceAnimation.Of(adara, trace).ToHtml());

var run = Suite.Read("suite.yaml").Run();
foreach (var result in run.Results)
{
    Console.WriteLine($"{result.Claim.Name}: {result.Answer?.Outcome}, {result.Surprise ?? "as expected"}");
}

return run.IsAsExpected ? 0 : 1;
