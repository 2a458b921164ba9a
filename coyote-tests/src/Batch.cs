using Microsoft.Coyote;
using Microsoft.Coyote.Actors;
using Microsoft.Coyote.Logging;
using Microsoft.Coyote.SystematicTesting;

namespace Manet.Coyote;

/// <summary>Some runs under one Coyote engine, with a strategy and a seed that follow from the batch's index.</summary>
internal static class Batch
{
    private const int MostCutRuns = 4;
    private const uint Unlimited = int.MaxValue;

    public static Tally Run(Exploration exploration, int index, CancellationToken cancellation)
    {
        var tally = new Tally();
        RunDriver? driver = null;
        using var engine = TestingEngine.Create(Configure(exploration, index), (IActorRuntime runtime) =>
        {
            if (tally.CutRuns < MostCutRuns && driver?.Fault is null && !cancellation.IsCancellationRequested)
            {
                driver = new RunDriver(exploration, runtime, tally, cancellation);
                driver.Start();
            }
        });
        using var logger = new TextWriterLogger(TextWriter.Null, VerbosityLevel.None);
        engine.SetLogger(logger);
        engine.Run();
        driver?.Fault?.Throw();
        bool foundBug = engine.TestReport.NumOfFoundBugs > 0;
        return foundBug == (tally.Failure is not null)
            ? tally
            : throw new InvalidOperationException(
                $"Coyote and the monitors disagree: {string.Join("; ", engine.TestReport.BugReports)}"
            );
    }

    private static uint SeedOf(int seed, int batch)
    {
        ulong both = ((ulong)(uint)seed << 32) | (uint)batch;
        return (uint)(SeedMixer.Mix(both + SeedMixer.Gamma) >> 34);
    }

    private static Configuration Configure(Exploration exploration, int index)
    {
        // The driver counts events and cuts a run itself, so none of Coyote's own bounds or clocks may end one.
        var configuration = Configuration
            .Create()
            .WithTelemetryEnabled(false)
            .WithVerbosityEnabled(VerbosityLevel.None)
            .WithTestingIterations(
                (uint)Math.Min(exploration.BatchSize, exploration.Iterations - (index * exploration.BatchSize))
            )
            .WithRandomGeneratorSeed(SeedOf(exploration.Options.Seed, index))
            .WithMaxSchedulingSteps((uint)exploration.MaxSteps, Unlimited)
            .WithLivenessTemperatureThreshold(Unlimited)
            .WithDeadlockTimeout(Unlimited)
            .WithSystematicFuzzingFallbackEnabled(false)
            .WithPartiallyControlledConcurrencyAllowed(false);
        var strategy =
            exploration.Options.Strategy == ExploreStrategy.Portfolio
                ? ExploreStrategy.Random + (index % 4)
                : exploration.Options.Strategy;
        return strategy switch
        {
            ExploreStrategy.Probabilistic => configuration.WithProbabilisticStrategy(2),
            ExploreStrategy.Prioritization => configuration.WithPrioritizationStrategy(isFair: true, 5),
            ExploreStrategy.DelayBounding => configuration.WithDelayBoundingStrategy(isFair: true, 10),
            _ => configuration.WithRandomStrategy(),
        };
    }
}
