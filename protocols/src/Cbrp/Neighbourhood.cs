namespace Manet.Protocols.Cbrp;

/// <summary>
/// What a node knows from its neighbours' latest hellos: who is within two hops, and which heads are within three.
/// </summary>
/// <param name="Self">The node.</param>
internal sealed record Neighbourhood(NodeId Self)
{
    public NodeMap<CbrpHello> Hellos { get; private init; }

    /// <summary>The neighbours that hear this node too. Only they count for clusters and routes.</summary>
    public NodeSet Links { get; private init; }

    /// <summary>The links that are heads: a member is in the cluster of each.</summary>
    public NodeSet Heads { get; private init; }

    public Neighbourhood Hear(NodeId from, CbrpHello hello)
    {
        bool isLink = hello.Heard.Contains(Self);
        return this with
        {
            Hellos = Hellos.Set(from, hello),
            Links = isLink ? Links.Add(from) : Links.Remove(from),
            Heads = isLink && hello.Role == ClusterRole.Head ? Heads.Add(from) : Heads.Remove(from),
        };
    }

    public Neighbourhood Without(NodeId neighbour) =>
        this with
        {
            Hellos = Hellos.Remove(neighbour),
            Links = Links.Remove(neighbour),
            Heads = Heads.Remove(neighbour),
        };

    /// <summary>The hello that states this neighbourhood.</summary>
    public CbrpHello Announce(ClusterRole role) =>
        new(role, Hellos.Keys, Links, Heads, HeadsNamedIn(static hello => hello.Heads));

    /// <summary>The cluster adjacency table: a gateway to each head that is two or three hops away.</summary>
    public IEnumerable<Leg> AdjacentClusters() =>
        HeadsNamedIn(static hello => hello.Heads.Union(hello.AdjacentHeads))
            .Select(head => Towards(head, Leg.Longest)!.Value);

    /// <summary>
    /// The shortest known way to a node within some hops. Its gateway is a preferred one if any will do, else the
    /// lowest.
    /// </summary>
    public Leg? Towards(NodeId goal, int mostHops, NodeSet preferred = default)
    {
        for (int hops = 1; hops <= mostHops; hops++)
        {
            var gateways = Gateways(goal, hops);
            if (!gateways.IsEmpty)
            {
                return new Leg(goal, gateways.FirstOrDefault(preferred.Contains, gateways.First()), hops);
            }
        }

        return null;
    }

    /// <summary>The neighbours through which a node is this many hops away.</summary>
    public NodeSet Gateways(NodeId goal, int hops)
    {
        NodeSet gateways = default;
        foreach (var neighbour in Links)
        {
            bool leadsThere = hops switch
            {
                1 => neighbour == goal,
                2 => Hellos[neighbour]!.Links.Contains(goal),
                _ => Hellos[neighbour]!.AdjacentHeads.Contains(goal),
            };
            gateways = leadsThere ? gateways.Add(neighbour) : gateways;
        }

        return gateways;
    }

    private NodeSet HeadsNamedIn(Func<CbrpHello, NodeSet> part)
    {
        NodeSet heads = default;
        foreach (var neighbour in Links)
        {
            heads = heads.Union(part(Hellos[neighbour]!));
        }

        return heads.Except(Links).Remove(Self);
    }
}
