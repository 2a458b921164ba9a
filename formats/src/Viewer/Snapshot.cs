namespace Manet.Formats;

/// <summary>The network between two events: its links, and each node's table rows and next hops.</summary>
internal sealed record Snapshot(
    Topology Links,
    NodeMap<ValueList<StateRow>> Rows,
    NodeMap<NodeMap<ValueList<NodeId>>> NextHops
)
{
    public Snapshot After(AnimationFrame frame)
    {
        var rows = Rows[frame.Node];
        var hops = NextHops[frame.Node];
        foreach (var (table, key, _, value) in frame.Rows)
        {
            rows = rows.RemoveAll(row => row.Table == table && row.Key == key);
            rows = value is null ? rows : rows.Add(new(table, key, value));
        }

        foreach (var (destination, next) in frame.Hops)
        {
            hops = next.IsEmpty ? hops.Remove(destination) : hops.Set(destination, next);
        }

        return new(
            frame.Link is { } link ? Links.Toggle(frame.Node, link.Peer) : Links,
            Rows.Set(frame.Node, rows),
            NextHops.Set(frame.Node, hops)
        );
    }
}
