using System.Text.RegularExpressions;
using Manet.Sim;

namespace Manet.Formats;

/// <summary>
/// Finds the signs that lines without a header are not an edge list. What cannot be one is refused, and what may be
/// either is warned of.
/// </summary>
internal static partial class EdgeListDoubts
{
    private const string Settle = "--format edge-list reads it as it stands";

    public static void RefuseDoubtfulStart(TextFile file, TextRow[] top, IEnumerable<TextRow> rows)
    {
        if (top is [{ Filled: > 1 } only] && only.Cells.Count(cell => EdgeList.Dashed().IsMatch(cell)) > 1)
        {
            throw file.Error(
                only.Line,
                "this may be one link or several; put each link on a line of its own, as 'A B', "
                    + "under the header 'source target'"
            );
        }

        if (
            top is not [var first, _, ..]
            || top.All(row => row.Filled == 1 && (row != first || EdgeList.Dashed().IsMatch(row[0])))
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
                top.Skip(1).All(row => row.Number(0) is not null || row[0].Length == 1)
                && first.Number(0) is null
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

    /// <summary>What the lines are, if they are wider than an edge list's, and what to do about it.</summary>
    public static string WiderFormat(TextRow[] top, TextRow row)
    {
        bool isNumeric = top.All(line => line.Cells.TrueForAll(cell => LinkWeights.Number(cell) is not null));
        int width = top[0].Filled;
        bool isEven = top.All(line => line.Filled == width);
        return top switch
        {
            [_, _, ..]
                when row.Line == top[0].Line
                    && top.Skip(1).All(line => line.Filled > 2 && line.Number(2) is not null)
                    && row.Number(2) is null =>
                $"{SourceLine.Quote(row.Text)} looks like a header; call its two nodes 'source' and 'target'",
            _ when isNumeric
                    && isEven
                    && (width == top.Length || (width > top.Length && top.Length == TextRow.Sampled)) =>
                "This looks like an adjacency matrix; convert it in Python with "
                    + "networkx.write_graphml(networkx.Graph(numpy.loadtxt(FILE)), 'net.graphml')",
            _ when isNumeric && top.All(line => line.Filled % 3 == 0) =>
                "This looks like BonnMotion's movement, which --movement reads, or a contact trace: --format contacts",
            _ when isEven && top.All(line => line.Number(0) is not null || line.Number(3) is not null) =>
                "If this is a contact trace, give --format contacts; "
                    + "for more columns, add a header that names 'source' and 'target'",
            _ => "Start a comment with #; for more columns, add a header that names 'source' and 'target'; "
                + "convert an adjacency list in Python with networkx.write_graphml(networkx.read_adjlist(FILE), "
                + "'net.graphml')",
        };
    }

    /// <summary>Refuses a piece of some other language where a name should be.</summary>
    public static void RefuseSyntax(TextFile file, TextRow row, string name)
    {
        bool isSyntax =
            Syntax().IsMatch(name)
            || name.Count(letter => letter is '(' or '[' or '{') != name.Count(letter => letter is ')' or ']' or '}');
        if (isSyntax && NodeNames.Fault(name) is null && !row.Text.Contains($"\"{name}\"", StringComparison.Ordinal))
        {
            throw file.Error(
                row.Line,
                $"{SourceLine.Quote(name)} does not look like a node's name, so this is not plainly an edge list. "
                    + $"Write each link as 'A B' or 'A -> B'; {Settle}"
            );
        }
    }

    /// <summary>The Trivial Graph Format has a node and its label on each line, a lone #, and then the links.</summary>
    public static void RefuseTrivialGraph(TextFile file, IEnumerable<TextRow> rows)
    {
        int first = rows.FirstOrDefault()?.Line ?? 0;
        int divide = file.Lines().FirstOrDefault(line => line.Number > first && line.Text == "#").Number;
        var nodes = rows.TakeWhile(row => row.Line < divide).Take(TopologyBuilder.MostNodes).ToList();
        var ids = nodes.Select(row => row[0]).ToHashSet();
        var links = rows.SkipWhile(row => row.Line < divide);
        if (
            ids.Count == nodes.Count
            && nodes.Exists(row => row.Filled > 1)
            && nodes.TrueForAll(row => row[1] == row[0] || !ids.Contains(row[1]))
            && links.Any()
            && links.All(row => ids.Contains(row[0]) && ids.Contains(row[1]))
        )
        {
            throw file.Error(
                divide,
                $"this looks like the Trivial Graph Format, which is not read; keep the lines below this one. {Settle}"
            );
        }
    }

    /// <summary>Warns of another reading that fits the lines as well.</summary>
    public static void Warn(TextFile file, TextRow[] top, IEnumerable<TextRow> rows)
    {
        if (top is not [var first, _, ..])
        {
            return;
        }

        const string Otherwise = "it is read as an edge list, and --format edge-list says that it is one";
        var others = rows.Skip(1);
        if (
            top.All(row => row.Filled == 3 && row.Cells.Take(3).All(cell => LinkWeights.Number(cell) is not null))
            && OtherReadings(top).ToList() is [_, ..] readings
        )
        {
            file.Warn($"three columns of numbers may also be {string.Join(", or ", readings)}; {Otherwise}");
        }
        else if (top.All(row => row.Filled == 2 && row.Number(1) is not null && EdgeList.Dashed().IsMatch(row[0])))
        {
            file.Warn($"{SourceLine.Quote(first.Text)} may be a link and its weight, written 'A B 2'; {Otherwise}");
        }
        else if (
            top.All(row =>
                row.Filled == 2 && row.Number(0) is not null && row[1].Contains('.') && row.Number(1) is not null
            )
        )
        {
            file.Warn($"two columns of fractions may also be positions (--format positions); {Otherwise}");
        }
        else if (
            top.All(row => row.Filled == 3 && row[1].Count(' ') == 1 && !row[0].Contains(' '))
            && TextRow
                .Of(file, ' ')
                .Take(top.Length)
                .All(row => row.Filled == 2 && row[0].Contains(',') && row[1].Contains(','))
        )
        {
            file.Warn("the commas are taken as separators; if they are parts of names, put each name in quotes");
        }

        if (
            first.Filled == 2
            && first.Number(1) == others.Count()
            && first.Number(0) == others.SelectMany(row => row.Cells.Take(2)).Distinct().Count()
        )
        {
            file.Warn($"{SourceLine.Quote(first.Text)} may be the counts of nodes and links; {Otherwise}");
        }
        else if (
            first.Filled == 2
            && Word().IsMatch(first[0])
            && Word().IsMatch(first[1])
            && !others.Any(row => row.Cells.Contains(first[0]) || row.Cells.Contains(first[1]))
        )
        {
            file.Warn(
                $"{SourceLine.Quote(first.Text)} is read as a link that no other touches. If it is a header, "
                    + "call the columns 'source' and 'target'"
            );
        }
    }

    private static IEnumerable<string> OtherReadings(TextRow[] top)
    {
        bool AreWhole(int column) => top.All(row => row[column].All(char.IsAsciiDigit));
        bool areApart = !top.Select(row => row[0]).Intersect(top.Select(row => row[1])).Any();
        bool isTimeFirst =
            AreWhole(1) && AreWhole(2) && top.All(row => row[1] != row[2]) && (areApart || ContactTrace.Rises(top, 0));
        bool isTimeLast =
            top.All(row => row.Number(2) > Flow.LatestSecond)
            || top.DistinctBy(row => (row[0], row[1])).Count()
                < top.DistinctBy(row => (row[0], row[1], row[2])).Count();
        if (isTimeFirst || isTimeLast)
        {
            yield return "a contact trace (--format contacts)";
        }

        if (
            (areApart || !AreWhole(1))
            && top.DistinctBy(row => row[0]).Count() is var ids
            && (ids == 1 || ids == top.Length)
        )
        {
            yield return ids == 1
                ? "still nodes, 't x y' (--format bonnmotion)"
                : "positions, 'id x y' (--format positions)";
        }

        if (top.Length == 3 && Enumerable.Range(0, 3).All(node => top[node].Number(node) == 0))
        {
            yield return "an adjacency matrix, which is not read";
        }
    }

    // Punctuation alone, an arrow, a tag, or a key with its colon.
    [GeneratedRegex(@"^[!-/:-@\[-`{-~]+$|->|<-|^<|<$|^[A-Za-z_]+:$")]
    private static partial Regex Syntax();

    [GeneratedRegex(@"^\p{L}[\p{L} _-]+[\p{L}12]$")]
    private static partial Regex Word();
}
