namespace Manet.Sim;

/// <summary>
/// A position on each line: <c>x y</c>, <c>id x y</c>, <c>id x y z</c>, or the columns that a header names. Under a
/// time column a node has many lines, and moves.
/// </summary>
internal static class PositionTable
{
    private const int MostTitleLines = 3;

    public static bool HasHeader(IEnumerable<SourceLine> lines) => lines.Take(MostTitleLines + 1).Any(IsHeader);

    public static Movement Read(TextFile file, IEnumerable<SourceLine> lines, Heights heights)
    {
        bool hasHeader = HasHeader(lines);
        lines = hasHeader ? lines.SkipWhile(line => !IsHeader(line)) : lines;
        char separator = SeparatorOf(lines.First());
        string[] header = Cells(lines.First(), separator);
        string[] columns = header.Length switch
        {
            _ when hasHeader => header,
            2 => ["x", "y"],
            3 => ["id", "x", "y"],
            _ => ["id", "x", "y", "z"],
        };
        int id = Column(columns, "id", "node", "name", "node_id");
        int time = Column(columns, "t", "time");
        int[] place = [Column(columns, "x"), Column(columns, "y"), Column(columns, "z")];
        file.WarnOfColumns(columns.Where((_, column) => column != id && column != time && !place.Contains(column)));
        if (time >= 0 && id < 0)
        {
            throw lines.First().Error("the header has a time, but no column 'id'");
        }

        OrderedDictionary<string, List<Waypoint>> paths = [];
        foreach (var line in lines.Skip(hasHeader ? 1 : 0))
        {
            string[] cells = Cells(line, separator);
            if (cells.Length == 0)
            {
                continue;
            }

            if (cells.Length > columns.Length || cells.Length <= Math.Max(place.Max(), Math.Max(id, time)))
            {
                throw line.Unreadable($"'{string.Join(' ', columns)}'");
            }

            // Spreadsheets that separate by semicolons write decimal commas.
            string Number(int column) => separator == ';' ? cells[column].Replace(',', '.') : cells[column];

            if (id >= 0 && cells[id].ToUpperInvariant() is "TOTAL" or "SUM")
            {
                file.Warn($"the line '{cells[id]}' is read as a node; if it is a total, start it with #");
            }

            var path = line.PathOf(paths, id < 0 ? $"{paths.Count}" : cells[id]);
            if (time < 0 && path.Count > 0)
            {
                throw line.Error($"two nodes are named '{cells[id]}'; for movement, add a header such as 't id x y'");
            }

            line.Extend(
                path,
                time < 0 ? default : line.Time("the time", Number(time)),
                Number(place[0]),
                Number(place[1])
            );
            heights.Add(place[2] < 0 ? 0 : line.Coordinate("z", Number(place[2])));
        }

        return paths.Count > 0
            ? new(paths.Values, new(paths.Keys))
            : throw new InputException($"{file.Name}: there are no nodes in it");
    }

    private static bool IsHeader(SourceLine line) =>
        line.Text.AsSpan().ContainsAny('x', 'X')
        && Cells(line, SeparatorOf(line)) is var cells
        && Column(cells, "x") >= 0
        && Column(cells, "y") >= 0;

    private static char SeparatorOf(SourceLine line) => ";,|".FirstOrDefault(line.Text.Contains, ' ');

    private static int Column(string[] columns, params string[] names) =>
        Array.FindIndex(columns, column => names.Contains(column, StringComparer.OrdinalIgnoreCase));

    /// <summary>The cells up to the last one that is filled.</summary>
    private static string[] Cells(SourceLine line, char separator)
    {
        const string Blanks = " \t\u00A0";
        var cells = DelimitedText.Cells(line.Text, separator == ' ' ? Blanks : $"{separator}", Blanks);
        string[] texts = [.. cells.Select(cell => (cell.Quoted ?? cell.Bare).Trim())];
        return texts[..(Array.FindLastIndex(texts, text => text.Length > 0) + 1)];
    }
}
