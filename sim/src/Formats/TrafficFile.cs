namespace Manet.Sim;

/// <summary>What a traffic file holds.</summary>
public sealed class ParsedTraffic
{
    internal ParsedTraffic(ValueList<Flow> flows, NodeNames names, FileFormat format, IReadOnlyList<string> warnings)
    {
        Flows = flows;
        Names = names;
        Format = format;
        Warnings = warnings;
    }

    /// <summary>Its flows.</summary>
    public ValueList<Flow> Flows { get; }

    /// <summary>The names of the nodes that the flows refer to.</summary>
    public NodeNames Names { get; }

    /// <summary>The format that it was read in.</summary>
    public FileFormat Format { get; }

    /// <summary>What was ignored or looks wrong. Each names the file.</summary>
    public IReadOnlyList<string> Warnings { get; }
}

/// <summary>
/// Reads flows from a table (<c>source,destination,start,stop,rate,size[,on,off]</c>) or from the output of ns-2's
/// <c>cbrgen</c>.
/// </summary>
public static class TrafficFile
{
    /// <summary>
    /// The flows in a file's text. The format is told from the text; <paramref name="file"/> is only for messages.
    /// </summary>
    /// <exception cref="InputException">
    /// A line cannot be read, or names a node that is not among <paramref name="names"/>.
    /// </exception>
    public static ValueList<Flow> Parse(string file, string text, NodeNames names) => Read(file, text, names).Flows;

    /// <summary>
    /// As <see cref="Parse"/>, with the format and the warnings. Without <paramref name="names"/>, the nodes are those
    /// that the file names.
    /// </summary>
    /// <exception cref="InputException">A line cannot be read, or names an unknown node.</exception>
    public static ParsedTraffic Read(string file, string text, NodeNames? names = null, FileFormat? format = null)
    {
        var source = new TextFile(file, text);
        var lines = SourceLine.Of(file, source.Text);
        var first = lines.FirstOrDefault() ?? throw new InputException($"{file}: there are no flows in it");
        var chosen = FormatSigns.Of(source, FileKind.Flows, format)
            ?? (TclStatement.Resembles(first) ? FileFormat.Cbrgen : FileFormat.Flows);
        var nodes = new FlowEnds(names);
        var flows =
            chosen == FileFormat.Cbrgen ? CbrScript.Read(source, lines, nodes) : FlowTable.Read(source, lines, nodes);
        return new([.. flows], nodes.Names, chosen, source.Warnings);
    }
}

/// <summary>The nodes that flows may name: those of a network, or with none, any.</summary>
internal sealed class FlowEnds(NodeNames? known)
{
    private readonly OrderedDictionary<string, NodeId> met = [];

    public NodeNames Names => known ?? new(met.Keys);

    public bool Has(string name) => known?.All.Contains(name) == true;

    public NodeId Find(SourceLine line, string name)
    {
        if (known is not null)
        {
            return line.Node(known, name);
        }

        if (!met.TryGetValue(name, out var node))
        {
            line.RequireRoom(met.Count, name);
            node = met[name] = new(met.Count);
        }

        return node;
    }
}
