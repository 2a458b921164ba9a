using System.Text.RegularExpressions;

namespace Manet.Formats;

/// <summary>
/// Reads the drawings of olsrd's dot_draw and of <c>batadv-vis</c>. A label is a link's cost, or marks a subnet or a
/// client. A cluster holds one router's interfaces.
/// </summary>
internal static partial class MeshDot
{
    private const string Cluster = "cluster_";

    public static FileFormat? DialectOf(DotGraph graph)
    {
        bool hasCosts = graph.IsDirected && graph.Edges.TrueForAll(edge => IsGuest(edge) || Cost(edge) is not null);
        bool isBatman =
            graph.Edges.Exists(edge => edge.Style.Label == "TT" && Mac().IsMatch(edge.To))
            || (hasCosts && graph.Subgraphs.Exists(subgraph => Mac().IsMatch(RouterOf(subgraph) ?? "")));
        if (isBatman)
        {
            return FileFormat.BatmanAdv;
        }

        bool isOlsrd =
            graph.Edges.Exists(edge => edge.Style.Label == "HNA" && (hasCosts || edge.To.Contains('/')))
            || (
                hasCosts
                && graph is { Name: "topology", Edges: [_, ..] }
                && graph.Edges.TrueForAll(edge => Ip().IsMatch(edge.From))
            );
        return isOlsrd ? FileFormat.Olsrd : null;
    }

    public static TopologyFile Read(TextFile file, DotGraph graph, FileFormat format)
    {
        var mesh = new MeshExport(file, format);
        foreach (var subgraph in graph.Subgraphs)
        {
            if (RouterOf(subgraph) is { } router)
            {
                subgraph.Members.ForEach(member => mesh.Interface(member, router));
            }
        }

        var guests = graph.Edges.Where(IsGuest).Select(edge => edge.To).ToHashSet();
        guests.ExceptWith(graph.Edges.Select(edge => edge.From));
        guests.ExceptWith(graph.Subgraphs.SelectMany(subgraph => subgraph.Members));
        foreach (string node in graph.Builder.Names.Where(node => !guests.Contains(node)))
        {
            mesh.Router(node, line: 1);
        }

        foreach (var edge in graph.Edges.Where(edge => !IsGuest(edge)))
        {
            // olsrd dashes the edge to a neighbour that it hears, and that does not hear it.
            bool isHeardOnly = format == FileFormat.Olsrd && edge.Style.Style == "dashed";
            var (from, to) = isHeardOnly ? (edge.To, edge.From) : (edge.From, edge.To);
            mesh.Link(from, to, edge.Line, isHeardOnly ? null : Cost(edge), twoWay: !isHeardOnly);
        }

        mesh.LeaveOut(format == FileFormat.Olsrd ? "subnets" : "clients", guests.Count);
        return mesh.Build();
    }

    [GeneratedRegex("^([0-9a-f]{2}:){5}[0-9a-f]{2}$", RegexOptions.IgnoreCase)]
    private static partial Regex Mac();

    [GeneratedRegex(@"^(\d+(\.\d+){3}|[0-9a-f]*(:[0-9a-f]*){2,7})$", RegexOptions.IgnoreCase)]
    private static partial Regex Ip();

    private static string? RouterOf((string Name, List<string> Members) subgraph) =>
        subgraph.Name.StartsWith(Cluster, StringComparison.Ordinal)
        && subgraph.Members.Contains(subgraph.Name[Cluster.Length..])
            ? subgraph.Name[Cluster.Length..]
            : null;

    private static bool IsGuest(DotEdge edge) => edge.Style.Label is "HNA" or "TT";

    private static double? Cost(DotEdge edge) =>
        edge.Style.Label is "INFINITE" or "inf" ? double.PositiveInfinity : LinkWeights.Number(edge.Style.Label);
}
