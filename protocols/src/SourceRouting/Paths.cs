namespace Manet.Protocols.SourceRouting;

/// <summary>A link, which works both ways or not at all.</summary>
internal readonly record struct Link(NodeId From, NodeId To)
{
    public string Describe(NodeNames names) => $"{names[From]}-{names[To]}";
}

/// <summary>Operations on a sequence of nodes.</summary>
internal static class Paths
{
    public static ValueList<NodeId> Reversed(this ValueList<NodeId> path) => [.. path.Reverse()];

    public static bool IsSimple(this ValueList<NodeId> path) => NodeSet.Create(path.AsSpan()).Count == path.Count;

    public static bool Uses(this ValueList<NodeId> path, Link link)
    {
        int at = path.IndexOf(link.From);
        return at >= 0 && ((at > 0 && path[at - 1] == link.To) || (at + 1 < path.Count && path[at + 1] == link.To));
    }

    /// <summary>Shows a path as <c>A-B-D</c>.</summary>
    public static string Describe(this ValueList<NodeId> path, NodeNames names) =>
        string.Join('-', path.Select(node => names[node]));
}
