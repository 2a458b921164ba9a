namespace Manet.Runner;

/// <summary>One value of a sweep's parameter, with the invocation of the engine for each series.</summary>
/// <param name="X">The value, as the file spells it.</param>
/// <param name="Seeds">The seeds are 1 to this.</param>
/// <param name="Invocations">The invocation for each of the sweep's series, with no seed.</param>
internal sealed record SweepPoint(string X, int Seeds, IReadOnlyList<Invocation> Invocations);

/// <summary>One parameter, its values, and the series that are run at each.</summary>
internal sealed record Sweep(
    string Name,
    string Parameter,
    string Label,
    bool IsLogarithmic,
    IReadOnlyList<string> Series,
    IReadOnlyList<SweepPoint> Points
);

/// <summary>One run that a study calls for. Sweeps that cross share its <see cref="Job"/>.</summary>
internal sealed record PlannedRun(Sweep Sweep, SweepPoint Point, string Series, int Seed, Job Job);
