using System.Globalization;
using System.Text.RegularExpressions;

namespace Manet.Formats;

/// <summary>
/// Reads a link on each line, as graph libraries and spreadsheets write them. Where a line could be read in two ways,
/// the file is refused: a network with a made-up node would give a verdict about another network.
/// </summary>
internal static partial class EdgeList
{
    private const int LinesSampled = 50;
    private const int MostTitleLines = 3;
    private const int LongestLine = 10_000;
    private const string Blanks = " \t\u00A0";

    private static readonly char[] Separators = ['\t', ';', ',', '|', ' '];
    private static readonly string[] FromColumns =
    [
        "source",
        "src",
        "from",
        "node1",
        "nodea",
        "u",
        "tail",
        "origin",
        "start",
        "sourcenode",
        "fromnode",
        "fromnodeid",
    ];
    private static readonly string[] ToColumns =
    [
        "target",
        "destination",
        "dest",
        "dst",
        "to",
        "node2",
        "nodeb",
        "v",
        "head",
        "end",
        "targetnode",
        "tonode",
        "tonodeid",
    ];

    public static Topology Read(TextFile file)
    {
        // A tab at the start of a line may be an empty cell, as in the header that pandas writes.
        var lines = file.Lines(trimmed: false).Where(line => !NoData().IsMatch(line.Text));
        char separator = Separator([.. lines.Take(LinesSampled).Select(line => line.Text.Trim())]);
        var rows = lines
            .Select(line => new Row(
                line.Number,
                line.Text.Trim(),
                Split(file, line.Number, separator == '\t' ? line.Text.Trim(' ') : line.Text.Trim(), separator)
            ))
            .Where(row => row.Cells.Exists(cell => cell.Length > 0));
        Row[] top = [.. rows.Take(LinesSampled)];
        var builder = new TopologyBuilder(file.Name);
        if (
            Array.FindIndex(top, IsHeader) is var header and >= 0 and <= MostTitleLines
            && top[..header].All(row => IsTitle(row, top[(header + 1)..]))
        )
        {
            var (from, to) = (top[header].Column(FromColumns), top[header].Column(ToColumns));
            foreach (var row in rows.Skip(header + 1).Where(row => !IsHeader(row)))
            {
                Add(builder, file, row, (from, to), twoWay: true);
            }

            return builder.Build();
        }

        RefuseDoubtfulStart(file, top, rows);
        bool isDashed = top.All(row => row.Filled == 1) && top.Any(row => Dashed().IsMatch(row[0]));
        foreach (var row in rows)
        {
            AddPlain(builder, file, isDashed ? SplitAtDash(row) : row);
        }

        return builder.Build();
    }

    // A comment, a Markdown fence, or Excel's note of the separator.
    [GeneratedRegex(@"^\s*(#|%|//|```|sep=.?\s*$)", RegexOptions.IgnoreCase)]
    private static partial Regex NoData();

    [GeneratedRegex("^([^->]+)(--|->|-|>)([^->]+)$")]
    private static partial Regex Dashed();

    [GeneratedRegex(
        """
            "[^"]*"|\{[^{}]*\}|\s\#.*
            """
    )]
    private static partial Regex Opaque();

    /// <summary>
    /// The first of the separators that more than half as many lines have as have the commonest. A title has only
    /// spaces.
    /// </summary>
    private static char Separator(string[] lines)
    {
        string[] bare = [.. lines.Select(line => Opaque().Replace(line[..Math.Min(line.Length, LongestLine)], ""))];
        int[] counts =
        [
            .. Separators.Select(separator =>
                bare.Count(line => line.Contains(separator) || (separator == ' ' && line.Contains('\t')))
            ),
        ];
        return counts.Max() == 0 ? ' ' : Separators[Array.FindIndex(counts, count => 2 * count > counts.Max())];
    }

    private static List<string> Split(TextFile file, int number, string line, char separator)
    {
        if (line.Length > LongestLine)
        {
            throw file.Error(number, $"a line of an edge list may have {LongestLine:N0} characters");
        }

        List<string> cells = [];
        bool isSpaced = separator is ' ';
        foreach (var cell in DelimitedText.Cells(line, isSpaced ? Blanks : $"{separator}", isSpaced ? Blanks : " "))
        {
            // After a blank, # starts a comment and { the attributes that NetworkX writes.
            if (cell.Start == line.Length || (isSpaced && cells.Count > 0 && line[cell.Start] is '#' or '{'))
            {
                break;
            }

            if (cell.IsUnclosed)
            {
                throw file.Error(number, "this quote is never closed");
            }

            if (cell.Quoted is null && cell.Bare.IndexOf(" #", StringComparison.Ordinal) is var comment and >= 0)
            {
                cells.Add(cell.Bare[..comment].Trim());
                break;
            }

            cells.Add(cell.Quoted ?? cell.Bare.Trim());
        }

        return cells;
    }

    private static Row SplitAtDash(Row row)
    {
        var link = Dashed().Match(row[0]);
        return link.Success ? row with { Cells = [.. link.Groups.Values.Skip(1).Select(part => part.Value)] } : row;
    }

    // "u v" alone may well be a link.
    private static bool IsHeader(Row row) =>
        row.Column(FromColumns) is var from and >= 0
        && row.Column(ToColumns) >= 0
        && (row[from].Length > 1 || (row.Filled > 2 && !IsNumber(row[2])));

    private static bool IsTitle(Row row, Row[] links) =>
        !links.Any(link => link.Cells.Exists(cell => cell.Length > 0 && (cell == row[0] || cell == row[1])));

    private static void RefuseDoubtfulStart(TextFile file, Row[] top, IEnumerable<Row> rows)
    {
        if (top is [{ Filled: > 1 } only] && only.Cells.Count(cell => Dashed().IsMatch(cell)) > 1)
        {
            throw file.Error(
                only.Line,
                "this may be one link or several; put each link on a line of its own, as 'A B', "
                    + "under the header 'source target'"
            );
        }

        if (
            top is not [var first, _, ..]
            || top.All(row => row.Filled == 1 && (row != first || Dashed().IsMatch(row[0])))
        )
        {
            return;
        }

        // Two words before a list of numbers or of one-letter names are more likely a title than a link that nothing
        // else touches.
        bool standsOut =
            first.Filled == 1
            || first.Filled != top[1].Filled
            || (
                top.Skip(1).All(row => IsNumber(row[0]) || row[0].Length == 1)
                && !IsNumber(first[0])
                && first[0].Length > 1
                && first[1].Length > 1
            );
        if (
            standsOut
            && !rows.Skip(1)
                .Any(row => row.Cells.Take(3).Any(cell => cell.Length > 0 && (cell == first[0] || cell == first[1])))
        )
        {
            throw file.Error(
                first.Line,
                $"'{string.Join(" ", first.Cells).Trim()}' may be a title or part of the network. "
                    + "Start a title with #, or put the header 'source target' above the links"
            );
        }
    }

    private static void AddPlain(TopologyBuilder builder, TextFile file, Row row)
    {
        bool isJoined = row[1] is "-" or "--" or "->" or ">" or "<->";
        var rest = row.Cells.Skip(isJoined ? 3 : 2).Where(cell => cell.Length > 0).ToList();
        if (isJoined && row[2].Length == 0)
        {
            throw file.Error(row.Line, "this link has no second node");
        }

        if (rest.Count > 1 || rest.Exists(cell => !IsNumber(cell)))
        {
            throw file.Error(
                row.Line,
                "a line holds two nodes and at most a weight. Start a comment with #; "
                    + "for more columns, add a header that names 'source' and 'target'"
            );
        }

        Add(builder, file, row, (0, isJoined ? 2 : 1), twoWay: row[1] is not ("->" or ">"));
    }

    private static void Add(TopologyBuilder builder, TextFile file, Row row, (int From, int To) columns, bool twoWay)
    {
        string from = row[columns.From];
        string to = row[columns.To];
        int line = row.Line;
        if (row.Cells.Count == 1 && row.Text[0] != '"' && from.AsSpan().ContainsAny(Separators))
        {
            throw file.Error(
                line,
                $"'{from}' lacks the separator of the other lines; if it is one node's name, put it in quotes"
            );
        }

        if (from.Length == 0 || (to.Length == 0 && row.Filled > 1))
        {
            throw file.Error(
                line,
                $"this line lacks its {(from.Length == 0 ? "first" : "second")} node. "
                    + "If it is a total or a note, start it with #"
            );
        }

        if (to.Length == 0)
        {
            builder.Node(from, line);
        }
        else
        {
            builder.Link(from, to, line, twoWay);
        }
    }

    private static bool IsNumber(string text) =>
        double.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out _);

    private sealed record Row(int Line, string Text, List<string> Cells)
    {
        public int Filled => Cells.Count(cell => cell.Length > 0);

        public string this[int column] => column < Cells.Count ? Cells[column] : "";

        public int Column(string[] names) =>
            Cells.FindIndex(cell =>
                names.Contains(string.Concat(cell.Where(char.IsLetterOrDigit)), StringComparer.OrdinalIgnoreCase)
            );
    }
}
