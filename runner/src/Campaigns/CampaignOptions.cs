namespace Manet.Runner;

/// <summary>Where and for how long many runs are made. No option changes a run's result.</summary>
public sealed record CampaignOptions
{
    /// <summary>How many runs are made at once on this machine.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>When to stop and report the runs that are done; null for never. With zero, no run is made.</summary>
    public Duration? MaxTime { get; init; }

    /// <summary>
    /// A program and its arguments that, given a folder as one more, call <see cref="CampaignWorker.Serve"/> of this
    /// very build. A crash then costs one run. If this is null, runs are made in this process.
    /// </summary>
    public IReadOnlyList<string>? WorkerCommand { get; init; }

    /// <summary>Makes the runs as a Slurm job array, which needs <see cref="WorkerCommand"/>.</summary>
    public SlurmOptions? Slurm { get; init; }
}

/// <summary>How a Slurm job array is submitted.</summary>
public sealed record SlurmOptions
{
    /// <summary>The most tasks in the array. The default is Slurm's own limit.</summary>
    public int MostTasks { get; init; } = 1000;

    /// <summary>More words for <c>sbatch</c>.</summary>
    public IReadOnlyList<string> SbatchOptions { get; init; } = [];
}
