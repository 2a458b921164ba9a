namespace Manet.Model;

/// <summary>Properties that a protocol which finds next hops on demand may list among its own.</summary>
public static class RouteQuality
{
    /// <summary>
    /// In an undisturbed network at rest, each requester's route to its destination, and every node's route back to a
    /// requester, is as short as the links allow. Routes that a reply leaves at the nodes that it passes are not
    /// judged.
    /// </summary>
    public static Property ShortestRoute { get; } =
        new(
            "shortest-route",
            "in an undisturbed network at rest, a requester's route and all routes back to it are shortest",
            Moment.AtRest,
            Reads.Links | Reads.Requests,
            network =>
                RoutesJudged(network).Select(route => Detour(network, route)).FirstOrDefault(found => found is not null)
        )
        {
            Premise = new(
                "request-answered",
                "an undisturbed network came to rest with a requester that had its route; add a request for a "
                    + "node within reach",
                network =>
                    !network.WasDisturbed
                    && network.Requested.Any(request => network.HasRoute(request.Source, request.Destination))
            ),
        };

    /// <summary>
    /// At rest, no source still has a route that ends at a node which dropped its packet. A drop before the last
    /// disturbance, such as a lost error, is not judged.
    /// </summary>
    public static Property SourceInformed { get; } =
        new(
            "source-informed",
            "a source does not keep a route that ends where its packet was dropped",
            Moment.AtRest,
            Reads.Drops,
            network =>
                network
                    .History.Uninformed.SelectMany(source =>
                        source.Value.Select(dropped => DeadEnd(network, new(source.Key, dropped.Key), dropped.Value))
                    )
                    .FirstOrDefault(found => found is not null)
        )
        {
            Premise = new(
                "packet-dropped-on-its-way",
                "a packet was dropped on its way after the last disturbance; add --packets and --changes",
                network => network.History.HasRecentDrop
            ),
        };

    /// <summary>
    /// In an undisturbed network at rest, each packet whose source is connected to its destination has been delivered,
    /// once.
    /// </summary>
    public static Property Delivery { get; } =
        new(
            "delivery",
            "in an undisturbed network at rest, each packet that has a path has been delivered, once",
            Moment.AtRest,
            Reads.Links | Reads.Requests | Reads.Deliveries,
            network =>
                Owed(network)
                    .Where(flow => flow.Delivered != flow.Sent)
                    .Select(flow => Undelivered(network, flow))
                    .FirstOrDefault()
        )
        {
            Premise = new(
                "packet-owed-delivery",
                "an undisturbed network came to rest after a packet for a node within reach; add --packets",
                network => !network.WasDisturbed && Owed(network).Any()
            ),
        };

    private static IEnumerable<Request> RoutesJudged(NetworkView network) =>
        network.Requested.SelectMany(asked =>
            network.Nodes.Select(node => new Request(node, asked.Source)).Prepend(asked)
        );

    private static IEnumerable<Deliveries> Owed(NetworkView network) =>
        network.Deliveries.Where(packets =>
            !Starvation.IsWidening(network, packets.Flow)
            && network.Links.Distances(packets.Flow.Source).Contains(packets.Flow.Destination)
        );

    private static Violation Undelivered(NetworkView network, Deliveries packets)
    {
        var (source, destination) = packets.Flow;
        string fault = packets.Delivered < packets.Sent ? "undelivered" : "duplicated";
        string description =
            $"{fault} packet: the network is at rest, and of {packets.Sent} from {network.Names[source]} to "
            + $"{network.Names[destination]}, {packets.Delivered} arrived and {packets.Dropped} were dropped";
        return new(description, [source], destination);
    }

    private static Violation? Detour(NetworkView network, Request route)
    {
        var (node, destination) = route;
        int hops = network.Routes(node).Hops.FirstOrDefault(entry => entry.Key == destination).Value?.Distance ?? 0;
        return node != destination && network.Links.Distances(node).TryGet(destination, out int least) && hops > least
            ? new(
                $"longer route: the network is at rest and {network.Names[node]}'s route to "
                    + $"{network.Names[destination]} has {hops} hops, where {least} would do",
                [node],
                destination
            )
            : null;
    }

    private static Violation? DeadEnd(NetworkView network, Request flow, NodeSet droppers)
    {
        var (source, destination) = flow;
        var path = ForwardingPaths.ByNextHops(network, flow);
        var names = network.Names;
        return
            droppers.Contains(path[^1])
            && path[^1] != destination
            && network.Routes(path[^1]).NextHop(destination).IsNone
            ? new(
                $"uninformed source: {names[path[^1]]} dropped {names[source]}'s packet for {names[destination]}, "
                    + $"the network is at rest, and {names[source]}'s route still ends there",
                path,
                destination
            )
            : null;
    }
}
