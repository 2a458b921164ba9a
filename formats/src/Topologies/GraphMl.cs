using System.Xml;

namespace Manet.Formats;

/// <summary>Reads GraphML. A node's name is its id, and a directed edge is a one-way link.</summary>
internal static class GraphMl
{
    public static Topology Read(TextFile file)
    {
        // A document type could expand without end or read other files, so it is skipped.
        using var xml = XmlReader.Create(
            new StringReader(file.Text.TrimStart()),
            new() { DtdProcessing = DtdProcessing.Ignore, XmlResolver = null }
        );
        int skipped = file.Text.AsSpan(0, file.Text.Length - file.Text.AsSpan().TrimStart().Length).Count('\n');
        try
        {
            return Read(xml, file, () => ((IXmlLineInfo)xml).LineNumber + skipped);
        }
        catch (XmlException malformed)
        {
            throw file.Error(Math.Max(1, malformed.LineNumber + skipped), $"malformed XML: {malformed.Message}");
        }
    }

    private static Topology Read(XmlReader xml, TextFile file, Func<int> line)
    {
        xml.MoveToContent();
        string space =
            xml.LocalName == "graphml"
                ? xml.NamespaceURI
                : throw file.Error(line(), $"this XML is not GraphML: it starts with <{xml.LocalName}>");
        var builder = new TopologyBuilder(file.Name);
        List<(string From, string To, bool TwoWay, int Line)> edges = [];
        bool? directed = null;
        while (xml.Read())
        {
            if (xml.Depth > DataNode.MostDepth)
            {
                throw file.Error(line(), $"XML may nest {DataNode.MostDepth} deep");
            }

            switch (xml.NodeType == XmlNodeType.Element && xml.NamespaceURI == space ? xml.LocalName : "")
            {
                case "graph":
                    directed = directed is null
                        ? Is("edgedefault", "directed")
                        : throw file.Error(line(), "a second or nested graph starts here; a file holds one network");
                    break;
                case "node":
                    builder.Declare(Attribute("id"), line());
                    break;
                case "edge":
                    bool oneWay = xml.GetAttribute("directed") is null
                        ? directed == true
                        : Is("directed", "true") || Is("directed", "1");
                    edges.Add((Attribute("source"), Attribute("target"), !oneWay, line()));
                    break;
                case "hyperedge":
                    throw file.Error(line(), "a hyperedge is not a link; give an edge for each pair");
            }
        }

        // An edge may come before its nodes.
        edges.ForEach(edge =>
            builder.Link(
                builder.Declared(edge.From, edge.Line),
                builder.Declared(edge.To, edge.Line),
                edge.Line,
                edge.TwoWay
            )
        );
        return builder.Build();

        string Attribute(string name) =>
            xml.GetAttribute(name) ?? throw file.Error(line(), $"this <{xml.LocalName}> has no '{name}'");

        bool Is(string name, string value) =>
            value.Equals(xml.GetAttribute(name)?.Trim(), StringComparison.OrdinalIgnoreCase);
    }
}
