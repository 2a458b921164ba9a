namespace Manet.Sim;

/// <summary>
/// Reads flows from a table (<c>source,destination,start,stop,rate,size[,on,off]</c>) or from the output of ns-2's
/// <c>cbrgen</c>.
/// </summary>
public static class TrafficFile
{
    /// <summary>
    /// The flows in a file's text. The format is told from the text; <paramref name="file"/> is only for messages.
    /// </summary>
    /// <exception cref="InputException">
    /// A line cannot be read, or names a node that is not among <paramref name="names"/>.
    /// </exception>
    public static ValueList<Flow> Parse(string file, string text, NodeNames names)
    {
        var lines = SourceLine.Of(file, text);
        var first = lines.FirstOrDefault() ?? throw new InputException($"{file}: there are no flows in it");
        return [.. TclStatement.Resembles(first) ? CbrScript.Read(lines, names) : FlowTable.Read(lines, names)];
    }
}
