namespace Manet.Model;

/// <summary>One cell of a line of delimited text.</summary>
/// <param name="Start">Where it starts in the line, after any padding.</param>
/// <param name="Quoted">What stands between its quotes, unescaped; null if it does not start with a quote.</param>
/// <param name="Bare">What stands outside quotes, up to the separator.</param>
/// <param name="IsUnclosed">Whether the line ends before its quote is closed.</param>
internal readonly record struct TextCell(int Start, string? Quoted, string Bare, bool IsUnclosed = false);

/// <summary>
/// Splits a line of an edge list or a table into cells. People type these files, so a quote counts only at the start of
/// a cell, and an unclosed one is reported. Sep does neither: it reads <c>5" dish,B</c> as one cell.
/// </summary>
internal static class DelimitedText
{
    /// <summary>
    /// Any of <paramref name="separators"/> ends a cell, and <paramref name="padding"/> before a cell is skipped. A run
    /// of separators that are also padding counts as one.
    /// </summary>
    public static IEnumerable<TextCell> Cells(string line, string separators, string padding)
    {
        int start = 0;
        while (start <= line.Length)
        {
            start = line.Length - line.AsSpan(start).TrimStart(padding).Length;
            string? quoted = null;
            int bare = start;
            if (line.AsSpan(start).StartsWith('"'))
            {
                if (ClosingQuote(line, start) is not { } closing)
                {
                    yield return new(start, line[(start + 1)..], "", IsUnclosed: true);
                    yield break;
                }

                quoted = line[(start + 1)..closing].Replace("\"\"", "\"");
                bare = closing + 1;
            }

            int length = line.AsSpan(bare).IndexOfAny(separators);
            int end = length < 0 ? line.Length : bare + length;
            yield return new(start, quoted, line[bare..end]);
            start = end + 1;
        }
    }

    // Two quotes in a row stand for one (RFC 4180).
    private static int? ClosingQuote(string line, int opening)
    {
        int at = line.IndexOf('"', opening + 1);
        while (at >= 0 && line.AsSpan(at + 1).StartsWith('"'))
        {
            at = line.IndexOf('"', at + 2);
        }

        return at < 0 ? null : at;
    }
}
