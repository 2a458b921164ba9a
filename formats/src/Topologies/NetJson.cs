namespace Manet.Formats;

/// <summary>Reads a NetJSON NetworkGraph, or the node-link JSON of NetworkX and D3, which has the same shape.</summary>
internal static class NetJson
{
    public static Topology Read(TextFile file)
    {
        var graph = JsonText.Parse(file);
        if (graph.IsMap && graph["collection"] is { } collection)
        {
            graph = collection.Items.Where(item => item["nodes"] is not null).ToList() is [var only]
                ? only
                : throw collection.Error("the collection must hold exactly one NetworkGraph");
        }

        if (!graph.IsMap || graph["nodes"] is not { } nodes)
        {
            throw graph.Error("this JSON is not a NetJSON NetworkGraph: it has no 'nodes'");
        }

        var builder = new TopologyBuilder(file.Name);
        foreach (var node in nodes.Items)
        {
            builder.Declare(node.Required("id").Text, node.Line);
        }

        bool twoWay = graph["directed"]?.Text != "true";
        foreach (var link in (graph["edges"] ?? graph.Required("links")).Items)
        {
            builder.Link(End(link.Required("source")), End(link.Required("target")), link.Line, twoWay);
        }

        return builder.Build();

        string End(DataNode end) => builder.Declared(end.Text, end.Line);
    }
}
