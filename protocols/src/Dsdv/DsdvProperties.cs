namespace Manet.Protocols.Dsdv;

/// <summary>
/// What DSDV promises besides loop freedom. Shortest routes are not among it: each new number may come first by a
/// longer path.
/// </summary>
internal static class DsdvProperties
{
    public static Property NumberParity { get; } =
        new(
            "number-parity",
            "own numbers and those of valid routes are even, and those of broken routes odd",
            Moment.Always,
            Reads.None,
            FindWrongParity
        )
        {
            Premise = new("number-in-use", "a node took a new number or learnt one; add --hellos", network =>
                network
                    .Nodes.Select(node => network.State<DsdvState>(node).Routes)
                    .Any(table => table.OwnNumber.Value != 0 || !table.Entries.IsEmpty)
            ),
            Needs = "route-found",
        };

    /// <summary>Routes converge without this, since each new number changes every entry, but later.</summary>
    public static Property FullDump { get; } =
        Property.OfStep(
            "full-dump",
            "a full dump carries the node's own number and every entry of its table, valid or broken, with its number",
            new("table-dumped", "a node with an entry in its table sent a full dump; add --hellos", step =>
                FullUpdates(step).Any() && !step.After<DsdvState>().Routes.Entries.IsEmpty
            ),
            FindOmitted
        );

    private static IEnumerable<DsdvUpdate> FullUpdates(StepView step) =>
        step.Sent.Select(sent => sent.Message).OfType<DsdvUpdate>().Where(update => update.IsFull);

    private static Violation? FindOmitted(StepView step)
    {
        var names = step.Names;
        var table = step.After<DsdvState>().Routes;
        var valid = FullUpdates(step)
            .SelectMany(update => update.Routes)
            .Select(route => (route.Destination, route.Number, true));
        var broken = FullUpdates(step)
            .SelectMany(update => update.Broken)
            .Select(route => (route.Destination, route.Number, false));
        var owed = table
            .Entries.Select(entry => (Destination: entry.Key, entry.Value.Number, entry.Value.IsValid))
            .Prepend((Destination: step.Node, Number: table.OwnNumber, IsValid: true));
        NodeSet omitted = [.. owed.Except(valid).Except(broken).Select(entry => entry.Item1)];
        return omitted.IsEmpty
            ? null
            : new($"{names[step.Node]}'s full dump leaves out its entries for {names.Set(omitted)}", [step.Node]);
    }

    private static Violation? FindWrongParity(NetworkView network)
    {
        var names = network.Names;
        foreach (var node in network.Nodes)
        {
            var table = network.State<DsdvState>(node).Routes;
            if (uint.IsOddInteger(table.OwnNumber.Value))
            {
                return new($"{names[node]}'s own number is {table.OwnNumber}", [node]);
            }

            foreach (var (destination, route) in table.Entries)
            {
                if (uint.IsOddInteger(route.Number.Value) == route.IsValid)
                {
                    string kind = route.IsValid ? "valid" : "broken";
                    string fault = $"{names[node]}'s {kind} route to {names[destination]} has number {route.Number}";
                    return new(fault, [node], destination);
                }
            }
        }

        return null;
    }
}
