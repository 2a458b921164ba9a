namespace Manet.Protocols.SourceRouting;

/// <summary>What source routing promises.</summary>
internal static class SourceRoutingProperties
{
    public static Property SourceRoutes { get; } =
        new(
            "source-routes",
            "every route in a cache or a message is a simple path over links that have existed",
            Moment.Always,
            Reads.PastLinks | Reads.Messages,
            FindFalseRoute
        )
        {
            Premise = new(
                "route-stated",
                "a cache or a message held a route of a hop or more; add a request for a node within reach",
                network =>
                    network
                        .Nodes.SelectMany(network.SourceRoutes)
                        .Concat(network.InFlight.SelectMany(copy => PathsIn(copy.Message)))
                        .Any(path => path.Count > 1)
            ),
        };

    public static Property NoRevisit { get; } =
        new(
            "no-revisit",
            "no data packet is sent to a node that it has already passed",
            Moment.Always,
            Reads.Messages,
            FindRevisit
        )
        {
            Premise = new(
                "packet-relayed",
                "a packet was sent on by a node other than its source; add --packets for a flow of two hops or more",
                network =>
                    network.InFlight.Any(copy =>
                        copy.Message is DataPacket { Header: SourceRoute route }
                        && (route.Position > 1 || !route.Passed.IsEmpty)
                    )
            ),
        };

    private static IEnumerable<ValueList<NodeId>> PathsIn(Message message) =>
        message switch
        {
            DataPacket { Header: PathMessage header } => header.Paths,
            PathMessage control => control.Paths,
            _ => [],
        };

    private static Violation? FindFalseRoute(NetworkView network)
    {
        var cached =
            from node in network.Nodes
            from path in network.SourceRoutes(node)
            select FindViolation(network, node, "knows", path);
        var sent =
            from copy in network.InFlight
            from path in PathsIn(copy.Message)
            select FindViolation(network, copy.From, "sent", path);
        return cached.Concat(sent).FirstOrDefault(violation => violation is not null);
    }

    private static Violation? FindViolation(NetworkView network, NodeId node, string verb, ValueList<NodeId> path)
    {
        string? fault = path.IsSimple() ? null : "visits a node twice";
        for (int at = 1; at < path.Count && fault is null; at++)
        {
            bool existed = network.EverReached(path[at - 1], path[at]) || network.EverReached(path[at], path[at - 1]);
            fault = existed
                ? null
                : $"uses the link {new Link(path[at - 1], path[at]).Describe(network.Names)} that never existed";
        }

        return fault is null
            ? null
            : new($"{network.Names[node]} {verb} the route {network.Names.Path(path)}, which {fault}", path, path[^1]);
    }

    private static Violation? FindRevisit(NetworkView network)
    {
        foreach (var (from, _, message) in network.InFlight)
        {
            if (
                message is DataPacket { Header: SourceRoute route } packet
                && (route.Passed.Contains(route.Addressee) || route.Travelled.Contains(route.Addressee))
            )
            {
                var names = network.Names;
                return new(
                    $"{names[from]} sends {packet.Describe(names)} to {names[route.Addressee]}, "
                        + "which it has already passed",
                    [from, route.Addressee],
                    packet.Destination
                );
            }
        }

        return null;
    }
}
