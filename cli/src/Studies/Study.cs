namespace Manet.Cli;

/// <summary>One value of a sweep's parameter, with the call of the engine for each series.</summary>
/// <param name="X">The value, as the file spells it.</param>
/// <param name="Seeds">The seeds are 1 to this.</param>
/// <param name="Calls">The call for each of the study's series, with no seed.</param>
internal sealed record SweepPoint(string X, int Seeds, IReadOnlyList<Call> Calls);

/// <summary>One parameter and its values.</summary>
internal sealed record Sweep(
    string Name,
    string Parameter,
    string Label,
    bool IsLogarithmic,
    IReadOnlyList<SweepPoint> Points
);

/// <summary>One place in a study's results. Sweeps that cross share the <see cref="Job"/> there.</summary>
internal sealed record Cell(Sweep Sweep, SweepPoint Point, string Series, int Seed, Job Job);

/// <summary>
/// Sweeps of one engine over protocols and seeds. With an engine that gives verdicts, it is a verification campaign.
/// </summary>
/// <param name="Title">The heading of its report.</param>
/// <param name="Engine">The command that makes each run.</param>
/// <param name="Series">The names of the protocols that are compared.</param>
/// <param name="Sweeps">What is varied.</param>
internal sealed record Study(string Title, CliCommand Engine, IReadOnlyList<string> Series, IReadOnlyList<Sweep> Sweeps)
{
    /// <summary>What a reader should know, such as what was chosen where a paper is silent.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    public IReadOnlyList<Metric> Metrics { get; init; } = [];

    public IReadOnlyList<PaperClaim> Claims { get; init; } = [];

    /// <summary>The build whose runs count.</summary>
    public string Product { get; init; } = Job.Product;

    public bool IsCampaign => Engine is not SimulateCommand;

    public IReadOnlyList<Cell> Cells() =>
        [
            .. from sweep in Sweeps
            from point in sweep.Points
            from series in Series.Zip(point.Calls)
            from seed in Enumerable.Range(1, point.Seeds)
            select new Cell(sweep, point, series.First, seed, Job.Of(series.Second, seed, Product)),
        ];
}
