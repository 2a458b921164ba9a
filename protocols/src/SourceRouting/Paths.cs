using System.Runtime.InteropServices;

namespace Manet.Protocols.SourceRouting;

/// <summary>A link, which works both ways or not at all.</summary>
internal readonly record struct Link(NodeId From, NodeId To)
{
    public string Describe(NodeNames names) => $"{names[From]}-{names[To]}";
}

/// <summary>Operations on a sequence of nodes.</summary>
internal static class Paths
{
    public static ValueList<NodeId> Reversed(this ValueList<NodeId> path)
    {
        Span<NodeId> back = stackalloc NodeId[path.Count];
        path.AsSpan().CopyTo(back);
        back.Reverse();
        return ValueList.Create<NodeId>(back);
    }

    public static bool IsSimple(this ValueList<NodeId> path) => NodeSet.Create(path.AsSpan()).Count == path.Count;

    public static bool Uses(this ReadOnlySpan<NodeId> path, Link link)
    {
        int at = MemoryMarshal.Cast<NodeId, int>(path).IndexOf(link.From.Index);
        return at >= 0 && ((at > 0 && path[at - 1] == link.To) || (at + 1 < path.Length && path[at + 1] == link.To));
    }

    /// <summary>Shows a path as <c>A-B-D</c>.</summary>
    public static string Describe(this ValueList<NodeId> path, NodeNames names) =>
        string.Join('-', path.Select(node => names[node]));
}
