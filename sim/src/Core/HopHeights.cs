namespace Manet.Sim;

/// <summary>
/// For one destination, a height for each node, above those of all its next hops. That shows that there is no cycle,
/// and mending it after a change reads far fewer tables than a search would.
/// </summary>
internal sealed class HopHeights
{
    private readonly Forwarding?[] tables;
    private readonly NodeId destination;
    private readonly long[] heights;
    private readonly Queue<(NodeId Node, long Height)> lowered = [];

    /// <summary>The tables must have no cycle for the destination.</summary>
    public HopHeights(Forwarding?[] tables, NodeId destination)
    {
        this.tables = tables;
        this.destination = destination;
        heights = new long[tables.Length];
        for (int node = 0; node < heights.Length; node++)
        {
            TryMend(new NodeId(node));
        }
    }

    /// <summary>
    /// Lowers what lies beyond a node whose next hops have changed. False if that comes back to the node: there is then
    /// a cycle, and the heights are of no more use.
    /// </summary>
    public bool TryMend(NodeId changed)
    {
        lowered.Enqueue((changed, heights[changed.Index]));
        while (lowered.TryDequeue(out var at))
        {
            if (at.Node == destination || at.Height != heights[at.Node.Index] || tables[at.Node.Index] is not { } table)
            {
                continue;
            }

            var preferred = table.NextHop(destination);
            bool isMended = preferred.IsNone || TryPutBelow(preferred, at.Height, changed);
            foreach (var other in table.Alternatives(destination))
            {
                isMended &= TryPutBelow(other, at.Height, changed);
            }

            if (!isMended)
            {
                return false;
            }
        }

        return true;
    }

    private bool TryPutBelow(NodeId node, long height, NodeId changed)
    {
        if (heights[node.Index] < height)
        {
            return true;
        }

        heights[node.Index] = height - 1;
        lowered.Enqueue((node, height - 1));
        return node != changed;
    }
}
