namespace Manet.Sim;

/// <summary>The flows CSV. Columns are found by name, and the header shows the separator.</summary>
internal sealed class FlowTable
{
    private const string Separators = ",;\t|";
    private static readonly string[] Required = ["source", "destination", "start", "stop", "rate", "size"];
    private readonly char separator;
    private readonly string[] columns;

    private FlowTable(SourceLine header, char separator)
    {
        this.separator = separator;
        columns = Array.ConvertAll(Cells(header), name => name.ToLowerInvariant());
    }

    public static List<Flow> Read(TextFile file, IEnumerable<SourceLine> lines, FlowEnds names)
    {
        var flows = new List<Flow>();
        FlowTable? table = null;
        foreach (var line in lines)
        {
            if (table is null)
            {
                // What stands above the header is a title, or a spreadsheet's "sep=;".
                table = WithHeader(line);
                file.WarnOfColumns(table?.columns.Except([.. Required, "on", "off"]) ?? []);
            }
            else if (table.Cells(line) is var cells && !Array.TrueForAll(cells, cell => cell.Length == 0))
            {
                flows.Add(table.ReadFlow(line, cells, names));
            }
        }

        return table is not null
            ? flows
            : throw lines.First().Unreadable($"the header '{string.Join(',', Required)}', or cbrgen's output");
    }

    private static FlowTable? WithHeader(SourceLine line)
    {
        foreach (char separator in Separators)
        {
            if (
                line.Text.Contains(separator)
                && line.Text.Contains(Required[0], StringComparison.OrdinalIgnoreCase)
                && new FlowTable(line, separator) is var table
                && table.columns.Contains(Required[0])
            )
            {
                table.CheckColumns(line);
                return table;
            }
        }

        return null;
    }

    private void CheckColumns(SourceLine header)
    {
        bool hasBursts = columns.Contains("on") || columns.Contains("off");
        foreach (string name in hasBursts ? [.. Required, "on", "off"] : Required)
        {
            int place = Array.IndexOf(columns, name);
            if (place < 0 || place != Array.LastIndexOf(columns, name))
            {
                throw header.Error($"the header has {(place < 0 ? "no" : "more than one")} column '{name}'");
            }
        }
    }

    private string[] Cells(SourceLine line)
    {
        string padding = separator == '\t' ? " \u00A0" : " \u00A0\t";
        List<string> cells = [];
        foreach (var cell in DelimitedText.Cells(line.Text, $"{separator}", padding))
        {
            if (cell.IsUnclosed || (cell.Quoted is not null && !string.IsNullOrWhiteSpace(cell.Bare)))
            {
                throw line.Error("a quote is not closed on this line");
            }

            cells.Add((cell.Quoted ?? cell.Bare).Trim());
        }

        return [.. cells];
    }

    private Flow ReadFlow(SourceLine line, string[] cells, FlowEnds names)
    {
        if (Array.FindLastIndex(cells, cell => cell.Length > 0) >= columns.Length)
        {
            throw line.Error($"there are {cells.Length} values, but the header has {columns.Length} columns");
        }

        string Text(string column)
        {
            if (cells.ElementAtOrDefault(Array.IndexOf(columns, column)) is { Length: > 0 } text)
            {
                return text;
            }

            return column is "on" or "off" ? "0" : throw line.Error($"there is no value for '{column}'");
        }

        // Spreadsheets that separate by semicolons write decimal commas.
        string Number(string column) => separator == ';' ? Text(column).Replace(',', '.') : Text(column);

        // Data frames write a column of whole numbers as 3.0.
        NodeId Node(string column)
        {
            string name = Text(column);
            bool isWhole = name is [.. var digits, '.', '0'] && digits.All(char.IsAsciiDigit);
            return names.Find(line, isWhole && !names.Has(name) ? name[..^2] : name);
        }

        var (source, destination) = (Node("source"), Node("destination"));
        var (start, stop) = (line.Time("start", Number("start")), line.Time("stop", Number("stop")));
        double rate = line.Real("rate", Number("rate"), 0, Flow.MostRate);
        var (on, off) = (line.Time("on", Number("on")), line.Time("off", Number("off")));
        int size = line.Whole("size", Number("size"), Flow.MostPayloadBytes);
        return line.Checked(
            new Flow(source, destination, start, stop, rate, size)
            {
                On = off > Duration.Zero ? on : Duration.Zero,
                Off = off,
            }
        );
    }
}
