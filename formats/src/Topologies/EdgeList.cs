using System.Text.RegularExpressions;

namespace Manet.Formats;

/// <summary>
/// Reads a link on each line, as graph libraries and spreadsheets write them. Only what plainly is an edge list is
/// taken for one: a network with a made-up node would give a verdict about another network.
/// </summary>
/// <param name="file">The text.</param>
/// <param name="isStated">Whether the user has said that it is an edge list, so that nothing else is suspected.</param>
internal sealed partial class EdgeList(TextFile file, bool isStated)
{
    public const int MostTitleLines = 3;

    // A header's two columns are sought in this order, since a 'start' beside a 'source' is a time.
    private static readonly (string[] From, string[] To)[] EndColumns =
    [
        (
            "source src from node1 nodea u tail origin sourcenode fromnode fromnodeid".Split(' '),
            "target destination dest dst to node2 nodeb v head targetnode tonode tonodeid".Split(' ')
        ),
        (
            "router node sender id1 nodei lasthopip".Split(' '),
            "neighbor neighbour receiver id2 nodej destinationip".Split(' ')
        ),
        (["start"], ["end"]),
    ];

    private readonly TopologyBuilder builder = new(file.Name);

    public static TopologyFile Read(TextFile file, bool isStated) => new EdgeList(file, isStated).ReadAll();

    /// <summary>The columns that a header gives the two nodes; -1 for one that it lacks.</summary>
    public static (int From, int To) Ends(TextRow header) =>
        (
            EndColumns.Select(names => header.Column(names.From)).FirstOrDefault(column => column >= 0, -1),
            EndColumns.Select(names => header.Column(names.To)).FirstOrDefault(column => column >= 0, -1)
        );

    [GeneratedRegex("^([^->]+?)(<->|<-|<>|--|->|-|>)([^->]+)$")]
    public static partial Regex Dashed();

    [GeneratedRegex("""\s\{.*['"](?:weight|cost)['"]\s*:\s*([^,}]+)""")]
    private static partial Regex WeightAttribute();

    private static TextRow SplitAtDash(TextRow row) =>
        Dashed().Match(row[0]) is { Success: true } link
            ? row with
            {
                Cells = [.. link.Groups.Values.Skip(1).Select(part => part.Value)],
            }
            : row;

    // "u v" alone may well be a link.
    private static bool IsHeader(TextRow row) =>
        row.Cells.Count(cell => cell.Any(char.IsLetter)) > 1
        && Ends(row) is (>= 0 and var from, >= 0)
        && (row[from].Length > 1 || (row.Filled > 2 && row.Number(2) is null));

    private static bool IsTitle(TextRow row, TextRow[] links) =>
        !links.Any(link => link.Cells.Exists(cell => cell.Length > 0 && (cell == row[0] || cell == row[1])));

    private static bool IsJoined(TextRow row) => row[1] is "-" or "--" or "->" or ">" or "<-" or "<->" or "<>";

    /// <summary>Whether a line has no more than two nodes and a weight.</summary>
    private static bool Fits(TextRow row) =>
        row.Cells.Skip(IsJoined(row) ? 3 : 2).Where(cell => cell.Length > 0).ToList() switch
        {
            [] => true,
            [var weight] => LinkWeights.Number(weight) is not null,
            _ => false,
        };

    private TopologyFile ReadAll()
    {
        var rows = TextRow.Of(file);
        TextRow[] top = [.. rows.Take(TextRow.Sampled)];
        if (!isStated && ContactTrace.IsPlainlyOne(top))
        {
            return ContactTrace.Read(file, rows);
        }

        if (
            Array.FindIndex(top, IsHeader) is var header and >= 0 and <= MostTitleLines
            && top[..header].All(row => IsTitle(row, top[(header + 1)..]))
        )
        {
            ReadTable(top[header], rows.Skip(header + 1));
        }
        else
        {
            ReadPlain(top.All(Fits) || !HasCommasInNames() ? rows : TextRow.Of(file, ' '));
        }

        return new(file, FileFormat.EdgeList, builder);
    }

    /// <summary>
    /// Whether blanks alone part the lines into links, as in Rocketfuel's <c>Town,+AA1 Town,+AA2 2</c>.
    /// </summary>
    private bool HasCommasInNames()
    {
        TextRow[] top = [.. TextRow.Of(file, ' ').Take(TextRow.Sampled)];
        return top.Any(row => row[0].Contains(',') && row[1].Contains(','))
            && top.All(row =>
                row.Filled > 1
                && Fits(row)
                && row.Cells.TrueForAll(cell => cell.Trim(',') == cell && cell.Count(',') < 2)
            );
    }

    private void ReadTable(TextRow header, IEnumerable<TextRow> rows)
    {
        var (from, to) = Ends(header);
        int cost = LinkWeights.CostNames.Select(name => header.Column(name)).FirstOrDefault(column => column >= 0, -1);
        header.WarnOfUnused(file, from, to, cost);
        if (!isStated && ContactTrace.HasTimes(header))
        {
            file.Warn("it is read as an edge list; with --format contacts its links come and go at its times");
        }

        // Files that were joined repeat their header.
        foreach (var row in rows.Where(row => !IsHeader(row) || Ends(row) != (from, to)))
        {
            Add(row, row[from], row[to], twoWay: true, row[cost]);
        }
    }

    private void ReadPlain(IEnumerable<TextRow> rows)
    {
        TextRow[] top = [.. rows.Take(TextRow.Sampled)];
        if (!isStated)
        {
            EdgeListDoubts.RefuseTrivialGraph(file, rows);
            if (top.All(Fits))
            {
                EdgeListDoubts.RefuseDoubtfulStart(file, top, rows);
            }
        }

        bool isDashed = top.All(row => row.Filled == 1) && top.Any(row => Dashed().IsMatch(row[0]));
        foreach (var row in rows.Select(row => isDashed ? SplitAtDash(row) : row))
        {
            int second = IsJoined(row) ? 2 : 1;
            if (second == 2 && row[2].Length == 0)
            {
                throw file.Error(row.Line, "this link has no second node");
            }

            if (!Fits(row))
            {
                throw file.Error(
                    row.Line,
                    $"a line holds two nodes and at most a weight. {EdgeListDoubts.WiderFormat(top, row)}"
                );
            }

            if (!isStated)
            {
                EdgeListDoubts.RefuseSyntax(file, row, row[0]);
                EdgeListDoubts.RefuseSyntax(file, row, row[second]);
            }

            string weight = row.Cells.Skip(second + 1).FirstOrDefault(cell => cell.Length > 0)
                ?? WeightAttribute().Match(row.Text).Groups[1].Value;
            var (from, to) = row[1] == "<-" ? (row[2], row[0]) : (row[0], row[second]);
            Add(row, from, to, twoWay: row[1] is not ("->" or ">" or "<-"), weight);
        }

        if (!isStated)
        {
            EdgeListDoubts.Warn(file, top, rows);
        }
    }

    private void Add(TextRow row, string from, string to, bool twoWay, string weight)
    {
        int line = row.Line;
        if (row.Cells.Count == 1 && row.Text[0] != '"' && from.AsSpan().ContainsAny(TextRow.Separators))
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
            builder.Link(from, to, line, twoWay, builder.Weight(weight, line));
        }
    }
}
