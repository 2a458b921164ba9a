using System.Runtime.ExceptionServices;
using Microsoft.Coyote;
using Microsoft.Coyote.Logging;
using Microsoft.Coyote.Runtime;
using Microsoft.Coyote.SystematicTesting;

namespace Manet.Coyote;

/// <summary>
/// Some runs as one Coyote test, with a seed that follows from the batch's index. Batches learn nothing from each
/// other, so threads change no outcome.
/// </summary>
internal sealed class Batch(Exploration exploration, int index, CancellationToken cancellation)
{
    private const int MostCutRuns = 4;
    private const uint Unlimited = int.MaxValue;

    private readonly Tally tally = new();

    // What the protocol threw. Coyote would report it as a failed assertion, and lose its type.
    private ExceptionDispatchInfo? fault;

    public Tally Run()
    {
        using var engine = TestingEngine.Create(Configure(), (Action<ICoyoteRuntime>)Test);
        using var logger = new TextWriterLogger(TextWriter.Null, VerbosityLevel.None);
        engine.SetLogger(logger);
        engine.Run();
        fault?.Throw();
        bool foundBug = engine.TestReport.NumOfFoundBugs > 0;
        return foundBug == (tally.Failure is not null)
            ? tally
            : throw new InvalidOperationException(
                $"Coyote and the monitors disagree: {string.Join("; ", engine.TestReport.BugReports)}"
            );
    }

    private void Test(ICoyoteRuntime runtime)
    {
        runtime.RegisterLog(new SilentLog());
        runtime.RegisterMonitor<SafetyMonitor>();
        runtime.RegisterMonitor<LivenessMonitor>();
        var driver = new RunDriver(exploration, runtime, tally, cancellation);
        int first = index * exploration.BatchSize;
        int runs = Math.Min(exploration.BatchSize, exploration.Iterations - first);
        try
        {
            while (tally.Runs < runs && tally.CutRuns < MostCutRuns && tally.Failure is null)
            {
                driver.Sample(exploration.StrategyOf(first + tally.Runs));
            }
        }
        catch (Exception thrown) when (thrown is not ThreadInterruptedException)
        {
            bool isCancelled = thrown is OperationCanceledException && cancellation.IsCancellationRequested;
            fault = isCancelled ? null : ExceptionDispatchInfo.Capture(thrown);
            runtime.Monitor<LivenessMonitor>(new LivenessMonitor.Abandoned());
        }
    }

    private Configuration Configure()
    {
        ulong seedAndIndex = ((ulong)(uint)exploration.Options.Seed << 32) | (uint)index;

        // The driver counts events and cuts a run itself, so none of Coyote's own bounds or clocks may end one.
        return Configuration
            .Create()
            .WithTelemetryEnabled(false)
            .WithVerbosityEnabled(VerbosityLevel.None)
            .WithTestingIterations(1)
            .WithRandomStrategy()
            .WithRandomGeneratorSeed((uint)(SeedMixer.Mix(seedAndIndex + SeedMixer.Gamma) >> 34))
            .WithMaxSchedulingSteps(Unlimited, Unlimited)
            .WithLivenessTemperatureThreshold(Unlimited)
            .WithDeadlockTimeout(Unlimited)
            .WithSystematicFuzzingFallbackEnabled(false)
            .WithPartiallyControlledConcurrencyAllowed(false);
    }
}
