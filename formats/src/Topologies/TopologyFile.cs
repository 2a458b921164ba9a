using Manet.Sim;

namespace Manet.Formats;

/// <summary>What a topology file holds. Its content tells its format, and failing that its extension.</summary>
public sealed class TopologyFile
{
    internal TopologyFile(TextFile file, FileFormat format, TopologyBuilder builder)
        : this(file, format, builder.Build())
    {
        if (builder.SelfLinks > 0)
        {
            file.Warn($"links from a node to itself are left out: {builder.SelfLinks}");
        }
    }

    private TopologyFile(TextFile file, FileFormat format, Topology topology)
    {
        Format = format;
        Topology = topology;
        Warnings = file.Warnings;
        var spellings = topology.Names.All.GroupBy(name => name.TrimEnd('.'), StringComparer.OrdinalIgnoreCase);
        if (spellings.FirstOrDefault(names => names.Count() > 1) is { } alike)
        {
            file.Warn($"'{alike.First()}' and '{alike.Last()}' are two nodes");
        }

        if (!topology.Links.Any(link => link.TwoWay))
        {
            file.Warn(
                "the network has no two-way link"
                    + (topology.Links.Any() ? ". If its links work both ways, save it as an undirected graph" : "")
            );
        }
    }

    /// <summary>The nodes and their links. Of a contact trace, every link that is ever there.</summary>
    public Topology Topology { get; }

    /// <summary>The format that it was read in.</summary>
    public FileFormat Format { get; }

    /// <summary>What was ignored or looks wrong. Each names the file.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>When the links of a contact trace come and go, in order. Other formats have none.</summary>
    public ValueList<LinkChange> LinkChanges { get; internal init; }

    /// <summary>Reads a file or a pipe, which may be packed with gzip.</summary>
    /// <exception cref="InputException">It cannot be read, or is malformed or ambiguous.</exception>
    public static TopologyFile Read(string path, FileFormat? format = null) => Parse(Files.Read(path), path, format);

    /// <summary>Reads the text of a file, which messages call <paramref name="name"/>.</summary>
    /// <exception cref="InputException">It is malformed or ambiguous.</exception>
    public static TopologyFile Parse(string text, string name, FileFormat? format = null)
    {
        var file = new TextFile(name, text);
        return (FormatSigns.Of(file, FileKind.Topology, format) ?? Guess(file)) switch
        {
            FileFormat.Trace => new(file, FileFormat.Trace, TraceJson.Read(file).Scenario.Topology),
            FileFormat.Graphml => GraphMl.Read(file),
            FileFormat.Gml => Gml.Read(file),
            FileFormat.Dot => DotGraph.Read(file, format),
            FileFormat.Olsrd or FileFormat.BatmanAdv when FormatSigns.Of(file) == FileFormat.Dot => DotGraph.Read(
                file,
                format
            ),
            FileFormat.EdgeList => EdgeList.Read(file, isStated: format is not null),
            FileFormat.Contacts => ContactTrace.Read(file, TextRow.Of(file)),
            _ => MeshJson.Read(file, format),
        };
    }

    /// <summary>A simulation of the network, with no traffic yet. The links of a contact trace come and go.</summary>
    public TimedScenario ToScenario(Duration duration)
    {
        if (Format != FileFormat.Contacts)
        {
            return new(Topology, duration);
        }

        var start = LinkChanges
            .TakeWhile(change => change.At == Duration.Zero)
            .Aggregate(Topology.Unlinked(Topology.Names), (links, change) => links.Link(change.One, change.Another));
        return new(start, duration)
        {
            LinkChanges = [.. LinkChanges.Where(change => change.At > Duration.Zero && change.At < duration)],
        };
    }

    private static FileFormat Guess(TextFile file)
    {
        FormatSigns.RefuseForeign(file);
        return file.Extension switch
        {
            _ when file.Text.AsSpan().TrimStart() is ['<', '?' or '!', ..] => FileFormat.Graphml,
            ".DOT" or ".GV" => FileFormat.Dot,
            ".JSON" or ".NETJSON" => FileFormat.Netjson,
            ".GRAPHML" or ".XML" => FileFormat.Graphml,
            ".GML" => FileFormat.Gml,
            _ => FileFormat.EdgeList,
        };
    }
}
