namespace Manet.Runner;

/// <summary>The flags that say how often links may change, and which.</summary>
internal static class ChangeFlags
{
    public static readonly Flag Changes = Flag.Value(
        "changes",
        "N|any",
        "How often in a run, over the whole network, a link may appear or disappear. Default: 0."
    );
    public static readonly Flag Changing = Flag.Repeated(
        "changing",
        "A-B",
        "With --changes: only this link may change, whether it starts up or down. Repeatable. Default: any link."
    );
    public static readonly Flag BreaksOnly = Flag.Switch(
        "breaks-only",
        "With --changes: links only break, so that none appears or comes back."
    );

    public static bool IsUnlimited(this Invocation invocation, Flag bound) =>
        bound == Changes && Bounds.UnlimitedText.Equals(invocation.Text(bound), StringComparison.OrdinalIgnoreCase);

    public static ValueList<(NodeId One, NodeId Another)> ReadChangingLinks(
        this Invocation invocation,
        Topology topology
    )
    {
        if (!invocation.Has(Changes) && Array.Find([Changing, BreaksOnly], invocation.Has) is { } limit)
        {
            invocation.Blame<bool>(limit, () =>
                throw new InputException($"--{limit.Name} only limits the link changes: give --changes N too")
            );
        }

        var links = invocation.Read(Changing, text => Parse(text, topology.Names)).SelectMany(some => some).ToList();
        foreach (var (one, another) in invocation.Has(BreaksOnly) && topology.Links.Any() ? links : [])
        {
            if (!topology.AreLinked(one, another))
            {
                invocation.Context.Warn(
                    $"the link {topology.Names[one]}-{topology.Names[another]} starts down, so with --breaks-only it "
                        + "never changes"
                );
            }
        }

        return [.. links];
    }

    /// <summary>
    /// One link, or several with commas between. A name from a file may hold a dash or a comma itself.
    /// </summary>
    private static (NodeId, NodeId)[] Parse(string text, NodeNames names) =>
        Splits(text).Any(ends => Known(ends, names) == 2)
            ? [ParseOne(text, names)]
            : Array.ConvertAll(text.Split(','), part => ParseOne(part, names));

    private static (NodeId, NodeId) ParseOne(string text, NodeNames names)
    {
        string[] ends = Splits(text).MaxBy(ends => Known(ends, names))
            ?? throw new InputException($"--changing cannot be '{text}': it takes a link such as A-B");
        var one = names.Find(ends[0]);
        var another = names.Find(ends[1]);
        return one != another ? (one, another) : throw new InputException($"node '{ends[0]}' has no link to itself");
    }

    private static IEnumerable<string[]> Splits(string text) =>
        from at in Enumerable.Range(0, text.Length)
        where text[at] == '-'
        select new[] { text[..at].Trim(), text[(at + 1)..].Trim() };

    private static int Known(string[] ends, NodeNames names) => ends.Count(names.All.Contains);
}
