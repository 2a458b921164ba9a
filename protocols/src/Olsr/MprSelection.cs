namespace Manet.Protocols.Olsr;

/// <summary>The heuristic of section 8.3.1. Where it leaves a choice, the lowest address wins.</summary>
internal static class MprSelection
{
    public static NodeSet Select(NodeMap<Neighbour> neighbours)
    {
        var oneHop = neighbours.Keys;
        NodeSet reached = default;
        NodeSet reachedTwice = default;
        NodeSet mprs = default;
        foreach (var (_, neighbour) in neighbours)
        {
            reachedTwice = reachedTwice.Union(reached.Intersect(neighbour.Reaches));
            reached = reached.Union(neighbour.Reaches);
        }

        var uncovered = reached.Except(oneHop);
        var reachedOnce = uncovered.Except(reachedTwice);
        foreach (var (address, neighbour) in neighbours)
        {
            // Steps 1 and 3.
            if (neighbour.Willingness == Neighbour.WillAlways || !neighbour.Reaches.Intersect(reachedOnce).IsEmpty)
            {
                mprs = mprs.Add(address);
                uncovered = uncovered.Except(neighbour.Reaches);
            }
        }

        while (!uncovered.IsEmpty)
        {
            var best = Best(neighbours, oneHop, uncovered);
            mprs = mprs.Add(best);
            uncovered = uncovered.Except(neighbours[best]!.Reaches);
        }

        return mprs;
    }

    /// <summary>Step 5: removes each MPR that the others make needless, the least willing first.</summary>
    public static NodeSet Prune(NodeMap<Neighbour> neighbours, NodeSet mprs)
    {
        foreach (var mpr in mprs.OrderBy(mpr => neighbours[mpr]!.Willingness))
        {
            if (neighbours[mpr]!.Willingness != Neighbour.WillAlways && Uncovered(neighbours, mprs.Remove(mpr)).IsEmpty)
            {
                mprs = mprs.Remove(mpr);
            }
        }

        return mprs;
    }

    /// <summary>The strict two-hop neighbours that a willing neighbour reaches and none of these MPRs does.</summary>
    private static NodeSet Uncovered(NodeMap<Neighbour> neighbours, NodeSet mprs)
    {
        NodeSet reached = default;
        var covered = neighbours.Keys;
        foreach (var (address, neighbour) in neighbours)
        {
            reached = reached.Union(neighbour.Reaches);
            covered = mprs.Contains(address) ? covered.Union(neighbour.Reaches) : covered;
        }

        return reached.Except(covered);
    }

    /// <summary>Step 4.2: by willingness, then reachability, then degree.</summary>
    private static NodeId Best(NodeMap<Neighbour> neighbours, NodeSet oneHop, NodeSet uncovered)
    {
        var best = NodeId.None;
        var bestRank = (0, 0, 0);
        foreach (var (address, neighbour) in neighbours)
        {
            if (neighbour.Reaches.Intersect(uncovered).Count is var reachability and > 0)
            {
                var rank = (neighbour.Willingness, reachability, neighbour.TwoHop.Except(oneHop).Count);
                if (rank.CompareTo(bestRank) > 0)
                {
                    best = address;
                    bestRank = rank;
                }
            }
        }

        return best;
    }
}
