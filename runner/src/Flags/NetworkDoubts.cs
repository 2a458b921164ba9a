using System.Text.RegularExpressions;

namespace Manet.Runner;

/// <summary>What is valid in a network, but seldom meant.</summary>
internal static partial class NetworkDoubts
{
    /// <summary>The doubts about what <c>--links</c> gave.</summary>
    public static IEnumerable<string> OfLinks(Topology topology)
    {
        foreach (string name in topology.Names.All)
        {
            if (WithCost().IsMatch(name))
            {
                yield return $"'{name}' in --links is a node's name, though it looks like a cost; "
                    + "give one with --cost A-B=5";
            }
            else if (name.Contains('<'))
            {
                yield return $"'{name}' in --links is a node's name; write A-B, or A>B for one way";
            }
        }

        if (topology.Links.Any() && !topology.Links.Any(link => link.TwoWay))
        {
            yield return "the network has no two-way link";
        }
    }

    /// <summary>Names the first pair whose ends are in two parts of the network, and counts the others.</summary>
    public static IEnumerable<string> OfPairs(Topology topology, string what, IEnumerable<Request> pairs)
    {
        // Each part is walked once, and is known by the first source in it.
        Dictionary<NodeId, NodeId> parts = [];
        List<Request> apart = [];
        foreach (var pair in pairs.Distinct())
        {
            if (!parts.ContainsKey(pair.Source))
            {
                foreach (var reached in topology.Distances(pair.Source))
                {
                    parts[reached.Key] = pair.Source;
                }
            }

            if (!parts.TryGetValue(pair.Destination, out var part) || part != parts[pair.Source])
            {
                apart.Add(pair);
            }
        }

        if (apart is [var first, .. var others])
        {
            yield return $"the {what} {topology.Names[first.Source]}:{topology.Names[first.Destination]} "
                + "is between two parts of the network, which no path of two-way links joins"
                + (others.Count > 0 ? $"; so are {others.Count} more" : "");
        }
    }

    // One sign and a number end the name. An address has more colons than one.
    [GeneratedRegex(@"^[^:]+[:=@*/ (\[]\s*\d+(\.\d+)?[)\]]?$")]
    private static partial Regex WithCost();
}
