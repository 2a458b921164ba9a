namespace Manet.Model;

/// <summary>The size and shape of a network. A misread file shows here first.</summary>
/// <param name="Nodes">How many nodes it has.</param>
/// <param name="Links">How many two-way links.</param>
/// <param name="OneWayLinks">How many one-way links.</param>
/// <param name="Components">How many parts, between which no path of two-way links leads.</param>
public sealed record NetworkSummary(int Nodes, int Links, int OneWayLinks, int Components)
{
    /// <summary>Counts a topology.</summary>
    public static NetworkSummary Of(Topology topology) =>
        Of([.. topology.Names.Ids.Select(node => topology.Neighbours(node).Select(hearer => hearer.Index).ToArray())]);

    /// <summary>Such as <c>3 nodes, 2 two-way links, 0 one-way links, 1 part</c>.</summary>
    public override string ToString() =>
        $"{Count(Nodes, "node")}, {Count(Links, "two-way link")}, {Count(OneWayLinks, "one-way link")}, "
        + $"{Count(Components, "part")}";

    /// <summary>Many networks, by the range of each count.</summary>
    internal static string Describe(string which, IReadOnlyCollection<NetworkSummary> networks)
    {
        if (networks.Count == 0)
        {
            return "none";
        }

        return $"{which}, with {Range(network => network.Nodes)} nodes, "
            + $"{Range(network => network.Links)} two-way links, "
            + $"{Range(network => network.OneWayLinks)} one-way links and "
            + $"{Range(network => network.Components)} parts at the start";

        string Range(Func<NetworkSummary, int> count) =>
            networks.Min(count) == networks.Max(count)
                ? $"{networks.Min(count)}"
                : $"{networks.Min(count)} to {networks.Max(count)}";
    }

    /// <summary>Counts a network from each node's hearers, in rising order.</summary>
    internal static NetworkSummary Of(int[][] hearers)
    {
        bool[] isMet = new bool[hearers.Length];
        var frontier = new Stack<int>();
        int twoWayEnds = 0;
        int components = 0;
        for (int first = 0; first < hearers.Length; first++)
        {
            components += isMet[first] ? 0 : 1;
            Meet(first);
            while (frontier.TryPop(out int node))
            {
                foreach (int peer in hearers[node].Where(hearer => Array.BinarySearch(hearers[hearer], node) >= 0))
                {
                    twoWayEnds++;
                    Meet(peer);
                }
            }
        }

        return new(hearers.Length, twoWayEnds / 2, hearers.Sum(some => some.Length) - twoWayEnds, components);

        void Meet(int node)
        {
            if (!isMet[node])
            {
                isMet[node] = true;
                frontier.Push(node);
            }
        }
    }

    private static string Count(int count, string noun) =>
        FormattableString.Invariant($"{count:N0} {noun}{(count == 1 ? "" : "s")}");
}
