using System.Numerics;

namespace Manet.Checker;

/// <summary>Every connected network up to a size, once for each way of placing some named nodes in it.</summary>
public static class AllTopologies
{
    internal const int MostNodesInEveryNumbering = 5;

    /// <summary>The size of the largest networks that can be listed.</summary>
    public static int MostNodes => 7;

    /// <summary>
    /// A scenario on each connected network that has its nodes, and relays up to a total, fewest nodes and then fewest
    /// links first. Each can be checked by itself.
    /// </summary>
    /// <param name="template">The named nodes, their requests and the bounds. Its links are ignored.</param>
    /// <param name="mostNodes">The size of the largest networks.</param>
    /// <param name="everyNumbering">
    /// Whether each way of giving the nodes their addresses counts, as it does for a protocol that compares them.
    /// Otherwise the named nodes have the lowest, and networks that differ only in the relays' names count as one.
    /// </param>
    /// <exception cref="InputException">The size is too small for the named nodes, or too large.</exception>
    public static IReadOnlyList<Scenario> Scenarios(Scenario template, int mostNodes, bool everyNumbering = false)
    {
        var named = template.Names.All;
        int fewest = Math.Max(2, named.Count);
        InputException.ThrowIfOutside(
            $"the size of networks with {named.Count} named nodes{(everyNumbering ? ", in every numbering," : "")}",
            mostNodes,
            fewest,
            everyNumbering ? MostNodesInEveryNumbering : MostNodes
        );
        string[] names = [.. named.Concat("xyzuvwabcdefgh".Select(letter => $"{letter}")).Distinct()];
        return
        [
            .. from nodes in Enumerable.Range(fewest, mostNodes - fewest + 1)
            from order in Placements(nodes, everyNumbering ? named.Count : 0)
            from topology in Of(
                new NodeNames(order.Select(index => names[index])),
                everyNumbering ? nodes : named.Count
            )
            orderby nodes, topology.Links.Count()
            select On(topology, template),
        ];
    }

    /// <summary>Each order of the nodes in which all but the first few keep theirs.</summary>
    private static IEnumerable<ValueList<int>> Placements(int nodes, int free) =>
        Orders([.. Enumerable.Range(0, nodes)])
            .Where(order => order.Where(node => node >= free).SequenceEqual(Enumerable.Range(free, nodes - free)));

    private static Scenario On(Topology topology, Scenario template)
    {
        return template with
        {
            Topology = topology,
            Requests = [.. template.Requests.Select(Moved)],
            Flows = [.. template.Flows.Select(Moved)],
            ChangingLinks = [.. template.ChangingLinks.Select(link => (Find(link.One), Find(link.Another)))],
        };

        Request Moved(Request pair) => new(Find(pair.Source), Find(pair.Destination));

        NodeId Find(NodeId named) => topology.Names.Find(template.Names[named]);
    }

    private static IEnumerable<Topology> Of(NodeNames names, int named)
    {
        // A network is a set of pairs, as a bit mask. The first of each class to come up strikes out the rest.
        (int Low, int High)[] pairs =
        [
            .. from high in Enumerable.Range(0, names.Count) from low in Enumerable.Range(0, high) select (low, high),
        ];
        int[][] renamings =
        [
            .. Orders([.. Enumerable.Range(named, names.Count - named)])
                .Select(order => Enumerable.Range(0, named).Concat(order).ToArray())
                .Select(to =>
                    Array.ConvertAll(pairs, pair =>
                        Array.IndexOf(
                            pairs,
                            (Math.Min(to[pair.Low], to[pair.High]), Math.Max(to[pair.Low], to[pair.High]))
                        )
                    )
                ),
        ];
        bool[] isStruck = new bool[1 << pairs.Length];
        List<int> classes = [];
        for (int links = 0; links < isStruck.Length; links++)
        {
            if (!isStruck[links])
            {
                classes.Add(links);
                Array.ForEach(renamings, renaming => isStruck[Members(links).Sum(pair => 1 << renaming[pair])] = true);
            }
        }

        return classes
            .Select(links =>
                Members(links)
                    .Aggregate(Topology.Unlinked(names), (topology, pair) =>
                        topology.Link(new(pairs[pair].Low), new(pairs[pair].High))
                    )
            )
            .Where(topology => topology.Distances(new(0)).Count == names.Count);
    }

    private static IEnumerable<int> Members(int mask)
    {
        for (; mask != 0; mask &= mask - 1)
        {
            yield return BitOperations.TrailingZeroCount(mask);
        }
    }

    private static IEnumerable<ValueList<int>> Orders(ValueList<int> items) =>
        items.IsEmpty
            ?
            [
                [],
            ]
            : Enumerable
                .Range(0, items.Count)
                .SelectMany(last => Orders(items.RemoveAt(last)).Select(order => order.Add(items[last])));
}
