using System.Text.RegularExpressions;

namespace Manet.Formats;

/// <summary>
/// Reads Graphviz's DOT language. An edge of a digraph is a one-way link, unless its <c>dir</c> is <c>both</c> or
/// <c>none</c>.
/// </summary>
internal sealed partial class DotGraph
{
    private readonly TextFile file;
    private readonly TopologyBuilder builder;
    private (string Text, bool IsName, bool IsQuoted) token;
    private int at;
    private int line = 1;
    private bool isDirected;

    private DotGraph(TextFile file)
    {
        this.file = file;
        builder = new(file.Name);
    }

    public static Topology Read(TextFile file) => new DotGraph(file).ReadGraph();

    [GeneratedRegex("""\G(?>\s+|(\#|//).*|/\*[\s\S]*?\*/)""", RegexOptions.ExplicitCapture)]
    private static partial Regex Space();

    // A bare name may hold dots, so that an IPv4 address needs no quotes.
    [GeneratedRegex(
        """\G(--|->|[{}\[\];,=:+<]|(?<bare>-?[\w.\u0080-\uFFFF]+)|"(?<quoted>(?>[^"\\]+|\\[\s\S])*)")""",
        RegexOptions.ExplicitCapture
    )]
    private static partial Regex Token();

    private static string Unescape(string quoted) => quoted.Replace("\\\n", "").Replace("\\\"", "\"");

    private Topology ReadGraph()
    {
        Advance();
        Accept("strict");
        isDirected = Accept("digraph");
        if (!isDirected)
        {
            Expect("graph");
        }

        ReadBlock(depth: 0, direction: null);
        return at > file.Text.Length
            ? builder.Build()
            : throw file.Error(line, $"'{token.Text}' follows the graph; a file holds one network");
    }

    /// <summary>An optional name, then statements in braces. Gives the nodes that they name.</summary>
    private List<string> ReadBlock(int depth, string? direction)
    {
        if (depth > DataNode.MostDepth)
        {
            throw file.Error(line, $"subgraphs may nest {DataNode.MostDepth} deep");
        }

        if (token.IsName)
        {
            ReadName();
        }

        Expect("{");
        List<string> members = [];
        while (!Accept("}"))
        {
            if (Accept("edge"))
            {
                direction = ReadAttributes() ?? direction;
            }
            else if (Accept("node") || Accept("graph"))
            {
                ReadAttributes();
            }
            else if (!Accept(";"))
            {
                members.AddRange(ReadStatement(depth, direction));
            }
        }

        return [.. members.Distinct()];
    }

    private IEnumerable<string> ReadStatement(int depth, string? direction)
    {
        int start = line;
        List<List<string>> ends = [ReadEnd(depth, direction)];
        while (Accept(isDirected ? "->" : "--"))
        {
            ends.Add(ReadEnd(depth, direction));
        }

        direction = ReadAttributes() ?? direction;
        var edges =
            from pair in ends.Zip(ends.Skip(1))
            from tail in pair.First
            from head in pair.Second
            select (tail, head);
        foreach (var (tail, head) in edges)
        {
            var (from, to) = direction == "back" ? (head, tail) : (tail, head);
            builder.Link(from, to, start, twoWay: !isDirected || direction is "both" or "none");
        }

        return ends.SelectMany(end => end);
    }

    /// <summary>
    /// A subgraph, or nodes with commas between. An assignment such as <c>rankdir=LR</c> names no node.
    /// </summary>
    private List<string> ReadEnd(int depth, string? direction)
    {
        if (Accept("subgraph") || token is ("{", false, _))
        {
            return ReadBlock(depth + 1, direction);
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

            builder.Node(name, start);
            nodes.Add(name);
            while (Accept(":"))
            {
                ReadName();
            }
        } while (Accept(","));
        return nodes;
    }

    /// <summary>Skips attribute lists, and gives <c>dir</c> if they set it.</summary>
    private string? ReadAttributes()
    {
        string? direction = null;
        while (Accept("["))
        {
            while (!Accept("]"))
            {
                string key = ReadName();
                string value = Accept("=") ? ReadName() : "";
                direction = key.Equals("dir", StringComparison.OrdinalIgnoreCase)
                    ? value.ToLowerInvariant()
                    : direction;
                _ = Accept(",") || Accept(";");
            }
        }

        return direction;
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

        bool isWrongEdge = !token.IsName && token.Text == (isDirected ? "--" : "->");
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
