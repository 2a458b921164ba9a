namespace Manet.Model;

/// <summary>
/// Collects the nodes and links of a file, and holds every format to the same limits. Nodes are numbered as they first
/// appear.
/// </summary>
internal sealed class TopologyBuilder(string file)
{
    public const int MostNodes = 100_000;
    public const int MostLinks = 1_000_000;

    private readonly OrderedDictionary<string, NodeId> nodes = new(StringComparer.Ordinal);
    private readonly List<(NodeId From, NodeId To, bool TwoWay)> links = [];
    private readonly HashSet<(NodeId From, NodeId To)> weighed = [];
    private LinkCosts costs;

    public IEnumerable<string> Names => nodes.Keys;

    /// <summary>How many links went from a node to itself.</summary>
    public int SelfLinks => links.Count(link => link.From == link.To);

    /// <summary>Refuses more links than a network may have, for a reader that adds them only at the end.</summary>
    public void RequireRoom(int linkCount, int line)
    {
        if (linkCount > MostLinks)
        {
            throw InputException.At(file, line, $"a network may have at most {MostLinks:N0} links");
        }
    }

    /// <summary>Adds a node in a format that lists each once.</summary>
    public void Declare(string name, int line)
    {
        if (nodes.ContainsKey(name))
        {
            throw InputException.At(file, line, $"two nodes are named '{name}'");
        }

        Node(name, line);
    }

    /// <summary>Refuses a name that is not yet a node's.</summary>
    public string Declared(string name, int line) =>
        nodes.ContainsKey(name)
            ? name
            : throw InputException.At(file, line, InputException.Unknown("node", name, nodes.Keys).Message);

    public NodeId Node(string name, int line)
    {
        if (nodes.TryGetValue(name, out var known))
        {
            return known;
        }

        string? fault =
            nodes.Count == MostNodes ? $"a network may have at most {MostNodes:N0} nodes" : NodeNames.Fault(name);
        return fault is null ? nodes[name] = new NodeId(nodes.Count) : throw InputException.At(file, line, fault);
    }

    /// <summary>Adds a link. One from a node to itself means nothing to a radio, and adds only the node.</summary>
    public void Link(string from, string to, int line, bool twoWay = true, double? cost = null)
    {
        RequireRoom(links.Count + 1, line);
        links.Add((Node(from, line), Node(to, line), twoWay));
        if (cost is { } weight && from != to)
        {
            Cost(links[^1].From, links[^1].To, weight, twoWay, line);
        }
    }

    /// <summary>
    /// Says that a weight is no cost. The file is then refused only by a protocol that reads costs, for this cause.
    /// </summary>
    public void RefuseCosts(int line, string cause) =>
        costs = new(default, costs.Fault ?? InputException.At(file, line, cause).Message);

    public Topology Build() =>
        nodes.Count == 0
            ? throw new InputException($"{file}: the network has no nodes")
            : links
                .Where(link => link.From != link.To)
                .Aggregate(Topology.Unlinked(new NodeNames(nodes.Keys)).WithCosts(costs), (topology, link) =>
                    topology.Link(link.From, link.To, link.TwoWay)
                );

    /// <summary>
    /// A two-way link's weight serves the way back too, until that way is listed with its own, as routing daemons list
    /// them. Of parallel links the cheapest counts.
    /// </summary>
    private void Cost(NodeId from, NodeId to, double weight, bool twoWay, int line)
    {
        if (!LinkCosts.IsCost(weight))
        {
            RefuseCosts(line, $"the weight {LinkCosts.NoCost(LinkCosts.Text(weight))}");
        }

        if (costs.Fault is not null)
        {
            return;
        }

        weight = weighed.Add((from, to)) ? weight : Math.Min(weight, costs[from, to]);
        costs = costs.With(from, to, weight);
        if (twoWay && !weighed.Contains((to, from)))
        {
            costs = costs.With(to, from, weight);
        }
    }
}
