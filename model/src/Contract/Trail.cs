namespace Manet.Model;

/// <summary>
/// The nodes that have forwarded a packet, the latest first. It tells a packet that circles from one on a long path.
/// </summary>
internal sealed record Trail(NodeId Node, Trail? Earlier)
{
    /// <summary>A node that tries again after a failed send has not come round.</summary>
    public static Trail Extend(Trail? trail, NodeId node) => trail?.Node == node ? trail : new(node, trail);

    /// <summary>
    /// The circle by which a packet has come back to a node, from its lowest member on; empty if it has not.
    /// </summary>
    public static ValueList<NodeId> CircleThrough(Trail? trail, NodeId node)
    {
        List<NodeId> members = [];
        for (var at = Extend(trail, node).Earlier; at is not null; at = at.Earlier)
        {
            members.Insert(0, at.Node);
            if (at.Node == node)
            {
                return Loops.FromLowest(members);
            }
        }

        return [];
    }
}
