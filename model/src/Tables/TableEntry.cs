namespace Manet.Model;

/// <summary>A neighbour's latest advertisement of a destination, and what the rules make of it now.</summary>
/// <typeparam name="TAdvertisement">As in the rules.</typeparam>
public readonly record struct HeardRoute<TAdvertisement>
    where TAdvertisement : struct, IEquatable<TAdvertisement>
{
    /// <summary>What the neighbour advertised.</summary>
    public TAdvertisement Heard { get; internal init; }

    /// <summary>The cost of the link to it.</summary>
    public int Cost { get; internal init; }

    /// <summary>What the node would advertise through it. Null if the route is of no use.</summary>
    public TAdvertisement? Extended { get; internal init; }

    /// <summary>Whether it may be a next hop: the rules permit it, and it is of use.</summary>
    public bool IsPermitted { get; internal init; }

    /// <summary>The route as the rules see it under a summary.</summary>
    internal HeardRoute<TAdvertisement> Under<TSummary>(RoutingRules<TSummary, TAdvertisement> rules, TSummary? summary)
        where TSummary : struct, IEquatable<TSummary>
    {
        var extended = rules.Extend(summary, Heard, Cost);
        return this with { Extended = extended, IsPermitted = extended is not null && rules.Permits(summary, Heard) };
    }
}

/// <summary>All that a <see cref="RuleTable{TSummary, TAdvertisement}"/> holds for one destination.</summary>
/// <typeparam name="TSummary">As in the rules.</typeparam>
/// <typeparam name="TAdvertisement">As in the rules.</typeparam>
public sealed record TableEntry<TSummary, TAdvertisement>
    where TSummary : struct, IEquatable<TSummary>
    where TAdvertisement : struct, IEquatable<TAdvertisement>
{
    private const int MostRoutesOnStack = 64;

    private TableEntry() { }

    /// <summary>What the node keeps, or null.</summary>
    public TSummary? Summary { get; private init; }

    /// <summary>The route through each neighbour that has advertised one, permitted or not.</summary>
    public NodeMap<HeardRoute<TAdvertisement>> Routes { get; private init; }

    /// <summary>The selected next hop, or none.</summary>
    public NodeId NextHop { get; private init; } = NodeId.None;

    /// <summary>The route through the selected next hop, or null.</summary>
    public HeardRoute<TAdvertisement>? Selected => NextHop.IsNone ? null : Routes[NextHop];

    internal static TableEntry<TSummary, TAdvertisement> Empty { get; } = new();

    /// <summary>The neighbour that a handler selected, for as long as it is permitted; else none.</summary>
    internal NodeId Pinned { get; init; } = NodeId.None;

    internal NodeSet Alternatives { get; private init; }

    internal int Distance { get; private init; }

    internal bool IsEmpty => Summary is null && Routes.IsEmpty;

    /// <summary>
    /// The entry with another summary or other routes, and the next hops that follow. A next hop stays until another is
    /// preferred. The rules are asked again about every route if the summary is new; if not, a changed route must have
    /// been put to them.
    /// </summary>
    internal TableEntry<TSummary, TAdvertisement> With(
        RoutingRules<TSummary, TAdvertisement> rules,
        bool isMultipath,
        TSummary? summary,
        NodeMap<HeardRoute<TAdvertisement>> routes
    )
    {
        routes = HasSummary(summary) ? routes : Under(rules, summary, routes);
        var pinned = !Pinned.IsNone && routes[Pinned].IsPermitted ? Pinned : NodeId.None;
        var next = pinned.IsNone ? Preferred(rules, routes) : pinned;
        return new()
        {
            Summary = summary,
            Routes = routes,
            NextHop = next,
            Pinned = pinned,
            Alternatives = isMultipath && !next.IsNone ? PermittedBesides(next, routes) : default,
            Distance = next.IsNone ? 0 : rules.Metric(routes[next].Extended.GetValueOrDefault()),
        };
    }

    internal bool HasSummary(TSummary? summary) => EqualityComparer<TSummary?>.Default.Equals(summary, Summary);

    private static NodeMap<HeardRoute<TAdvertisement>> Under(
        RoutingRules<TSummary, TAdvertisement> rules,
        TSummary? summary,
        NodeMap<HeardRoute<TAdvertisement>> routes
    )
    {
        var next = routes.ToBuilder();
        foreach (var (neighbour, route) in routes)
        {
            if (route.Under(rules, summary) is var evaluated && evaluated != route)
            {
                next.Set(neighbour, evaluated);
            }
        }

        return next.ToMap();
    }

    private static NodeSet PermittedBesides(NodeId next, NodeMap<HeardRoute<TAdvertisement>> routes)
    {
        var others = routes.Count <= MostRoutesOnStack ? stackalloc NodeId[routes.Count] : new NodeId[routes.Count];
        int count = 0;
        foreach (var (neighbour, route) in routes)
        {
            others[count] = neighbour;
            count += route.IsPermitted && neighbour != next ? 1 : 0;
        }

        return NodeSet.Create(others[..count]);
    }

    private NodeId Preferred(RoutingRules<TSummary, TAdvertisement> rules, NodeMap<HeardRoute<TAdvertisement>> routes)
    {
        var present = NextHop.IsNone ? default : routes[NextHop];
        var best = present.IsPermitted ? NextHop : NodeId.None;
        var throughBest = present.Extended.GetValueOrDefault();
        foreach (var (neighbour, route) in routes)
        {
            var through = route.Extended.GetValueOrDefault();
            if (route.IsPermitted && (best.IsNone || (neighbour != best && rules.Prefers(through, throughBest))))
            {
                best = neighbour;
                throughBest = through;
            }
        }

        return best;
    }
}
