namespace Manet.Cli;

internal sealed class StudyCommand()
    : CliCommand("study", "Sweep parameters over protocols and seeds, and write tables, plots and a report.")
{
    private static readonly string[] BuiltIn = ["adara", "scalability", "aodv-ext", "aodv-dsr-cbrp"];

    private static readonly Flag Which = Flag.Value(
        "study",
        "NAME|FILE",
        $"A YAML file, or one of: {string.Join(", ", BuiltIn)}."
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
    private static readonly Flag Slurm = Flag.Switch(
        "slurm",
        "Make the runs as a Slurm job array, and wait for it. The nodes must share manet's folder and DIR."
    );
    private static readonly Flag Sbatch = Flag.Repeated(
        "sbatch",
        "OPTION",
        "Pass one word to sbatch, as in --sbatch=--partition=long. Repeatable."
    );
    private static readonly Flag Tasks = Flag.Value(
        "tasks",
        "N",
        $"The most tasks in the array. Default: {SlurmArray.UsualMostTasks}."
    );

    public override IReadOnlyList<Flag> Operands => [Which];

    public override IReadOnlyList<Flag> Flags =>
        [Out, Quick, Seeds, MaxTime, Build, CommonFlags.Threads, Slurm, Sbatch, Tasks];

    public override bool IsEngine => false;

    public override Report Run(Call call)
    {
        if (!call.Has(Slurm) && (call.Has(Sbatch) || call.Has(Tasks)))
        {
            throw new InputException("--sbatch and --tasks need --slurm");
        }

        string name = call.Required(Which);
        var study = StudyFile.Read(Open(name), call.Has(Quick), call.Int(Seeds, least: 1, most: StudyFile.MostSeeds));
        var store = new RunStore(Path.GetFullPath(call.Path(Out) ?? $"study-{Path.GetFileNameWithoutExtension(name)}"));
        if (call.Text(Build) is { } product)
        {
            study = study with
            {
                Product = store.Products.Contains(product)
                    ? product
                    : throw InputException.Unknown("build", product, store.Products),
            };
        }

        var before = new StudyResults(study, study.Cells(), store);

        // A folder that cannot be written is found now, and not after the first run.
        Files.Write(Path.Combine(store.Folder, "results.csv"), StudyTables.ToCsv(StudyTables.Runs(before)));
        MakeMissingRuns(call, before, store);

        var report = new StudyReport(new StudyResults(study, before.Cells, store), store);
        report.Write();
        return new(report.ToText, report.ToJson) { ExitCode = report.ExitCode };
    }

    private static TextFile Open(string name) =>
        BuiltIn.Contains(name, StringComparer.OrdinalIgnoreCase)
            ? InputFiles.Read($"{InputFiles.BuiltInFolder}/studies/{name.ToLowerInvariant()}.yaml")
        : Path.Exists(name) || name.AsSpan().ContainsAny('.', '/', '\\') ? InputFiles.Read(name)
        : throw InputException.Unknown("study", name, BuiltIn);

    private static void MakeMissingRuns(Call call, StudyResults before, RunStore store)
    {
        var (jobs, limit) = (before.Missing, call.Duration(MaxTime));
        var (threads, tasks) = (call.ReadThreads(), call.Int(Tasks, least: 1) ?? SlurmArray.UsualMostTasks);
        if (jobs.Count == 0 || limit == Duration.Zero || call.Has(Build))
        {
            return;
        }

        using var stop = CancellationTokenSource.CreateLinkedTokenSource(call.Cancellation);
        stop.CancelAfter(limit is { } time ? TimeSpan.FromSeconds(time.TotalSeconds) : Timeout.InfiniteTimeSpan);
        var progress = new StudyProgress(before.Jobs.Count, before.Jobs.Count - jobs.Count, call.Progress);
        foreach (var job in jobs)
        {
            store.ForgetFailure(job);
        }

        if (call.Has(Slurm))
        {
            new SlurmArray(store, progress, stop.Token).Run(jobs, tasks, call.Texts(Sbatch));
        }
        else
        {
            new WorkerPool(store, progress, stop.Token).Run(jobs, threads);
        }
    }
}
