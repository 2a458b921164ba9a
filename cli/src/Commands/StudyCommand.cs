namespace Manet.Cli;

internal sealed class StudyCommand()
    : CliCommand("study", "Sweep parameters over protocols and seeds, and write tables, plots and a report.")
{
    private static readonly Flag Which = Flag.Value(
        "study",
        "NAME|FILE",
        $"A YAML file, or one of: {string.Join(", ", Study.BuiltIn)}."
    );
    private static readonly Flag Out = Flag.Value(
        "out",
        "DIR",
        "Where runs and reports go. Runs that are there already are not made again. Default: study-NAME."
    );
    private static readonly Flag Quick = Flag.Switch("quick", "Run the small version that the study defines.");
    private static readonly Flag Seeds = Flag.Value("seeds", "N", "Run seeds 1 to N, in place of the study's number.");
    private static readonly Flag MaxTime = Flag.Value(
        "max-time",
        "SECONDS",
        "Stop after this long, and report the runs that are done. With 0, only report."
    );
    private static readonly Flag Build = Flag.Value(
        "build",
        "ID",
        "Make no runs, and report on those that another version or build of manet stored."
    );

    public override IReadOnlyList<Flag> Operands => [Which];

    public override IReadOnlyList<Flag> Flags =>
        [Out, Quick, Seeds, MaxTime, Build, CommonFlags.Threads, .. CampaignFlags.ForSlurm];

    public override CommandOutput Run(Invocation invocation, Terminal terminal)
    {
        var options = ReadOptions(invocation);
        string name = invocation.Required(Which);
        int? seeds = invocation.WholeNumber(Seeds, least: 1, most: Study.MostSeeds);
        var study = Study.Read(name, invocation.Has(Quick), seeds, invocation.Context);
        string folder = invocation.Path(Out) ?? $"study-{Path.GetFileNameWithoutExtension(name)}";
        var report = invocation.Text(Build) is { } build
            ? study.ReportOn(folder, build)
            : study.Run(folder, options, invocation.Context);
        return new(report.ToText, report.ToJson)
        {
            ExitCode = report switch
            {
                { HasViolation: true } => ExitCode.Violated,
                { IsSettled: false } => ExitCode.Undecided,
                _ => ExitCode.Good,
            },
        };
    }

    private static CampaignOptions ReadOptions(Invocation invocation) =>
        new()
        {
            MaxTime = invocation.Duration(MaxTime),
            Threads = invocation.ReadThreads(),
            WorkerCommand = invocation.Context.WorkerCommand,
            Slurm = invocation.ReadSlurm(),
        };
}
