namespace Manet.Daemons;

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

/// <summary>Takes the first second at which a route was owed and missing.</summary>
internal sealed class RecoveryJudge(DaemonProtocol daemons, Duration calmFrom, Duration within) : Judge
{
    public const string Witness = "routes-owed";
    public const string Premise = "two nodes were connected when routes were owed";

    public override IReadOnlyList<Finding> Finish(Duration end)
    {
        var routing = daemons.Routing;
        var owedFrom = calmFrom + within;
        if (routing.LastAsked >= owedFrom)
        {
            Witnesses.Add(Witness);
        }

        var first = routing.Failures.FirstOrDefault(failure => failure.At >= owedFrom);
        if (first is not var (at, destination, path, cause))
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
