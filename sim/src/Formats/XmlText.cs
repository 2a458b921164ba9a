using System.Xml;

namespace Manet.Sim;

/// <summary>Walks the elements of an XML file, and knows their lines.</summary>
internal sealed class XmlText(TextFile file, XmlReader xml, int skippedLines)
{
    private bool isAhead;

    public int Line => ((IXmlLineInfo)xml).LineNumber + skippedLines;

    public string Name => xml.LocalName;

    public string Namespace => xml.NamespaceURI;

    public int Depth => xml.Depth;

    public string? this[string attribute] => xml.GetAttribute(attribute);

    /// <summary>Gives <paramref name="read"/> the file at its first element, which must be the root named.</summary>
    public static T Read<T>(TextFile file, string root, string format, Func<XmlText, T> read)
    {
        string text = file.Text.TrimStart();
        int skipped = file.Text.AsSpan(0, file.Text.Length - text.Length).Count('\n');
        try
        {
            // A document type could expand without end or read other files, so it is skipped.
            using var xml = XmlReader.Create(
                new StringReader(text),
                new() { DtdProcessing = DtdProcessing.Ignore, XmlResolver = null }
            );
            xml.MoveToContent();
            var walk = new XmlText(file, xml, skipped);
            return xml.LocalName == root
                ? read(walk)
                : throw walk.Error($"this XML is not {format}: it starts with <{xml.LocalName}>");
        }
        catch (XmlException malformed)
        {
            throw file.Error(Math.Max(1, malformed.LineNumber + skipped), $"malformed XML: {malformed.Message}");
        }
    }

    /// <summary>Goes to the start of the next element, if there is one.</summary>
    public bool Next()
    {
        while (isAhead || xml.Read())
        {
            isAhead = false;
            if (xml.Depth > DataNode.MostDepth)
            {
                throw Error($"XML may nest {DataNode.MostDepth} deep");
            }

            if (xml.NodeType == XmlNodeType.Element)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The text that the element starts with. Its name and attributes are then gone.</summary>
    public string ReadText()
    {
        isAhead = !xml.IsEmptyElement && xml.Read();
        return isAhead && xml.NodeType is XmlNodeType.Text or XmlNodeType.CDATA ? xml.Value.Trim() : "";
    }

    public string Required(string attribute) => this[attribute] ?? throw Error($"this <{Name}> has no '{attribute}'");

    public bool Is(string attribute, string value) =>
        value.Equals(this[attribute]?.Trim(), StringComparison.OrdinalIgnoreCase);

    public InputException Error(string cause) => file.Error(Line, cause);
}
