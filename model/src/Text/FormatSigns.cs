using System.Text.RegularExpressions;

namespace Manet.Model;

/// <summary>Tells a file's format from what it starts with. Bare columns of numbers have no such sign.</summary>
internal static partial class FormatSigns
{
    private const int LettersSampled = 1 << 16;
    private const string ByNetworkx = "convert it in Python with networkx.write_graphml(networkx.";
    private const string AsPairs = "write each link as two names on a line";

    private static readonly (string Sign, string Name, string Way)[] Foreign =
    [
        (@"^\*(vertices|network)\b", "Pajek", ByNetworkx + "read_pajek(FILE), 'net.graphml')"),
        (@"^<gexf\b", "GEXF", ByNetworkx + "read_gexf(FILE), 'net.graphml')"),
        (@"^LEDA\.GRAPH", "LEDA", ByNetworkx + "read_leda(FILE), 'net.graphml')"),
        ("^>>graph6<<", "graph6", ByNetworkx + "read_graph6(FILE), 'net.graphml')"),
        (
            @"\A%%MatrixMarket(?!.*coordinate.*symmetric)",
            "Matrix Market",
            ByNetworkx + "DiGraph(scipy.io.mmread(FILE)), 'net.graphml')"
        ),
        (@"^p +(edge|col|sp|max|min|tw) +\d+ +\d+", "DIMACS", "keep the two nodes of each 'e' or 'a' line"),
        (@"\Adl\s+n\s*=", "UCINET's DL", "open it in Gephi and export GraphML"),
        (@"^nodedef>", "GDF", "open it in Gephi and export GraphML"),
        (@"\A\(tlp\b", "Tulip's TLP", "open it in Gephi and export GraphML"),
        (@"\ATopology: *\( *\d+ Nodes", "BRITE's output", "keep the second and third columns of its edges"),
        (@"\A\?SNDlib", "SNDlib's format", AsPairs),
        (@"^Table: (Links|Topology)", "olsrd's txtinfo", "save /topology/mid of its jsoninfo plugin instead"),
        (@"^\[B\.A\.T\.M\.A\.N\.", "one node's table from batctl", "save 'batadv-vis -f jsondoc' instead"),
        (@"\A(graph|flowchart) +(TB|TD|BT|LR|RL) *;?$(?!\s*\{)", "Mermaid", AsPairs),
        (@"\A(---$|(version|links|nodes|claims):\s)", "YAML", "give a scenario file after the protocol's name"),
        (@"\Aversion https://git-lfs", "a Git LFS pointer", "get the file itself with 'git lfs pull'"),
        (@"\A<(!doctype html|html)", "a web page", "download the raw file"),
        (@"\A(<\?php|#!/|from [\w.]+ import )", "a program", "run it, and save the network that it makes"),
        (@"^<(net|routes)[\s>]", "SUMO's input", "run sumo with --fcd-output, and give that to --movement"),
        (@"^<gpx\b", "GPX", "convert it with BonnMotion's GPXImport, and give that to --movement"),
        (@"^<cnml\b", "CNML", "convert it to NetJSON with netdiff's CnmlParser"),
    ];

    private static readonly Regex[] ForeignSigns = Array.ConvertAll(Foreign, format => new Regex(
        format.Sign,
        RegexOptions.IgnoreCase | RegexOptions.Multiline
    ));

    public static FileKind KindOf(FileFormat format) =>
        format switch
        {
            < FileFormat.Ns2 => FileKind.Topology,
            < FileFormat.Flows => FileKind.Movement,
            _ => FileKind.Flows,
        };

    /// <summary>The format, if the text shows it. JSON and DOT have dialects, which only their readers tell.</summary>
    public static FileFormat? Of(TextFile file)
    {
        var groups = Opening().Match(file.Text).Groups;
        return file.Text switch
        {
            _ when TraceJson.IsTrace(file) => FileFormat.Trace,
            _ when groups["json"].Success => FileFormat.Netjson,
            _ when groups["graphml"].Success => FileFormat.Graphml,
            _ when groups["fcd"].Success => FileFormat.SumoFcd,
            _ when groups["gml"].Success => FileFormat.Gml,
            _ when groups["dot"].Success => FileFormat.Dot,
            var text when groups["tcl"].Success => IsTraffic(text) ? FileFormat.Cbrgen : FileFormat.Ns2,
            var text when ThreeDimensions().IsMatch(text) => FileFormat.Bonnmotion3d,
            _ => null,
        };

        static bool IsTraffic(string tcl) => !Has(tcl, " X_") && (Has(tcl, "Agent/") || Has(tcl, "create-connection"));

        static bool Has(string text, string part) => text.Contains(part, StringComparison.Ordinal);
    }

    /// <summary>The stated format, or else the one that the text shows. One of another kind is refused.</summary>
    public static FileFormat? Of(TextFile file, FileKind kind, FileFormat? stated)
    {
        var format = stated ?? Of(file);
        if (format is { } known && KindOf(known) != kind)
        {
            string name = stated is null && known == FileFormat.Netjson ? "JSON" : Spelling.Of(known);
            throw new InputException(
                $"{file.Name}: {(stated is null ? $"this looks like {name}, which" : name)} is read by "
                    + $"--{Spelling.Of(KindOf(known))}, not by --{Spelling.Of(kind)}"
            );
        }

        return format;
    }

    /// <summary>Refuses a format that is known and not read, with the way to convert it.</summary>
    public static void RefuseForeign(TextFile file)
    {
        if (file.Extension == ".LGL")
        {
            throw new InputException($"{file.Name}: this looks like LGL, which is not read; {AsPairs}");
        }

        string top = file.Text[..Math.Min(file.Text.Length, LettersSampled)].TrimStart();
        if (Array.FindIndex(ForeignSigns, sign => sign.IsMatch(top)) is var found and >= 0)
        {
            var (_, name, way) = Foreign[found];
            throw new InputException($"{file.Name}: this looks like {name}, which is not read; {way}");
        }
    }

    [GeneratedRegex(
        """
            \A(?>(\s+|(\#|//).*|/\*[\s\S]*?\*/|<\?xml[^>]*>|<!--[\s\S]*?-->|<!DOCTYPE[^>\[]*(\[[^\]]*\])?>){0,1000})
            ( (?<json>\{|\[(?>\s*)\{)
            | (?<graphml><(\w+:)?graphml)
            | (?<fcd><fcd-export)
            | (?<gml>(?>(\w+[\ \t]+("[^"]*"|[\d.]+)\s+){0,10})graph(?>\s*)\[)
            | (?<dot>(strict\s+)?(di)?graph\b[^{\n]*(?>\s*)\{)
            | (?<tcl>\\?\$(ns|node|god)_?[\ \t(]|set[\ \t]+(?>\S+)[\ \t]+\[) )
            """,
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture | RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Opening();

    [GeneratedRegex(@"\A(?>\s*)(#.*\n(?>\s*)){0,20}?#3D\s+[\d#]", RegexOptions.ExplicitCapture)]
    private static partial Regex ThreeDimensions();
}
