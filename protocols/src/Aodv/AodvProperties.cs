namespace Manet.Protocols.Aodv;

internal static class AodvProperties
{
    // A RERR is not repeated, an expiry is not reported, and a node that has rebooted may have to keep quiet.
    private const Disturbances Excuses = Disturbances.Loss | Disturbances.Expiry | Disturbances.Reboot;

    /// <summary>6.11.</summary>
    public static Property PrecursorsTold { get; } =
        new(
            "precursors-told",
            "with no loss, expiry or reboot, at rest no precursor of a broken route still routes through it",
            Moment.AtRest,
            Reads.Disturbances,
            FindUntold
        )
        {
            Premise = new(
                "relayed-route-broken",
                "a route that a neighbour had used was broken, with no loss, expiry or reboot; add --changes",
                network =>
                    (network.Disturbances & Excuses) == Disturbances.None
                    && Broken(network).Any(broken => HadUsers(network, broken))
            ),
        };

    /// <summary>6.12: a route under repair is reported only if the repair fails.</summary>
    private static IEnumerable<BrokenEntry> Broken(NetworkView network) =>
        from node in network.Nodes
        let state = network.State<AodvState>(node)
        from entry in state.Routes.Entries
        where !entry.Value.IsValid && !(state.Session.Searches.TryGet(entry.Key, out var search) && search.IsRepair)
        select new BrokenEntry(node, entry.Key, entry.Value.Precursors);

    // A precursor may be forgotten once it is told, but its own entry still names the next hop.
    private static bool HadUsers(NetworkView network, BrokenEntry broken) =>
        !broken.Precursors.IsEmpty
        || network.Nodes.Any(user => network.State<AodvState>(user).Routes[broken.Destination]?.NextHop == broken.Node);

    private static Violation? FindUntold(NetworkView network) =>
        (
            from broken in Broken(network)
            from precursor in broken.Precursors
            where network.Routes(precursor).NextHop(broken.Destination) == broken.Node
            let names = network.Names
            select new Violation(
                $"{names[broken.Node]} has lost its route to {names[broken.Destination]} "
                    + $"and has not told its precursor {names[precursor]}",
                [broken.Node, precursor],
                broken.Destination
            )
        ).FirstOrDefault();

    private readonly record struct BrokenEntry(NodeId Node, NodeId Destination, NodeSet Precursors);
}
