namespace Manet.Runner;

/// <summary>One run of a study, as its folder has it.</summary>
/// <param name="Sweep">The name of its sweep.</param>
/// <param name="X">The value of the sweep's parameter, as the file spells it.</param>
/// <param name="Series">The name of its protocol.</param>
/// <param name="Seed">Its seed.</param>
public sealed record StudyRun(string Sweep, string X, string Series, int Seed)
{
    /// <summary>Its verdict; null if the run is missing, or was stored without one.</summary>
    public Outcome? Outcome { get; internal init; }

    /// <summary>Each of the study's metrics that it has a value for.</summary>
    public IReadOnlyDictionary<string, double> Metrics { get; internal init; } = new Dictionary<string, double>();

    /// <summary>The file of its violation's trace, if it has one.</summary>
    public string? TraceFile { get; internal init; }

    /// <summary>That trace.</summary>
    /// <exception cref="InputException">The file is gone or damaged.</exception>
    public Trace? ReadTrace() => TraceFile is null ? null : TraceJson.Read(InputFiles.Read(TraceFile));
}
