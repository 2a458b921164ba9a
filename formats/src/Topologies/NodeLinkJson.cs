using System.Globalization;

namespace Manet.Formats;

/// <summary>
/// Reads a list of nodes and their links: a NetJSON NetworkGraph, or the node-link and adjacency JSON of NetworkX and
/// D3.
/// </summary>
internal static class NodeLinkJson
{
    public static TopologyFile Read(TextFile file, DataNode graph)
    {
        bool isNetJson = graph.IsMap && (graph["type"] ?? graph["collection"]) is not null;
        if (graph.IsMap && graph["collection"] is { } collection)
        {
            graph = collection.Items.Where(item => item["nodes"] is not null).ToList() is [var only]
                ? only
                : throw collection.Error("the collection must hold exactly one NetworkGraph");
        }

        if (!graph.IsMap || graph["nodes"] is not { } nodes)
        {
            throw graph.Error(
                graph.IsMap && graph["elements"] is not null
                    ? "this looks like Cytoscape's JSON, which is not read; export the network as GraphML"
                    : "this JSON has no 'nodes', so it is not NetJSON or NetworkX's, nor is it an export of "
                        + "meshviewer, olsrd or batman-adv; write each link as two names on a line"
            );
        }

        var links = graph["edges"] ?? graph["links"];
        if (links is null && graph["adjacency"] is null)
        {
            throw graph.Error("'links' is missing. Freifunk's nodes.json has none: give its meshviewer.json");
        }

        var builder = new TopologyBuilder(file.Name);
        List<string> names = [];
        foreach (var node in nodes.Items)
        {
            names.Add(Name(node["id"] ?? node["name"] ?? node.Required("id")));
            builder.Declare(names[^1], node.Line);
        }

        bool twoWay = graph["directed"]?.Text != "true";
        if (links is null)
        {
            var rows = graph.Required("adjacency");
            if (rows.Items.Count != names.Count)
            {
                throw rows.Error($"'adjacency' has {rows.Items.Count} lists for {names.Count} nodes");
            }

            foreach (var (name, row) in names.Zip(rows.Items))
            {
                foreach (var link in row.Items)
                {
                    Add(name, Named(link.Required("id")), link);
                }
            }
        }
        else
        {
            Func<DataNode, string> end = AreEndsPlaces(graph, names, links)
                ? place => names[place.Integer(0, names.Count - 1)]
                : Named;
            foreach (var link in links.Items)
            {
                Add(end(link.Required("source")), end(link.Required("target")), link);
            }
        }

        if (graph["metric"] is { IsList: false, IsMap: false } metric && LinkWeights.IsQualityName(metric.Text))
        {
            file.Warn($"the metric '{metric.Text}' is a quality, but each 'cost' is read as one: lower is better");
        }

        return new(file, isNetJson ? FileFormat.Netjson : FileFormat.Networkx, builder);

        string Named(DataNode end) => builder.Declared(Name(end), end.Line);

        void Add(string from, string to, DataNode link)
        {
            var weight = LinkWeights.CostNames.Select(name => link[name]).FirstOrDefault(value => value is not null);
            builder.Link(from, to, link.Line, twoWay, builder.Weight(weight is null ? null : Show(weight), link.Line));
        }

        static string Show(DataNode weight) => weight.IsList || weight.IsMap ? "..." : weight.Text;
    }

    /// <summary>A list is one of Python's tuples, and is named as NetworkX names it in its other formats.</summary>
    private static string Name(DataNode id) => id.IsList ? $"({string.Join(", ", id.Items.Select(Name))})" : id.Text;

    /// <summary>D3 and NetworkX 1, whose <c>graph</c> is a list, give an end as its place among the nodes.</summary>
    private static bool AreEndsPlaces(DataNode graph, List<string> names, DataNode links) =>
        names.Count > 0
        && (graph["graph"] is { IsList: true } || !names.Exists(IsWhole))
        && links.Items.All(link => IsPlace(link.Required("source"), names) && IsPlace(link.Required("target"), names));

    private static bool IsPlace(DataNode end, List<string> names) =>
        int.TryParse(Name(end), CultureInfo.InvariantCulture, out int place) && place >= 0 && place < names.Count;

    private static bool IsWhole(string text) => text.All(char.IsAsciiDigit);
}
