namespace Manet.Runner;

internal static class TextTable
{
    /// <summary>Rows as aligned columns, each line ended.</summary>
    public static string Of(IEnumerable<string[]> rows, string indent = "")
    {
        string[][] all = [.. rows];
        int[] widths =
        [
            .. Enumerable
                .Range(0, all.Max(row => (int?)row.Length) ?? 0)
                .Select(column => all.Max(row => row.ElementAtOrDefault(column)?.Length ?? 0)),
        ];
        return string.Concat(
            all.Select(row =>
                (indent + string.Join("  ", row.Select((cell, column) => cell.PadRight(widths[column])))).TrimEnd()
                + "\n"
            )
        );
    }
}
