namespace Manet.Checker;

/// <summary>All that loop freedom reads of a node.</summary>
/// <param name="Hops">
/// A destination and a next hop, for each in turn, but for routes straight to their destination, which no loop can use.
/// </param>
/// <param name="HasLoopingPath">
/// Whether one of its source routes visits a node twice, or a packet has circled to its hop limit there.
/// </param>
internal sealed record LoopView(ValueList<int> Hops, bool HasLoopingPath)
{
    public static LoopView Of(Protocol protocol, NodeState node)
    {
        object state = node.Value;
        var hops = new List<int>();
        var routes = protocol.RoutesOf(state);
        foreach (var (destination, _) in routes.Hops)
        {
            foreach (var next in routes.AllNextHops(destination).Remove(destination))
            {
                hops.Add(destination.Index);
                hops.Add(next.Index);
            }
        }

        return new(
            [.. hops],
            node.Violation is not null
                || protocol.SourceRoutesOf(state).Any(path => NodeSet.Create(path.AsSpan()).Count < path.Count)
        );
    }

    /// <summary>Whether every loop that this view can be part of, another can be part of too.</summary>
    public bool IsPartOf(LoopView other)
    {
        int found = 0;
        for (int at = 0; at < other.Hops.Count && found < Hops.Count; at += 2)
        {
            found += other.Hops[at] == Hops[found] && other.Hops[at + 1] == Hops[found + 1] ? 2 : 0;
        }

        return found == Hops.Count && (other.HasLoopingPath || !HasLoopingPath);
    }
}
