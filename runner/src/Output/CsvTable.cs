using nietras.SeparatedValues;

namespace Manet.Runner;

internal static class CsvTable
{
    public static string Of(IEnumerable<string[]> table)
    {
        using var writer = Sep.New(',')
            .Writer(options => options with { Escape = true, WriteHeader = false })
            .To(new StringWriter { NewLine = "\n" });
        foreach (string[] cells in table)
        {
            using var row = writer.NewRow();
            for (int column = 0; column < cells.Length; column++)
            {
                row[column].Set(Inert(cells[column]));
            }
        }

        return writer.ToString();
    }

    /// <summary>A spreadsheet would run a name that starts like a formula.</summary>
    private static string Inert(string cell) =>
        cell.TrimStart() is ['=' or '+' or '-' or '@', ..]
        && !double.TryParse(cell, System.Globalization.NumberStyles.Float, null, out _)
            ? "'" + cell
            : cell;
}
