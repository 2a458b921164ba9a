using System.Text.RegularExpressions;

namespace Manet.Formats;

/// <summary>The attributes of an edge that say what link it is.</summary>
internal sealed record DotStyle(
    string? Dir = null,
    string? Arrowhead = null,
    string? Style = null,
    string? Label = null,
    string? Weight = null,
    string? Cost = null
);

internal sealed record DotEdge(string From, string To, int Line, DotStyle Style);

/// <summary>
/// Reads Graphviz's DOT language. An edge of a digraph is a one-way link, unless it is drawn with two arrows or none.
/// </summary>
internal sealed partial class DotGraph
{
    private readonly TextFile file;
    private (string Text, bool IsName, bool IsQuoted) token;
    private int at;
    private int line = 1;

    private DotGraph(TextFile file)
    {
        this.file = file;
        Builder = new(file.Name);
    }

    public string Name { get; private set; } = "";

    public bool IsDirected { get; private set; }

    /// <summary>The graph as it is drawn.</summary>
    public TopologyBuilder Builder { get; }

    public List<DotEdge> Edges { get; } = [];

    public List<(string Name, List<string> Members)> Subgraphs { get; } = [];

    public static TopologyFile Read(TextFile file, FileFormat? stated)
    {
        var graph = new DotGraph(file);
        graph.ReadGraph();
        return (stated ?? MeshDot.DialectOf(graph)) is { } dialect and not FileFormat.Dot
            ? MeshDot.Read(file, graph, dialect)
            : new(file, FileFormat.Dot, graph.Builder);
    }

    [GeneratedRegex("""\G(?>\s+|(\#|//).*|/\*[\s\S]*?\*/)""", RegexOptions.ExplicitCapture)]
    private static partial Regex Space();

    // A bare name may hold dots, so that an IPv4 address needs no quotes.
    [GeneratedRegex(
        """\G(--|->|[{}\[\];,=:+<]|(?<bare>-?[\w.\u0080-\uFFFF]+)|"(?<quoted>(?>[^"\\]+|\\[\s\S])*)")""",
        RegexOptions.ExplicitCapture
    )]
    private static partial Regex Token();

    private static string Unescape(string quoted) => quoted.Replace("\\\n", "").Replace("\\\"", "\"");

    private void ReadGraph()
    {
        Advance();
        Accept("strict");
        IsDirected = Accept("digraph");
        if (!IsDirected)
        {
            Expect("graph");
        }

        Name = token.IsName ? token.Text : "";
        ReadBlock(depth: 0, new());
        if (at <= file.Text.Length)
        {
            throw file.Error(line, $"'{token.Text}' follows the graph; a file holds one network");
        }
    }

    /// <summary>An optional name, then statements in braces. Gives the nodes that they name.</summary>
    private List<string> ReadBlock(int depth, DotStyle style)
    {
        if (depth > DataNode.MostDepth)
        {
            throw file.Error(line, $"subgraphs may nest {DataNode.MostDepth} deep");
        }

        string name = token.IsName ? ReadName() : "";
        Expect("{");
        List<string> members = [];
        while (!Accept("}"))
        {
            if (Accept("edge"))
            {
                style = ReadAttributes(style);
            }
            else if (Accept("node") || Accept("graph"))
            {
                ReadAttributes(style);
            }
            else if (!Accept(";"))
            {
                members.AddRange(ReadStatement(depth, style));
            }
        }

        members = [.. members.Distinct()];
        if (depth > 0 && name.Length > 0)
        {
            Subgraphs.Add((name, members));
        }

        return members;
    }

    private IEnumerable<string> ReadStatement(int depth, DotStyle style)
    {
        int start = line;
        List<List<string>> ends = [ReadEnd(depth, style)];
        while (Accept(IsDirected ? "->" : "--"))
        {
            ends.Add(ReadEnd(depth, style));
        }

        style = ReadAttributes(style);
        var edges =
            from pair in ends.Zip(ends.Skip(1))
            from tail in pair.First
            from head in pair.Second
            select (tail, head);
        foreach (var (tail, head) in edges)
        {
            Edges.Add(new(tail, head, start, style));
            Builder.RequireRoom(Edges.Count, start);
            if (style.Style == "invis")
            {
                file.Warn("invisible edges are left out, since they only shape the drawing");
                continue;
            }

            var (from, to) = style.Dir == "back" ? (head, tail) : (tail, head);
            bool twoWay =
                !IsDirected || style is { Dir: "both" or "none" } or { Dir: null or "forward", Arrowhead: "none" };
            Builder.Link(from, to, start, twoWay, Builder.Weight(style.Cost ?? style.Weight, start));
        }

        return ends.SelectMany(end => end);
    }

    /// <summary>
    /// A subgraph, or nodes with commas between. An assignment such as <c>rankdir=LR</c> names no node.
    /// </summary>
    private List<string> ReadEnd(int depth, DotStyle style)
    {
        if (Accept("subgraph") || token is ("{", false, _))
        {
            return ReadBlock(depth + 1, style);
        }

        List<string> nodes = [];
        do
        {
            int start = line;
            string name = ReadName();
            if (Accept("="))
            {
                ReadName();
                break;
            }

            Builder.Node(name, start);
            nodes.Add(name);
            while (Accept(":"))
            {
                ReadName();
            }
        } while (Accept(","));
        return nodes;
    }

    private DotStyle ReadAttributes(DotStyle style)
    {
        while (Accept("["))
        {
            while (!Accept("]"))
            {
                string key = ReadName();
                string value = Accept("=") ? ReadName() : "";
                style = key.ToLowerInvariant() switch
                {
                    "dir" => style with { Dir = value.ToLowerInvariant() },
                    "arrowhead" => style with { Arrowhead = value.ToLowerInvariant() },
                    "style" => style with { Style = value.ToLowerInvariant() },
                    "label" => style with { Label = value },
                    "weight" => style with { Weight = value },
                    "cost" => style with { Cost = value },
                    _ => style,
                };
                _ = Accept(",") || Accept(";");
            }
        }

        return style;
    }

    private string ReadName()
    {
        List<string> parts = [];
        do
        {
            parts.Add(token.IsName ? token.Text : throw Unexpected("a name"));
            Advance();
        } while (Accept("+"));
        return string.Concat(parts);
    }

    private bool Accept(string word)
    {
        bool matches = !token.IsQuoted && token.Text.Equals(word, StringComparison.OrdinalIgnoreCase);
        if (matches)
        {
            Advance();
        }

        return matches;
    }

    private void Expect(string word)
    {
        if (!Accept(word))
        {
            throw Unexpected($"'{word}'");
        }
    }

    private InputException Unexpected(string wanted)
    {
        if (at > file.Text.Length)
        {
            return file.Error(line, "the graph stops before its end; the file is cut off");
        }

        bool isWrongEdge = !token.IsName && token.Text == (IsDirected ? "--" : "->");
        return isWrongEdge
            ? file.Error(line, "a graph joins nodes with --, and a digraph with ->")
            : file.Error(line, $"malformed DOT: expected {wanted}, not '{token.Text}'");
    }

    private void Advance()
    {
        while (Space().Match(file.Text, at) is { Success: true } space)
        {
            Skip(space.Length);
        }

        if (at == file.Text.Length)
        {
            token = ("", false, false);
            at++;
            return;
        }

        var match = Token().Match(file.Text, at);
        if (!match.Success)
        {
            throw file.Error(
                line,
                file.Text[at] == '"'
                    ? "this quote is never closed"
                    : $"malformed DOT: '{file.Text[at]}' cannot stand here; put a name in quotes"
            );
        }

        int length = match.Value == "<" ? HtmlLength() : match.Length;
        token = match switch
        {
            { Value: "<" } => (file.Text.Substring(at + 1, length - 2), true, true),
            _ when match.Groups["quoted"] is { Success: true } quoted => (Unescape(quoted.Value), true, true),
            _ => (match.Value, match.Groups["bare"].Success, false),
        };
        Skip(length);
    }

    private int HtmlLength()
    {
        for (int end = at, open = 0; end < file.Text.Length; end++)
        {
            open += file.Text[end] switch
            {
                '<' => 1,
                '>' => -1,
                _ => 0,
            };
            if (open == 0)
            {
                return end + 1 - at;
            }
        }

        throw file.Error(line, "this '<' is never closed");
    }

    private void Skip(int length)
    {
        line += file.Text.AsSpan(at, length).Count('\n');
        at += length;
    }
}
