namespace Manet.Runner;

/// <summary>The flags that say where a campaign's runs are made.</summary>
public static class CampaignFlags
{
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
        $"The most tasks in the array. Default: {new SlurmOptions().MostTasks}."
    );

    /// <summary>Those for Slurm.</summary>
    public static IReadOnlyList<Flag> ForSlurm { get; } = [Slurm, Sbatch, Tasks];

    /// <summary>What they give; null without <c>--slurm</c>.</summary>
    /// <exception cref="InputException">One is given without <c>--slurm</c>, or has a bad value.</exception>
    public static SlurmOptions? ReadSlurm(this Invocation invocation)
    {
        if (!invocation.Has(Slurm))
        {
            return ForSlurm.Any(invocation.Has) ? throw new InputException("--sbatch and --tasks need --slurm") : null;
        }

        var slurm = new SlurmOptions { SbatchOptions = invocation.Texts(Sbatch) };
        return slurm with { MostTasks = invocation.WholeNumber(Tasks, least: 1) ?? slurm.MostTasks };
    }
}
