namespace Manet.Daemons;

/// <summary>Tells a run of daemons: its disturbances, and what became of the routes that a finding is about.</summary>
internal static class Story
{
    private const int MostChanges = 30;

    public static string Tell(DaemonCase run, IEnumerable<DaemonStep> steps, Finding? finding)
    {
        var names = run.Topology.Names;
        string[] kinds = [.. run.Daemons.Select(daemon => daemon.Name).Distinct()];
        string daemons = kinds is [var only]
            ? only
            : string.Join(", ", names.Ids.Select(node => $"{run.Daemons[node.Index].Name} at {names[node]}"));
        var disturbances = run.Events.Select(
            (happening, index) =>
                (At: happening.At!.Value, Text: $"{index + 1, 3}  at {happening.At}, {happening.Describe(names)}")
        );
        var changes = finding is null ? [] : Changes(steps, finding, names).ToList();
        string[] cut =
            changes.Count > MostChanges
                ? [$"{changes.Count - MostChanges} earlier changes of routes are left out"]
                : [];
        string[] ending = finding is null ? [] : ["", $"{finding}", .. finding.Evidence.Select(line => "  " + line)];
        return string.Join(
            "\n",
            [
                $"{daemons} on {run.Topology}; seed {run.Seed}, {run.Duration}",
                "",
                .. cut,
                .. disturbances
                    .Concat(changes.TakeLast(MostChanges))
                    .OrderBy(line => line.At)
                    .Select(line => line.Text),
                .. ending,
            ]
        );
    }

    private static IEnumerable<(Duration At, string Text)> Changes(
        IEnumerable<DaemonStep> steps,
        Finding finding,
        NodeNames names
    )
    {
        var destination = finding.Destination;
        foreach (var step in steps.TakeWhile(step => step.At <= finding.At))
        {
            var hops = step.After.AllNextHops(destination);
            if (hops == step.Before.AllNextHops(destination))
            {
                continue;
            }

            string route = hops.IsEmpty ? "removed" : DaemonProtocol.Via(step.After, destination, names);
            string cause = step.Heard?.Babel?.DescribeFor(destination, names, step.Heard.Plan)
                is { Length: > 0 } updates
                ? $"  (on {updates} from {names[step.From]})"
                : "";
            yield return (
                step.At,
                $"         at {step.At.TotalSeconds:0.000} s, "
                    + $"{names[step.Node]}'s route {names[destination]}: {route}{cause}"
            );
        }
    }
}
