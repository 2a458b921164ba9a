namespace Manet.Sim;

/// <summary>A line of an ns-2 script, split into words. It is data: nothing is ever run.</summary>
/// <param name="Line">Where it stands.</param>
/// <param name="At">The time, if it is wrapped in <c>$ns_ at</c>.</param>
/// <param name="Words">The command, without quotes, braces and brackets.</param>
internal sealed record TclStatement(SourceLine Line, Duration? At, string[] Words)
{
    private static readonly char[] Separators = [' ', '\t', '\u00a0', '"', '{', '}', '[', ']'];

    /// <summary>The name in <c>$node_(name)</c>, if that is the first word.</summary>
    public string? Subject => Words is [var first, ..] ? NodeIn(first) : null;

    public static bool Resembles(SourceLine line) =>
        line.Text.TrimStart() is ['$', ..] or ['s', 'e', 't', ' ' or '\t', ..];

    public static string? NodeIn(string word) =>
        word.TrimStart('\\').Split('(') is ["$node_" or "$node", [_, .., ')'] name] ? name[..^1] : null;

    public static TclStatement Of(SourceLine line)
    {
        string text = line.Text.Split('#', 2)[0].TrimEnd().TrimEnd(';');
        var letters = text.AsSpan();
        if (
            letters.Count('"') % 2 != 0
            || letters.Count('{') != letters.Count('}')
            || letters.Count('[') != letters.Count(']')
        )
        {
            throw line.Error("a quote or a bracket is not closed; is the file cut off?");
        }

        string[] words = text.Split(Separators, StringSplitOptions.RemoveEmptyEntries);
        return words is ["$ns_" or "$ns", "at", var time, .. var command]
            ? new(line, line.Time("the time", time), command)
            : new(line, null, words);
    }
}
