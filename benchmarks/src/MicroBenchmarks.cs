using System.CommandLine;
using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.NoEmit;
using Manet.Checker;
using Manet.Protocols;

namespace Manet.Benchmarks;

internal static class MicroBenchmarks
{
    public static Command Command()
    {
        var filter = new Option<string>("--filter")
        {
            Description = "Which benchmarks, as a pattern such as *Step*.",
            DefaultValueFactory = _ => "*",
        };
        var command = new Command("micro", "Time one protocol step and whole checks, with BenchmarkDotNet.") { filter };

        // In this process, since the usual way builds the whole solution again, and every configuration here is
        // optimised.
        var config = DefaultConfig
            .Instance.AddJob(Job.ShortRun.WithToolchain(InProcessNoEmitToolchain.Instance))
            .WithOptions(ConfigOptions.DisableOptimizationsValidator)
            .WithArtifactsPath(Path.Combine(AppContext.BaseDirectory, "artifacts"));
        command.SetAction(parsed =>
        {
            var summaries = BenchmarkSwitcher
                .FromTypes([typeof(StepBenchmarks), typeof(CheckerBenchmarks)])
                .Run(["--filter", parsed.GetRequiredValue(filter)], config)
                .ToList();
            bool succeeded = summaries.SelectMany(summary => summary.Reports).All(report => report.Success);
            return summaries.Count > 0 && succeeded ? 0 : 1;
        });
        return command;
    }
}

/// <summary>
/// One call of a protocol's transition function: the middle of three nodes hears a request for the first time.
/// </summary>
[MemoryDiagnoser]
public class StepBenchmarks
{
    private static readonly NodeId Source = new(0);
    private static readonly NodeId Relay = new(1);
    private static readonly NodeId Destination = new(2);

    private Protocol protocol = null!;
    private NodeContext context = null!;
    private object state = null!;
    private Input input;

    [Params("adara-repaired", "dsr")]
    public string Name { get; set; } = "";

    [GlobalSetup]
    public void Ask()
    {
        protocol = Presets.Create(Name);
        var network = new Network(protocol, Scenario.Parse("A-B,B-D", "A:D"), Property.LoopFree);
        network.Apply(new(EventKind.Request, Source, Destination));
        context = new(protocol, nodes: 3);
        state = network.StateOf(Relay);
        input = network.Inbox(Relay)[0].AsInput;
    }

    [Benchmark]
    public object HearRequest()
    {
        context.Begin(Relay);
        return protocol.Step(context, state, input);
    }
}

/// <summary>
/// A whole check on one thread, once the code is compiled: the comparison's line of four, with one link change.
/// </summary>
[MemoryDiagnoser]
public class CheckerBenchmarks
{
    private readonly Protocol protocol = Presets.Create("adara", SpinComparison.Reading);
    private readonly Scenario scenario = Scenario.Parse("A-B,B-C,C-D", "A:D", "B:D") with { Bounds = new(Changes: 1) };

    [Params(false, true)]
    public bool Reduce { get; set; }

    [Benchmark]
    public Verdict Check() =>
        ExhaustiveSearch.Check(protocol, scenario, Property.LoopFree, new() { Threads = 1, Reduce = Reduce });
}
