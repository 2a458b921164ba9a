using System.Text.RegularExpressions;

namespace Manet.Formats;

/// <summary>A line of an edge list or a contact trace, split into cells.</summary>
internal sealed partial record TextRow(int Line, string Text, List<string> Cells)
{
    public const int Sampled = 50;

    public static readonly char[] Separators = ['\t', ';', ',', '|', ' '];

    private const int LongestLine = 10_000;
    private const string Blanks = " \t\u00A0";

    public int Filled => Cells.Count(cell => cell.Length > 0);

    public string this[int column] => column >= 0 && column < Cells.Count ? Cells[column] : "";

    /// <summary>The lines that hold data. Without a separator, the one that most of them have is taken.</summary>
    public static IEnumerable<TextRow> Of(TextFile file, char? separator = null)
    {
        // A tab at the start of a line may be an empty cell, as in the header that pandas writes.
        var lines = file.Lines(trimmed: false).Where(line => HoldsData(file, line.Number, line.Text));
        char chosen = separator ?? Separator([.. lines.Take(Sampled).Select(line => line.Text.Trim())]);
        return lines
            .Select(line => new TextRow(
                line.Number,
                line.Text.Trim(),
                Split(file, line.Number, chosen == '\t' ? line.Text.Trim(' ') : line.Text.Trim(), chosen)
            ))
            .Where(row => row.Cells.Exists(cell => cell.Length > 0));
    }

    public double? Number(int column) => LinkWeights.Number(this[column]);

    /// <summary>The first cell that is one of these names, whatever its case and punctuation; -1 if none is.</summary>
    public int Column(params string[] names) =>
        Cells.FindIndex(cell =>
            names.Contains(string.Concat(cell.Where(char.IsLetterOrDigit)), StringComparer.OrdinalIgnoreCase)
        );

    /// <summary>Warns of the columns of this header that are not among those used.</summary>
    public void WarnOfUnused(TextFile file, params int[] used) =>
        file.WarnOfColumns(Cells.Where((_, column) => !used.Contains(column)));

    private static bool HoldsData(TextFile file, int number, string line) =>
        SpreadsheetError().Match(line) is { Success: true } error
            ? throw file.Error(
                number,
                $"'{error.Value.Trim()}' is a spreadsheet's error; mend the cell or take the line out"
            )
            : !NoData().IsMatch(line);

    // It would pass for a comment.
    [GeneratedRegex(@"^\s*#(DIV/0!|N/A\b|REF!|VALUE!|NAME\?|NUM!)")]
    private static partial Regex SpreadsheetError();

    // A comment, a Markdown fence, or Excel's note of the separator.
    [GeneratedRegex(@"^\s*(#|%|//|```|sep=.?\s*$)", RegexOptions.IgnoreCase)]
    private static partial Regex NoData();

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
            throw file.Error(number, $"a line may have {LongestLine:N0} characters");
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
}
