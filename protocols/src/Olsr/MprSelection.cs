namespace Manet.Protocols.Olsr;

/// <summary>The heuristic of section 8.3.1. Where it leaves a choice, the lowest address wins.</summary>
internal static class MprSelection
{
    public static NodeSet Select(NodeMap<Neighbour> neighbours)
    {
        var oneHop = neighbours.Keys;
        var candidates = new Candidate[neighbours.Count];
        int count = 0;
        NodeSet reached = default;
        NodeSet reachedTwice = default;
        foreach (var (address, neighbour) in neighbours)
        {
            var reaches = neighbour.Reaches.Except(oneHop);
            candidates[count++] = new(address, neighbour.Willingness, reaches);
            reachedTwice = reachedTwice.Union(reached.Intersect(reaches));
            reached = reached.Union(reaches);
        }

        NodeSet mprs = default;
        var uncovered = reached;
        foreach (var (address, willingness, reaches) in candidates)
        {
            // Steps 1 and 3.
            if (willingness == Neighbour.WillAlways || !reaches.Except(reachedTwice).IsEmpty)
            {
                mprs = mprs.Add(address);
                uncovered = uncovered.Except(reaches);
            }
        }

        while (!uncovered.IsEmpty)
        {
            var best = Best(candidates, uncovered);
            mprs = mprs.Add(best.Address);
            uncovered = uncovered.Except(best.Reaches);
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
    private static Candidate Best(Candidate[] candidates, NodeSet uncovered)
    {
        Candidate best = default;
        long bestRank = 0;
        foreach (var candidate in candidates)
        {
            long reachability = candidate.Reaches.Intersect(uncovered).Count;
            long rank = ((long)candidate.Willingness << 48) | (reachability << 24) | (uint)candidate.Reaches.Count;
            if (reachability > 0 && rank > bestRank)
            {
                best = candidate;
                bestRank = rank;
            }
        }

        return best;
    }

    /// <summary>A neighbour, and the strict two-hop neighbours to which it would relay.</summary>
    private readonly record struct Candidate(NodeId Address, int Willingness, NodeSet Reaches);
}
