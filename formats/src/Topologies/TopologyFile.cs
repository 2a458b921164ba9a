using System.Text.RegularExpressions;

namespace Manet.Formats;

/// <summary>
/// What a topology file holds. It may be an edge list, GraphML, DOT, NetJSON or a trace: its content tells which, and
/// failing that its extension.
/// </summary>
public sealed partial class TopologyFile
{
    private TopologyFile(Topology topology) => Topology = topology;

    /// <summary>The nodes and their links.</summary>
    public Topology Topology { get; }

    /// <summary>Reads a file or a pipe.</summary>
    /// <exception cref="InputException">It cannot be read, or is malformed or ambiguous.</exception>
    public static TopologyFile Read(string path) => Parse(Files.Read(path), path);

    /// <summary>Reads the text of a file, which messages call <paramref name="name"/>.</summary>
    /// <exception cref="InputException">It is malformed or ambiguous.</exception>
    public static TopologyFile Parse(string text, string name) => new(ReadTopology(new TextFile(name, text)));

    private static Topology ReadTopology(TextFile file)
    {
        string extension = Path.GetExtension(file.Name).ToUpperInvariant();
        return Opening().Match(file.Text) switch
        {
            _ when TraceJson.IsTrace(file) => TraceJson.Read(file).Scenario.Topology,
            var opening when opening.Groups["json"].Success => NetJson.Read(file),
            var opening when opening.Groups["xml"].Success => GraphMl.Read(file),
            var opening when opening.Groups["gml"].Success => throw file.Error(
                1,
                "this is GML; save the network as GraphML, DOT, NetJSON or an edge list"
            ),
            var opening when opening.Groups["dot"].Success || extension is ".DOT" or ".GV" => DotGraph.Read(file),
            _ when extension is ".JSON" or ".NETJSON" => NetJson.Read(file),
            _ when extension is ".GRAPHML" or ".XML" => GraphMl.Read(file),
            _ => EdgeList.Read(file),
        };
    }

    [GeneratedRegex(
        """
            \A(?>(\s+|(\#|//).*|/\*[\s\S]*?\*/){0,1000})
            ( (?<json>\{)
            | (?<xml><(\?xml|!|(\w+:)?graphml))
            | (?<gml>graph\s*\[)
            | (?<dot>(strict\s+)?(di)?graph\b[^{\n]*(?>\s*)\{) )
            """,
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture | RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Opening();
}
