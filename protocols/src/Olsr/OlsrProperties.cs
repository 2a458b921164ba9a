namespace Manet.Protocols.Olsr;

/// <summary>What OLSR promises. Loop freedom at every instant is not among it.</summary>
internal static class OlsrProperties
{
    public static Property MprCover { get; } =
        new(
            "mpr-cover",
            "each node's MPRs are symmetric neighbours, and cover every strict two-hop neighbour that it knows of",
            Moment.Always,
            Reads.None,
            network =>
                AtAnyNode(network, node => FindUncovered(network, node, network.State<OlsrState>(node).Neighbours))
        )
        {
            Premise = new(
                "mpr-needed",
                "a node had an MPR, or knew of a strict two-hop neighbour; add --hellos or --start converged",
                network =>
                    network.Nodes.Any(node => NeedsMprs(network, node, network.State<OlsrState>(node).Neighbours))
            ),
        };

    public static Property ConvergedMprs { get; } =
        new(
            "converged-mprs",
            "after convergence each node's MPRs are neighbours, and cover every node two hops away by a willing relay",
            Moment.Converged,
            Reads.Links,
            network => AtAnyNode(network, node => FindUncovered(network, node, TrueNeighbours(network, node)))
        )
        {
            Premise = new(
                "mpr-needed",
                "a node had an MPR, or a node two hops away, after convergence; add a path of two hops",
                network => network.Nodes.Any(node => NeedsMprs(network, node, TrueNeighbours(network, node)))
            ),
        };

    public static Property ShortestRoutes { get; } =
        new(
            "shortest-routes",
            "after convergence each node has a shortest route to every node that it can reach, and no other; "
                + "so there is no loop",
            Moment.Converged,
            Reads.Links,
            network => AtAnyNode(network, destination => FindDetour(network, destination))
        )
        {
            Premise = new(
                "route-owed-or-held",
                "a node had a route, or was owed one, after convergence; add a two-way link",
                network => network.Nodes.Any(node => !TwoWay(network, node).IsEmpty || network.Routes(node).Hops.Any())
            ),
        };

    /// <summary>
    /// Convergence waits for stale tuples to expire, so it would hide a TC that is wrongly discarded.
    /// A reboot uses numbers again, and an early expiry forgets the ANSN that keeps an older TC out.
    /// </summary>
    public static Property LatestTc { get; } =
        new(
            "latest-tc",
            "with no expiry or reboot, a node that has seen an originator's latest TC, with links in it, "
                + "holds no other links for it",
            Moment.Always,
            Reads.Disturbances,
            network =>
                AtAnyNode(network, node => AtAnyNode(network, originator => FindOutdated(network, node, originator)))
        )
        {
            Premise = new(
                "latest-tc-seen",
                "a node saw an originator's latest TC, with links in it, before any expiry or reboot; add --hellos",
                network =>
                    (network.Disturbances & (Disturbances.Expiry | Disturbances.Reboot)) == Disturbances.None
                    && network.Nodes.Any(node =>
                        network.Nodes.Any(originator => HasSeenLatest(network, node, originator))
                    )
            ),
        };

    /// <summary>Section 7.1.1, step 2.2. A breach lasts only if a two-way link turns one-way.</summary>
    public static Property LinkSensing { get; } =
        Property.OfStep(
            "link-sensing",
            "a hello that does not list its hearer as heard makes no link symmetric, "
                + "and one that lists it as lost ends the symmetry",
            new(
                "hello-unconfirming",
                "a node received a hello that did not list it as heard; add --hellos, from a cold start",
                step => HelloIn(step) is { } hello && !hello.Symmetric.Union(hello.Asymmetric).Contains(step.Node)
            ),
            FindFalseSymmetry
        );

    private static OlsrHello? HelloIn(StepView step) =>
        step.Input == InputKind.Receive ? (step.Message as OlsrPacket)?.Hello : null;

    private static Violation? FindFalseSymmetry(StepView step)
    {
        bool isLost = HelloIn(step)!.Lost.Contains(step.Node);
        if (!IsSymmetric(step.After<OlsrState>()) || (!isLost && IsSymmetric(step.Before<OlsrState>()!)))
        {
            return null;
        }

        string listing = isLost ? "lists it as lost" : "does not list it";
        return new(
            $"{step.Names[step.Node]} takes its link to {step.Names[step.Peer]} for symmetric, "
                + $"after a hello that {listing}",
            [step.Node, step.Peer]
        );

        bool IsSymmetric(OlsrState state) =>
            state.Links.TryGet(step.Peer, out var status) && status == LinkStatus.Symmetric;
    }

    private static bool NeedsMprs(NetworkView network, NodeId node, NodeMap<Neighbour> neighbours) =>
        !network.State<OlsrState>(node).Mprs.IsEmpty
        || neighbours.Any(neighbour => !neighbour.Value.Reaches.Except(neighbours.Keys).IsEmpty);

    private static bool HasSeenLatest(NetworkView network, NodeId node, NodeId originator) =>
        network.State<OlsrState>(originator).LastTc is { Advertised.IsEmpty: false } latest
        && network.State<OlsrState>(node).Duplicates.Contains(originator, latest.Number);

    private static Violation? AtAnyNode(NetworkView network, Func<NodeId, Violation?> find) =>
        network.Nodes.Select(find).OfType<Violation>().FirstOrDefault();

    // This shares no code with the selection that it judges.
    private static Violation? FindUncovered(NetworkView network, NodeId node, NodeMap<Neighbour> neighbours)
    {
        var names = network.Names;
        var mprs = network.State<OlsrState>(node).Mprs;
        var relays = neighbours.Where(neighbour => neighbour.Value.Willingness != Neighbour.WillNever).ToList();
        NodeSet twoHop = [.. relays.SelectMany(relay => relay.Value.TwoHop)];
        NodeSet covered = [.. relays.Where(relay => mprs.Contains(relay.Key)).SelectMany(relay => relay.Value.TwoHop)];
        var strangers = mprs.Except(neighbours.Keys);
        if (!strangers.IsEmpty)
        {
            string fault = $"{names[node]}'s MPRs {names.Set(strangers)} are not its symmetric neighbours";
            return new(fault, [node, .. strangers]);
        }

        var uncovered = twoHop.Except(neighbours.Keys).Except(covered);
        if (!uncovered.IsEmpty)
        {
            string fault = $"do not cover its two-hop neighbours {names.Set(uncovered)}";
            return new($"{names[node]}'s MPRs {names.Set(mprs)} {fault}", [node, .. uncovered]);
        }

        return null;
    }

    private static Violation? FindOutdated(NetworkView network, NodeId node, NodeId originator)
    {
        var latest = network.State<OlsrState>(originator).LastTc;
        var held = network.State<OlsrState>(node).Topology[originator];
        if (!HasSeenLatest(network, node, originator) || held is null || held.Destinations == latest.Advertised)
        {
            return null;
        }

        var names = network.Names;
        return new(
            $"{names[node]} has seen {latest.Describe(names)}, but holds {names.Set(held.Destinations)}",
            [node, originator]
        );
    }

    private static NodeMap<Neighbour> TrueNeighbours(NetworkView network, NodeId node)
    {
        NodeMap<Neighbour> found = default;
        foreach (var neighbour in TwoWay(network, node))
        {
            int willingness = network.State<OlsrState>(neighbour).Willingness;
            found = found.Set(neighbour, new Neighbour(willingness, TwoWay(network, neighbour).Remove(node)));
        }

        return found;
    }

    private static Violation? FindDetour(NetworkView network, NodeId destination)
    {
        var distances = DistancesTo(network, destination);
        foreach (var node in network.Nodes.Where(node => node != destination))
        {
            if (Fault(network, node, destination, distances) is { } fault)
            {
                return new(
                    $"after convergence {network.Names[node]}'s route to {network.Names[destination]} {fault}",
                    [node],
                    destination
                );
            }
        }

        return null;
    }

    // If every next hop is one hop nearer, routes are shortest and cannot loop.
    private static string? Fault(NetworkView network, NodeId node, NodeId destination, NodeMap<int> distances)
    {
        var hop = network.State<OlsrState>(node).Routes[destination];
        if (!distances.TryGet(node, out int distance))
        {
            return hop == default ? null : "remains, though there is no path";
        }

        if (hop == default)
        {
            return $"is missing, though the distance is {distance}";
        }

        bool isNearer =
            TwoWay(network, node).Contains(hop.Next)
            && Carries(network, hop.Next, destination)
            && distances[hop.Next] == distance - 1;
        if (!isNearer)
        {
            return $"goes via {network.Names[hop.Next]}, which is not on a shortest path";
        }

        return hop.Distance == distance ? null : $"has length {hop.Distance}, though the distance is {distance}";
    }

    /// <summary>Distances over two-way links, and through no node that will never relay.</summary>
    private static NodeMap<int> DistancesTo(NetworkView network, NodeId destination)
    {
        var distances = default(NodeMap<int>).Set(destination, 0);
        for (List<NodeId> ring = [destination]; ring.Count > 0; )
        {
            int distance = distances[ring[0]] + 1;
            ring =
            [
                .. ring.Where(node => Carries(network, node, destination))
                    .SelectMany(node => TwoWay(network, node))
                    .Distinct()
                    .Except(distances.Keys),
            ];
            distances = ring.Aggregate(distances, (known, node) => known.Set(node, distance));
        }

        return distances;
    }

    private static bool Carries(NetworkView network, NodeId node, NodeId destination) =>
        node == destination || network.State<OlsrState>(node).Willingness != Neighbour.WillNever;

    private static NodeSet TwoWay(NetworkView network, NodeId node) =>
        [.. network.Links.Neighbours(node).Where(neighbour => network.Links.Reaches(neighbour, node))];
}
