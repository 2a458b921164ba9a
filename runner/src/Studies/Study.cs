namespace Manet.Runner;

/// <summary>
/// Sweeps of one engine over protocols and seeds. With an engine that gives verdicts, it is a verification campaign.
/// </summary>
public sealed record Study
{
    internal Study(string title, Engine engine, IReadOnlyList<string> series, IReadOnlyList<Sweep> sweeps)
    {
        Title = title;
        Engine = engine;
        Series = series;
        Sweeps = sweeps;
    }

    /// <summary>The names of the studies that are built in.</summary>
    public static IReadOnlyList<string> BuiltIn { get; } =
    ["adara", "scalability", "aodv-ext", "aodv-dsr-cbrp", "aggregation"];

    /// <summary>The most seeds that a study may have.</summary>
    public static int MostSeeds => 100_000;

    /// <summary>The heading of its report.</summary>
    public string Title { get; }

    /// <summary>The engine that makes each run.</summary>
    public Engine Engine { get; }

    /// <summary>The names of the protocols that are compared.</summary>
    public IReadOnlyList<string> Series { get; }

    internal IReadOnlyList<Sweep> Sweeps { get; init; }

    /// <summary>What a reader should know, such as what was chosen where a paper is silent.</summary>
    internal IReadOnlyList<string> Notes { get; init; } = [];

    internal IReadOnlyList<Metric> Metrics { get; init; } = [];

    internal IReadOnlyList<PaperClaim> Claims { get; init; } = [];

    /// <summary>The build whose runs count.</summary>
    internal string Product { get; init; } = Job.Product;

    /// <summary>Whether its runs are there for their verdicts. A simulation is there for its figures.</summary>
    internal bool GivesVerdicts => Engine != Engine.Simulate;

    /// <summary>Reads a study, and checks the flags of its runs.</summary>
    /// <param name="name">The path of a YAML file, or one of <see cref="BuiltIn"/>.</param>
    /// <param name="quick">Whether to take the small version that the study defines.</param>
    /// <param name="seeds">How many seeds to run, in place of the study's number.</param>
    /// <param name="context">Where the readers of its runs' flags warn.</param>
    /// <exception cref="InputException">The file, or a flag of one of its runs, is wrong.</exception>
    public static Study Read(string name, bool quick = false, int? seeds = null, RunContext? context = null)
    {
        InputException.ThrowIfOutside("the number of seeds", seeds ?? 1, 1, MostSeeds);
        return StudyFile.Read(Open(name), quick, seeds, context ?? new());
    }

    /// <summary>Makes the runs that the folder lacks, and writes the tables, the plots and the report there.</summary>
    /// <exception cref="InputException">The folder cannot be written, or Slurm refuses the runs.</exception>
    public StudyReport Run(string folder, CampaignOptions? options = null, RunContext? context = null)
    {
        var store = new RunStore(Path.GetFullPath(folder));
        var before = new StudyResults(this, Plan(), store);

        // A folder that cannot be written is found now, and not after the first run.
        Files.Write(Path.Combine(store.Folder, "results.csv"), CsvTable.Of(StudyTables.Runs(before)));
        Campaign.Run(before.Missing, before.Jobs.Count, store, options ?? new(), context ?? new());

        var report = new StudyReport(new StudyResults(this, before.Plan, store), store);
        report.Write();
        return report;
    }

    /// <summary>Makes no runs, and reports on those that another version or build of manet stored.</summary>
    /// <exception cref="InputException">The folder has no run of that build.</exception>
    public StudyReport ReportOn(string folder, string build)
    {
        string[] builds = [.. new RunStore(Path.GetFullPath(folder)).Products];
        return builds.Contains(build)
            ? (this with { Product = build }).Run(folder, new() { MaxTime = Duration.Zero })
            : throw InputException.Unknown("build", build, builds);
    }

    private static TextFile Open(string name)
    {
        if (BuiltIn.Contains(name, StringComparer.OrdinalIgnoreCase))
        {
            return InputFiles.Read($"{InputFiles.BuiltInFolder}/studies/{name.ToLowerInvariant()}.yaml");
        }

        return Path.Exists(name) || name.AsSpan().ContainsAny('.', '/', '\\')
            ? InputFiles.Read(name)
            : throw InputException.Unknown("study", name, BuiltIn);
    }

    private IReadOnlyList<PlannedRun> Plan() =>
        [
            .. from sweep in Sweeps
            from point in sweep.Points
            from series in sweep.Series.Zip(point.Invocations)
            from seed in Enumerable.Range(1, point.Seeds)
            select new PlannedRun(sweep, point, series.First, seed, Job.Of(Engine, series.Second, seed, Product)),
        ];
}
