namespace Manet.Properties;

/// <summary>Numbered nodes and their two-way links, in a form that is easy to generate and to shrink.</summary>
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

    /// <summary>Each link once, lower end first, in order.</summary>
    public ValueList<(int One, int Another)> Links { get; }

    /// <summary>The costs that are not 1, of links that are there or may come to be.</summary>
    public ValueList<(int From, int To, double Cost)> Costs { get; init; }

    public static Graph Of(Topology topology) =>
        new(topology.Count, topology.Links.Select(link => (link.From.Index, link.To.Index)))
        {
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
        return Links.Aggregate(unlinked, (topology, link) =>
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
        new(
            Nodes - 1,
            from link in Links
            let ends = removal.Map(new NodeId(link.One), new NodeId(link.Another))
            where ends is not null
            select (ends.Value.One.Index, ends.Value.Another.Index)
        )
        {
            Costs =
            [
                .. from link in Costs
                let ends = removal.Map(new NodeId(link.From), new NodeId(link.To))
                where ends is not null
                select (ends.Value.One.Index, ends.Value.Another.Index, link.Cost),
            ],
        };

    public IEnumerable<Graph> WithoutALink() =>
        Links.Select((_, at) => new Graph(Nodes, Links.RemoveAt(at)) { Costs = Costs });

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
