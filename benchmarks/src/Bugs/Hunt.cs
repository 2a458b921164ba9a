namespace Manet.Benchmarks;

/// <summary>One engine's runs against one protocol, up to the first alarm.</summary>
/// <param name="Engine">The engine.</param>
/// <param name="Findings">What came of each run that was made.</param>
/// <param name="CpuSeconds">
/// The time of them all, with that of shrinking a trace and of compiling the protocol to machine code.
/// </param>
internal sealed record Hunt(Engine Engine, ValueList<(Probe Probe, Finding Finding)> Findings, double CpuSeconds)
{
    public string? Alarm => Findings.IsEmpty ? null : Findings[^1].Finding.Alarm;

    /// <summary>
    /// The alarm and its time; or <c>missed</c>, <c>undecided</c>, or nothing for an engine that has no run.
    /// </summary>
    public string Cell =>
        Alarm is not null ? $"{Alarm} {CpuSeconds:0.00}"
        : Findings.IsEmpty ? ""
        : Findings.All(run => run.Finding.IsGood) ? "missed"
        : "undecided";

    public static Hunt Run(Subject subject, Engine engine, Protocol protocol)
    {
        var start = Environment.CpuUsage.TotalTime;
        ValueList<(Probe Probe, Finding Finding)> findings = [];
        foreach (var probe in subject.Probes.Where(probe => probe.Engine == engine))
        {
            findings = findings.Add((probe, probe.Run(protocol)));
            if (findings[^1].Finding.Alarm is not null)
            {
                break;
            }
        }

        return new(engine, findings, (Environment.CpuUsage.TotalTime - start).TotalSeconds);
    }

    /// <summary>An alarm says something of a bug only if the same run is good without it.</summary>
    /// <exception cref="InputException">A run was not good.</exception>
    public Hunt RequireGood() =>
        Findings.FirstOrDefault(run => !run.Finding.IsGood) is ({ } probe, { } finding)
            ? throw probe.Place.Error($"{Spelling.Of(Engine)} does not pass the unbroken protocol: {finding.Summary}")
            : this;
}
