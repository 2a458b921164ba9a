namespace Manet.Model;

/// <summary>Checks what a protocol shows of a state. Properties judge that, and never see behind it.</summary>
internal static class RouteAudit
{
    /// <summary>Adds the destinations whose next hop has changed, and checks their routes.</summary>
    /// <exception cref="InputException">A route names something that is not a node.</exception>
    public static void AddChanges(
        Protocol protocol,
        int nodes,
        Forwarding? earlier,
        Forwarding table,
        List<NodeId> changed
    )
    {
        table.AddChanges(earlier, changed);
        foreach (var destination in changed)
        {
            var next = table.NextHop(destination);
            if (!next.IsNone || (table is NextHops hops && hops.Table.Contains(destination)))
            {
                RequireNode(protocol, nodes, "Routes gives a route to", destination);
                RequireNode(protocol, nodes, "Routes gives a route through", next);
                foreach (var other in table.Alternatives(destination))
                {
                    RequireNode(protocol, nodes, "Routes gives a route through", other);
                }
            }
        }
    }

    /// <summary>Checks all that is shown of a state, and that it is the same each time.</summary>
    /// <exception cref="InputException">The protocol breaks the contract.</exception>
    public static void CheckWhole(Protocol protocol, NodeContext node, object state)
    {
        var routes = protocol.RoutesOf(state);
        RequireSame(protocol, "Routes", routes.Equals(protocol.RoutesOf(state)));
        if (routes is NextHops hops && hops.Table.Any(route => route.Value is null))
        {
            throw ContractAudit.Breach(protocol, "Routes gives a Hop that is null; remove the entry");
        }

        ValueList<NodeId>[] paths = [.. protocol.SourceRoutesOf(state)];
        foreach (var path in paths)
        {
            if (path[0] != node.Id)
            {
                throw ContractAudit.Breach(
                    protocol,
                    "SourceRoutes gives a path that does not start with the node itself"
                );
            }

            foreach (var hop in path)
            {
                RequireNode(protocol, node.Nodes, "SourceRoutes gives a path through", hop);
            }
        }

        var neighbours = protocol.NeighboursReliedOnIn(state);
        foreach (var neighbour in neighbours)
        {
            RequireNode(protocol, node.Nodes, "NeighboursReliedOn gives", neighbour);
        }

        RequireSame(protocol, "SourceRoutes", paths.SequenceEqual(protocol.SourceRoutesOf(state)));
        RequireSame(protocol, "NeighboursReliedOn", neighbours == protocol.NeighboursReliedOnIn(state));
    }

    /// <summary>
    /// The protocol's own answer, for a verdict to rest on: it may say yes only of a route that it shows.
    /// </summary>
    /// <exception cref="InputException">It shows none.</exception>
    public static bool HasRoute(Protocol protocol, NodeId node, object state, NodeId destination)
    {
        bool says = protocol.HasRouteIn(state, destination);
        if (says && node != destination && !ShowsRoute(protocol, state, destination))
        {
            throw ContractAudit.Breach(
                protocol,
                "HasRoute says yes of a destination for which Routes has no next hop and SourceRoutes no path"
            );
        }

        return says;
    }

    /// <summary>Gives the paths on, unless one is empty.</summary>
    public static IEnumerable<ValueList<NodeId>> NoneEmpty(Protocol protocol, IEnumerable<ValueList<NodeId>>? paths) =>
        paths switch
        {
            null => throw ContractAudit.Breach(protocol, "SourceRoutes returned null"),
            ValueList<NodeId>[] { Length: 0 } => paths,
            _ => Checked(protocol, paths),
        };

    private static IEnumerable<ValueList<NodeId>> Checked(Protocol protocol, IEnumerable<ValueList<NodeId>> paths)
    {
        foreach (var path in paths)
        {
            yield return path.IsEmpty
                ? throw ContractAudit.Breach(protocol, "SourceRoutes gives an empty path; leave it out")
                : path;
        }
    }

    private static bool ShowsRoute(Protocol protocol, object state, NodeId destination) =>
        !protocol.RoutesOf(state).NextHop(destination).IsNone
        || protocol.SourceRoutesOf(state).Any(path => path.Contains(destination));

    private static void RequireNode(Protocol protocol, int nodes, string what, NodeId address)
    {
        if ((uint)address.Index >= (uint)nodes)
        {
            throw ContractAudit.Breach(protocol, $"{what} {EffectAudit.Stranger(address, nodes)}");
        }
    }

    private static void RequireSame(Protocol protocol, string member, bool isSame)
    {
        if (!isSame)
        {
            throw new InputException(
                $"protocol '{protocol.Name}' is not pure: {member} gave two answers for one state"
            );
        }
    }
}
