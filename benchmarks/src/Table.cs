namespace Manet.Benchmarks;

/// <summary>Prints a Markdown table a row at a time, since a row can take minutes.</summary>
internal static class Table
{
    public static void Header(params string[] columns)
    {
        Row(columns);
        Row(columns.Select(_ => "---"));
    }

    public static void Row(params IEnumerable<string> cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");
}
