using Manet.Checker;

namespace Manet.Runner;

/// <summary>What <c>--timed</c> adds to <c>check</c>.</summary>
internal static class TimingFlags
{
    private static readonly TimedOptions Defaults = new();
    private static readonly Flag Timed = Flag.Switch(
        "timed",
        "Timers keep their durations and all fire when due; messages take from --min-delay to --max-delay, plus jitter."
    );
    private static readonly Flag MinDelay = Flag.Value(
        "min-delay",
        "TIME",
        $"With --timed: the least time that a message takes. Default: {Defaults.MinDelay}."
    );
    private static readonly Flag MaxDelay = Flag.Value(
        "max-delay",
        "TIME",
        $"With --timed: the most time that a message takes. Default: {Defaults.MaxDelay}."
    );
    private static readonly Flag Horizon = Flag.Value(
        "horizon",
        "TIME",
        $"With --timed: how long a run is followed. Default: {Defaults.Horizon}."
    );

    public static IReadOnlyList<Flag> Flags => [Timed, MinDelay, MaxDelay, Horizon];

    /// <summary>
    /// The times that the flags give; null without <c>--timed</c>. A delay that is not given makes way for the one that
    /// is.
    /// </summary>
    public static TimedOptions? ReadTiming(this Invocation invocation)
    {
        if (!invocation.Has(Timed))
        {
            return Flags.FirstOrDefault(invocation.Has) is { } stray
                ? throw new InputException($"--{stray.Name} needs --timed")
                : null;
        }

        var least = invocation.Duration(MinDelay);
        var most = invocation.Duration(MaxDelay);
        return new()
        {
            MinDelay = least ?? Duration.Min(Defaults.MinDelay, most ?? Defaults.MaxDelay),
            MaxDelay = most ?? Duration.Max(Defaults.MaxDelay, least ?? Defaults.MinDelay),
            Horizon = invocation.Duration(Horizon) ?? Defaults.Horizon,
        };
    }
}
