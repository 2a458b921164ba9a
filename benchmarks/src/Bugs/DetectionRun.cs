using Manet.Runner;

namespace Manet.Benchmarks;

/// <summary>One engine's runs against one protocol, up to the first alarm.</summary>
/// <param name="Engine">The engine.</param>
/// <param name="Results">What came of each run that was made.</param>
/// <param name="CpuSeconds">
/// The time of them all, with that of shrinking a trace and of compiling the protocol to machine code.
/// </param>
internal sealed record DetectionRun(
    Engine Engine,
    ValueList<(Probe Probe, ProbeResult Result)> Results,
    double CpuSeconds
)
{
    public string? Alarm => Results.IsEmpty ? null : Results[^1].Result.Alarm;

    /// <summary>
    /// The alarm and its time; or <c>missed</c>, <c>undecided</c>, or nothing for an engine that has no run.
    /// </summary>
    public string TableEntry =>
        this switch
        {
            { Alarm: not null } => $"{Alarm} {CpuSeconds:0.00}",
            { Results.IsEmpty: true } => "",
            _ => Results.All(run => run.Result.IsGood) ? "missed" : "undecided",
        };

    public static DetectionRun Run(Subject subject, Engine engine, Protocol protocol)
    {
        var start = Environment.CpuUsage.TotalTime;
        ValueList<(Probe Probe, ProbeResult Result)> results = [];
        foreach (var probe in subject.Probes.Where(probe => probe.Engine == engine))
        {
            results = results.Add((probe, probe.Run(protocol)));
            if (results[^1].Result.Alarm is not null)
            {
                break;
            }
        }

        return new(engine, results, (Environment.CpuUsage.TotalTime - start).TotalSeconds);
    }

    /// <summary>An alarm says something of a bug only if the same run is good without it.</summary>
    /// <exception cref="InputException">A run was not good.</exception>
    public DetectionRun RequireGood() =>
        Results.FirstOrDefault(run => !run.Result.IsGood) is ({ } probe, { } result)
            ? throw probe.Source.Error($"{Engine.Name} does not pass the unbroken protocol: {result.Summary}")
            : this;
}
