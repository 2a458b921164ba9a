namespace Manet.Model;

/// <summary>Named nodes, who hears whom, and at what cost. Immutable.</summary>
public sealed class Topology
{
    private Topology(NodeNames names, NodeMap<NodeSet> hearers, LinkCosts costs)
    {
        Costs = costs;
        Names = names;
        Hearers = hearers;
    }

    /// <summary>The nodes' names.</summary>
    public NodeNames Names { get; }

    /// <summary>How many nodes there are.</summary>
    public int Count => Names.Count;

    /// <summary>For each node, those that hear it. No entry is empty, so equal links make equal maps.</summary>
    internal NodeMap<NodeSet> Hearers { get; }

    internal LinkCosts Costs { get; }

    /// <summary>Each two-way link once, lower id first, and each one-way link.</summary>
    internal IEnumerable<(NodeId From, NodeId To, bool TwoWay)> Links =>
        from sender in Hearers
        from hearer in sender.Value
        let twoWay = Reaches(hearer, sender.Key)
        where !twoWay || sender.Key.Index < hearer.Index
        select (sender.Key, hearer, twoWay);

    /// <summary>Nodes with no links.</summary>
    public static Topology Unlinked(NodeNames names) => new(names, default, default);

    /// <summary>
    /// Reads <c>A-B,B-D,Z</c>. A lone name is an isolated node, and <c>A&gt;B</c> is a link on which only B hears A.
    /// </summary>
    /// <exception cref="InputException">The text is not of that form.</exception>
    public static Topology Parse(string links)
    {
        string[] parts = links.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        string[][] ends = [.. parts.Select(part => part.Split(['-', '>'], StringSplitOptions.TrimEntries))];
        if (parts.Length == 0)
        {
            throw new InputException("the network has no nodes; give links such as A-B,B-D");
        }

        if (Array.FindIndex(ends, names => names.Length > 2 || names.Contains("")) is var bad and >= 0)
        {
            throw new InputException($"'{parts[bad]}' is not a link; write A-B, A>B for one way, or a lone name");
        }

        var topology = Unlinked(new NodeNames(ends.SelectMany(names => names).Distinct()));
        foreach (var (part, names) in parts.Zip(ends).Where(link => link.Second.Length == 2))
        {
            topology = topology.Link(
                topology.Names.Find(names[0]),
                topology.Names.Find(names[1]),
                twoWay: !part.Contains('>')
            );
        }

        return topology;
    }

    /// <summary>The nodes that hear a node.</summary>
    public NodeSet Neighbours(NodeId node) => Hearers[node];

    /// <summary>Whether what one node sends reaches another.</summary>
    public bool Reaches(NodeId from, NodeId to) => Hearers[from].Contains(to);

    /// <summary>The topology with one more link.</summary>
    /// <exception cref="InputException">Its ends are the same node.</exception>
    public Topology Link(NodeId from, NodeId to, bool twoWay = true)
    {
        if (from == to)
        {
            throw new InputException($"node '{Names[from]}' cannot be linked to itself");
        }

        var hearers = Hearers.Set(from, Hearers[from].Add(to));
        return new(Names, twoWay ? hearers.Set(to, hearers[to].Add(from)) : hearers, Costs);
    }

    /// <summary>What it costs one node to send to another, whenever they are linked: 1 unless it was stated.</summary>
    /// <exception cref="InputException">The topology's file has a weight that is no cost.</exception>
    public double Cost(NodeId from, NodeId to) => Costs[from, to];

    /// <summary>A cost as <see cref="NodeContext.CostTo"/> gives it: times a unit, rounded, and at least 1.</summary>
    /// <exception cref="InputException">The topology's file has a weight that is no cost.</exception>
    public int WholeCost(NodeId from, NodeId to, int unit) => Costs.Whole(from, to, unit);

    /// <summary>The topology with a cost stated. This adds no link: the cost is there for one that appears.</summary>
    /// <exception cref="InputException">The ends are the same node, or the cost is not in (0, 10^9].</exception>
    public Topology WithCost(NodeId from, NodeId to, double cost, bool twoWay = true)
    {
        if (from == to)
        {
            throw new InputException($"node '{Names[from]}' has no link to itself that could have a cost");
        }

        if (!LinkCosts.IsCost(cost))
        {
            throw new InputException(LinkCosts.NoCost(LinkCosts.Text(cost)));
        }

        var costs = Costs.With(from, to, cost);
        return WithCosts(twoWay ? costs.With(to, from, cost) : costs);
    }

    /// <summary>
    /// The topology with a cost as the command line spells it: <c>A-B=5</c>, or <c>A&gt;B=1.25</c> for A's cost alone.
    /// </summary>
    /// <exception cref="InputException">The text is not of that form, or names a node that is not there.</exception>
    public Topology WithCost(string text)
    {
        // A name from a file may hold a dash itself.
        int sign = text.LastIndexOf('=');
        var splits = (
            from at in Enumerable.Range(0, Math.Max(0, sign))
            where text[at] is '-' or '>'
            select (From: text[..at].Trim(), To: text[(at + 1)..sign].Trim(), TwoWay: text[at] == '-')
        ).ToList();
        if (splits.Count == 0)
        {
            throw new InputException($"'{text}' is not a link's cost; write A-B=5, or A>B=5 for one way");
        }

        var link = splits.MaxBy(split => Names.All.Count(name => name == split.From || name == split.To));
        return WithCost(Names.Find(link.From), Names.Find(link.To), LinkCosts.Parse(text[(sign + 1)..]), link.TwoWay);
    }

    /// <summary>The hop distance from a node to each node that it can reach over two-way links.</summary>
    public NodeMap<int> Distances(NodeId from)
    {
        var distances = default(NodeMap<int>).Set(from, 0);
        var frontier = new Queue<NodeId>([from]);
        while (frontier.TryDequeue(out var node))
        {
            foreach (var neighbour in Neighbours(node))
            {
                if (!distances.Contains(neighbour) && Reaches(neighbour, node))
                {
                    distances = distances.Set(neighbour, distances[node] + 1);
                    frontier.Enqueue(neighbour);
                }
            }
        }

        return distances;
    }

    /// <summary>The links in the form that <see cref="Parse"/> reads.</summary>
    public override string ToString()
    {
        NodeSet linked = [.. Links.SelectMany(link => new[] { link.From, link.To })];
        var links = Links.Select(link => $"{Names[link.From]}{(link.TwoWay ? '-' : '>')}{Names[link.To]}");
        return string.Join(
            ",",
            links.Concat(Names.Ids.Where(node => !linked.Contains(node)).Select(node => Names[node]))
        );
    }

    internal Topology WithCosts(LinkCosts costs) => new(Names, Hearers, costs);

    internal bool AreLinked(NodeId one, NodeId another) => Reaches(one, another) || Reaches(another, one);

    /// <summary>Removes the link between two nodes, or adds a two-way one if there is none.</summary>
    internal Topology Toggle(NodeId one, NodeId another) =>
        AreLinked(one, another)
            ? new(Names, Without(Without(Hearers, one, another), another, one), Costs)
            : Link(one, another);

    private static NodeMap<NodeSet> Without(NodeMap<NodeSet> hearers, NodeId from, NodeId to) =>
        hearers[from].Remove(to) is { IsEmpty: false } rest ? hearers.Set(from, rest) : hearers.Remove(from);
}
