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
}

/// <summary>All that a <see cref="RuleTable{TSummary, TAdvertisement}"/> holds for one destination.</summary>
/// <typeparam name="TSummary">As in the rules.</typeparam>
/// <typeparam name="TAdvertisement">As in the rules.</typeparam>
public sealed record TableEntry<TSummary, TAdvertisement>
    where TSummary : struct, IEquatable<TSummary>
    where TAdvertisement : struct, IEquatable<TAdvertisement>
{
    private TableEntry() { }

    /// <summary>What the node keeps, or null.</summary>
    public TSummary? Summary { get; internal init; }

    /// <summary>The route through each neighbour that has advertised one, permitted or not.</summary>
    public NodeMap<HeardRoute<TAdvertisement>> Routes { get; internal init; }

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
    /// The entry with the rules asked again about every route. A next hop stays until another is preferred.
    /// </summary>
    internal TableEntry<TSummary, TAdvertisement> Reevaluate(
        RoutingRules<TSummary, TAdvertisement> rules,
        bool isMultipath
    )
    {
        var routes = Routes;
        NodeSet permitted = default;
        foreach (var (neighbour, route) in Routes)
        {
            var extended = rules.Extend(Summary, route.Heard, route.Cost);
            var evaluated = route with
            {
                Extended = extended,
                IsPermitted = extended is not null && rules.Permits(Summary, route.Heard),
            };
            routes = evaluated == route ? routes : routes.Set(neighbour, evaluated);
            permitted = evaluated.IsPermitted ? permitted.Add(neighbour) : permitted;
        }

        var pinned = !Pinned.IsNone && permitted.Contains(Pinned) ? Pinned : NodeId.None;
        var next = pinned.IsNone ? Preferred(rules, routes, permitted) : pinned;
        return this with
        {
            Routes = routes,
            NextHop = next,
            Pinned = pinned,
            Alternatives = isMultipath && !next.IsNone ? permitted.Remove(next) : default,
            Distance = next.IsNone ? 0 : rules.Metric(routes[next].Extended.GetValueOrDefault()),
        };
    }

    private NodeId Preferred(
        RoutingRules<TSummary, TAdvertisement> rules,
        NodeMap<HeardRoute<TAdvertisement>> routes,
        NodeSet permitted
    )
    {
        var best = !NextHop.IsNone && permitted.Contains(NextHop) ? NextHop : NodeId.None;
        foreach (var neighbour in permitted)
        {
            if (best.IsNone || (neighbour != best && rules.Prefers(Through(neighbour), Through(best))))
            {
                best = neighbour;
            }
        }

        return best;

        TAdvertisement Through(NodeId neighbour) => routes[neighbour].Extended.GetValueOrDefault();
    }
}
