using System.Text.RegularExpressions;

namespace Manet.Cli;

/// <summary>
/// Reads the file of <c>--topology</c>. Its content tells its format, and failing that its extension.
/// </summary>
internal static partial class TopologyFile
{
    public static Topology Read(TextFile file)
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
        """\A(?>(\s+|(\#|//).*|/\*[\s\S]*?\*/){0,1000})((?<json>\{)|(?<xml><(\?xml|!|(\w+:)?graphml))|(?<gml>graph\s*\[)|(?<dot>(strict\s+)?(di)?graph\b[^{\n]*(?>\s*)\{))""",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Opening();
}
