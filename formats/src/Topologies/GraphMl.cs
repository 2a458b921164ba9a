using Manet.Sim;

namespace Manet.Formats;

/// <summary>Reads GraphML. A node's name is its id, and a directed edge is a one-way link.</summary>
internal sealed class GraphMl(TextFile file, XmlText xml)
{
    private readonly string space = xml.Namespace;
    private readonly TopologyBuilder builder = new(file.Name);
    private readonly List<DrawnEdge> edges = [];

    /// <summary>The keys that hold a cost, each with its place in <see cref="LinkWeights.CostNames"/>.</summary>
    private readonly Dictionary<string, int> costKeys = [];
    private readonly string?[] defaultCosts = new string?[LinkWeights.CostNames.Length];
    private string?[] costs = [];
    private int lastKey = -1;
    private bool? isDirected;
    private bool isGroupNext;

    /// <summary>The depth of the edge that is being read, if one is.</summary>
    private int? edgeDepth;

    public static TopologyFile Read(TextFile file) =>
        XmlText.Read(file, "graphml", "GraphML", xml => new GraphMl(file, xml).ReadAll());

    private TopologyFile ReadAll()
    {
        while (xml.Next())
        {
            edgeDepth = xml.Depth > edgeDepth ? edgeDepth : null;
            if (xml.Namespace == space)
            {
                ReadElement();
            }
            else if (edgeDepth is not null && xml.Name == "Arrows")
            {
                edges[^1].Arrows = (xml["source"] is not (null or "none"), xml["target"] is not (null or "none"));
            }
        }

        edges.ForEach(edge => edge.AddTo(builder));
        return new(file, FileFormat.Graphml, builder);
    }

    private void ReadElement()
    {
        switch (xml.Name)
        {
            case "key":
                lastKey =
                    xml.Is("for", "node") || xml.Is("for", "graph")
                        ? -1
                        : Array.FindIndex(LinkWeights.CostNames, name => xml.Is("attr.name", name));
                if (lastKey >= 0)
                {
                    costKeys[xml["id"] ?? ""] = lastKey;
                }

                break;
            case "default" when lastKey >= 0:
                defaultCosts[lastKey] = xml.ReadText();
                break;
            case "graph" when isGroupNext:
                isGroupNext = false;
                break;
            case "graph":
                isDirected = isDirected is null
                    ? xml.Is("edgedefault", "directed")
                    : throw xml.Error("a second or nested graph starts here; a file holds one network");
                break;
            case "node" when xml["yfiles.foldertype"] is not null:
                isGroupNext = true;
                file.Warn("yEd's groups are not nodes; the nodes in them are read");
                break;
            case "node":
                builder.Declare(xml.Required("id"), xml.Line);
                break;
            case "edge":
                bool oneWay = xml["directed"] is null
                    ? isDirected == true
                    : xml.Is("directed", "true") || xml.Is("directed", "1");
                edges.Add(new(xml.Required("source"), xml.Required("target"), xml.Line, oneWay));
                builder.RequireRoom(edges.Count, xml.Line);
                edgeDepth = xml.Depth;
                costs = [.. defaultCosts];
                edges[^1].Weight = Array.Find(costs, cost => !string.IsNullOrEmpty(cost));
                break;
            case "data" when edgeDepth is not null && costKeys.TryGetValue(xml["key"] ?? "", out int place):
                costs[place] = xml.ReadText();
                edges[^1].Weight = Array.Find(costs, cost => !string.IsNullOrEmpty(cost));
                break;
            case "hyperedge":
                throw xml.Error("a hyperedge is not a link; give an edge for each pair");
        }
    }
}
