namespace Manet.Daemons;

/// <summary>One violation in a run.</summary>
/// <param name="At">When it began.</param>
/// <param name="Destination">The destination whose routes it is about.</param>
/// <param name="What">What is wrong, as a search would put it.</param>
/// <param name="Lasts">How long it was seen to last.</param>
/// <param name="Extent">That time, in words.</param>
internal sealed record Finding(Duration At, NodeId Destination, string What, Duration Lasts, string Extent)
{
    /// <summary>The packets that show it, in words.</summary>
    public ValueList<string> Evidence { get; init; }

    /// <param name="start">When it began.</param>
    /// <param name="end">When it ended; null if it had not when the run did.</param>
    /// <param name="runEnd">When the run ended.</param>
    public static string Span(Duration start, Duration? end, Duration runEnd) =>
        $"from {start.TotalSeconds:0.000} s for {((end ?? runEnd) - start).TotalSeconds:0.000} s"
        + (end is null ? ", until the run ended" : "");

    public override string ToString() => $"{What}, {Extent}";
}

/// <summary>Judges one run for one property.</summary>
internal abstract class Judge
{
    /// <summary>What shows that the property was put to the test.</summary>
    public HashSet<string> Witnesses { get; } = [];

    public virtual void Observe(DaemonStep step) { }

    /// <summary>The run has ended. Gives its violations, with the one to report first.</summary>
    public abstract IReadOnlyList<Finding> Finish(Duration end);
}

/// <summary>Takes the loops that the simulator has timed, longest first.</summary>
internal sealed class LoopJudge(DaemonProtocol daemons) : Judge
{
    public override IReadOnlyList<Finding> Finish(Duration end)
    {
        var names = daemons.Simulation!.Scenario.Names;
        return
        [
            .. from loop in daemons.Simulation.Loops.Found
            let members = Loops.FromLowest([.. loop.Members])
            let lasts = (loop.Ended ?? end) - loop.Formed
            orderby lasts descending
            select new Finding(
                loop.Formed,
                loop.Destination,
                $"routing loop for destination {names[loop.Destination]}: {names.Path(members.Add(members[0]))}",
                lasts,
                Finding.Span(loop.Formed, loop.Ended, end)
            ),
        ];
    }
}

internal sealed class RecoveryJudge(DaemonProtocol daemons, Duration calmFrom, Duration within) : Judge
{
    public const string Witness = "routes-owed";

    public override IReadOnlyList<Finding> Finish(Duration end)
    {
        var routing = daemons.Routing;
        if (routing.LastAsked >= calmFrom + within)
        {
            Witnesses.Add(Witness);
        }

        if (
            routing.Failures.FirstOrDefault(failure => failure.At >= calmFrom + within)
            is not var (at, destination, path, cause)
        )
        {
            return [];
        }

        var names = daemons.Simulation!.Scenario.Names;
        var lasts = (routing.RoutedFrom ?? end) - calmFrom;
        return
        [
            new(
                at,
                destination,
                $"{within} after the last disturbance, {names[path[0]]} cannot reach {names[destination]}, "
                    + $"since {names[path[^1]]} {cause}",
                lasts,
                routing.RoutedFrom is null
                    ? $"and some route is still wanting after {lasts.TotalSeconds:0} s, when the run ends"
                    : $"and all routes are there only after {lasts.TotalSeconds:0} s"
            ),
        ];
    }
}
