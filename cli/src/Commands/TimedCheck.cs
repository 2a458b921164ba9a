using Manet.Checker;
using Manet.Sim;

namespace Manet.Cli;

/// <summary>What <c>--timed</c> adds to the <c>check</c> command.</summary>
internal static class TimedCheck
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
    public static TimedOptions? ReadTiming(this Call call)
    {
        if (!call.Has(Timed))
        {
            return Flags.FirstOrDefault(call.Has) is { } stray
                ? throw new InputException($"--{stray.Name} needs --timed")
                : null;
        }

        var (least, most) = (call.Duration(MinDelay), call.Duration(MaxDelay));
        return new()
        {
            MinDelay = least ?? Duration.Min(Defaults.MinDelay, most ?? Defaults.MaxDelay),
            MaxDelay = most ?? Duration.Max(Defaults.MaxDelay, least ?? Defaults.MinDelay),
            Horizon = call.Duration(Horizon) ?? Defaults.Horizon,
        };
    }

    /// <summary>A timed search whose violation, if it finds one, has been replayed in the simulator.</summary>
    public static Verdict Check(
        Protocol protocol,
        Scenario scenario,
        Property property,
        TimedOptions timing,
        CheckOptions options
    )
    {
        var verdict = TimedSearch.Check(protocol, scenario, property, timing, options);
        return
            verdict.Trace is { } trace
            && Simulator.Replay(protocol, trace) is { Outcome: not Outcome.Violated } replayed
            ? throw new InvalidOperationException(
                $"the timed search gave a trace that the simulator does not follow: {replayed.Summary}"
            )
            : verdict;
    }
}
