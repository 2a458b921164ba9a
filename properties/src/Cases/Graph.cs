namespace Manet.Properties;

/// <summary>Numbered nodes and their links, in a form that is easy to generate and to shrink.</summary>
internal sealed record Graph
{
    public Graph(int nodes, IEnumerable<(int One, int Another)> links)
    {
        var lowerFirst =
            from link in links
            where link.One != link.Another
            select (Math.Min(link.One, link.Another), Math.Max(link.One, link.Another));
        Nodes = nodes;
        Links = [.. lowerFirst.Distinct().Order()];
    }

    public int Nodes { get; }

    /// <summary>Each two-way link once, lower end first, in order.</summary>
    public ValueList<(int One, int Another)> Links { get; }

    /// <summary>The links that carry messages one way. A two-way link between the same nodes hides one.</summary>
    public ValueList<(int From, int To)> OneWayLinks { get; init; }

    /// <summary>The costs that are not 1, of links that are there or may come to be.</summary>
    public ValueList<(int From, int To, double Cost)> Costs { get; init; }

    public static Graph Of(Topology topology) =>
        new(topology.Count, LinksOf(topology, twoWay: true))
        {
            OneWayLinks = [.. LinksOf(topology, twoWay: false)],
            Costs =
            [
                .. from sender in topology.Costs.Stated
                from link in sender.Value
                select (sender.Key.Index, link.Key.Index, link.Value),
            ],
        };

    /// <summary>The nodes are named A, B, C and so on, or by number if the alphabet is too short.</summary>
    public Topology ToTopology()
    {
        var names =
            Nodes > 26
                ? NodeNames.Numbered(Nodes)
                : new NodeNames(Enumerable.Range('A', Nodes).Select(letter => $"{(char)letter}"));
        var unlinked = Costs.Aggregate(Topology.Unlinked(names), (topology, link) =>
            topology.WithCost(new NodeId(link.From), new NodeId(link.To), link.Cost, twoWay: false)
        );
        var oneWay = OneWayLinks.Aggregate(unlinked, (topology, link) =>
            topology.Link(new NodeId(link.From), new NodeId(link.To), twoWay: false)
        );
        return Links.Aggregate(oneWay, (topology, link) =>
            topology.Link(new NodeId(link.One), new NodeId(link.Another))
        );
    }

    /// <summary>
    /// The graphs with one node fewer: each node left out, and then each merged into a neighbour, which shortens a path
    /// without cutting it.
    /// </summary>
    public IEnumerable<Removal> Removals()
    {
        var nodes = Enumerable.Range(0, Nodes > 2 ? Nodes : 0).Reverse();
        var merges =
            from node in nodes
            from link in Links
            where link.One == node || link.Another == node
            select new Removal(node, link.One + link.Another - node);
        return nodes.Select(node => new Removal(node, MergedInto: null)).Concat(merges);
    }

    public Graph Without(Removal removal) =>
        new(Nodes - 1, Kept(Links, removal))
        {
            OneWayLinks = [.. Kept(OneWayLinks, removal)],
            Costs =
            [
                .. from link in Costs
                let ends = removal.Map(new NodeId(link.From), new NodeId(link.To))
                where ends is not null
                select (ends.Value.One.Index, ends.Value.Another.Index, link.Cost),
            ],
        };

    public IEnumerable<Graph> WithoutALink() =>
        Links
            .Select((_, at) => new Graph(Nodes, Links.RemoveAt(at)) { OneWayLinks = OneWayLinks, Costs = Costs })
            .Concat(OneWayLinks.Select((_, at) => this with { OneWayLinks = OneWayLinks.RemoveAt(at) }));

    /// <summary>The graphs with no costs, with one cost fewer, and with one cost halved.</summary>
    public IEnumerable<Graph> Cheaper()
    {
        var halved =
            from link in Costs.Index()
            where link.Item.Cost > 2
            select Costs.SetItem(link.Index, link.Item with { Cost = Math.Ceiling(link.Item.Cost / 2) });
        ValueList<(int, int, double)>[] none = Costs.Count > 1 ? [default] : [];
        return none.Concat(Costs.Select((_, at) => Costs.RemoveAt(at)))
            .Concat(halved)
            .Select(costs => this with { Costs = costs });
    }

    private static IEnumerable<(int, int)> LinksOf(Topology topology, bool twoWay) =>
        topology.Links.Where(link => link.TwoWay == twoWay).Select(link => (link.From.Index, link.To.Index));

    private static IEnumerable<(int, int)> Kept(IEnumerable<(int One, int Another)> links, Removal removal) =>
        from link in links
        let ends = removal.Map(new NodeId(link.One), new NodeId(link.Another))
        where ends is not null
        select (ends.Value.One.Index, ends.Value.Another.Index);
}

/// <summary>
/// A node is taken out and the later ones move up. If it is merged into another, that one takes over its links and its
/// part.
/// </summary>
internal sealed record Removal(int Node, int? MergedInto)
{
    /// <summary>The new id of a node; null if it is gone.</summary>
    public NodeId? Map(NodeId node)
    {
        int? kept = node.Index == Node ? MergedInto : node.Index;
        if (kept is not { } index)
        {
            return null;
        }

        return new NodeId(index > Node ? index - 1 : index);
    }

    /// <summary>The new ids of two nodes; null if one is gone or they have become one.</summary>
    public (NodeId One, NodeId Another)? Map(NodeId one, NodeId another) =>
        Map(one) is { } first && Map(another) is { } second && first != second ? (first, second) : null;
}
