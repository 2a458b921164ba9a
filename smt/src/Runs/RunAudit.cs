namespace Manet.Smt;

/// <summary>
/// Holds one run to those assumptions of the theorem that no single step shows, and adds it to the sample.
/// </summary>
internal sealed class RunAudit
{
    private readonly Protocol protocol;
    private readonly NodeNames names;
    private readonly Sample sample;
    private readonly TimerAudit? timers;
    private readonly (SeqNo First, long Least, long Most)?[] numbers;
    private readonly List<NodeId> changed = [];

    public RunAudit(Protocol protocol, NodeNames names, IClock clock, Sample sample)
    {
        this.protocol = protocol;
        this.names = names;
        this.sample = sample;
        timers = protocol.Timing is { } timing ? new TimerAudit(protocol, names, clock, timing) : null;
        numbers = new (SeqNo, long, long)?[names.Count];
        sample.Runs++;
        sample.MostNodes = Math.Max(sample.MostNodes, names.Count);
    }

    /// <summary>
    /// How many steps there were, and entries that they changed: a measure of time that is the same on every machine.
    /// </summary>
    public long Work { get; private set; }

    /// <summary>
    /// Which assumption a step breaks, if it breaks one. <paramref name="before"/> is null at a start or restart.
    /// </summary>
    public string? Fault(NodeId node, in Input input, object? before, object after, IReadOnlyList<Effect> effects)
    {
        Work++;
        sample.Steps++;
        Witness.Collect(protocol, before, after, effects, sample.Witnesses);
        if (protocol.RoutesOf(after) is not RouteTable table)
        {
            // A designer's rules are proved to raise their numbers only by small steps.
            return null;
        }

        var earlier = before is null ? new RouteTable(node, table.Reading) : (RouteTable)protocol.RoutesOf(before);
        changed.Clear();
        table.Entries.AddDifferences(earlier.Entries, static (one, another) => one?.Entry == another?.Entry, changed);
        Work += changed.Count;
        sample.MostEntries = Math.Max(sample.MostEntries, table.Entries.Count);
        if (!StaysInWindow(table, effects))
        {
            sample.LeftWindow = true;
            return "the protocol's sequence numbers for one destination "
                + $"get more than {RouteRulesInstance.Window} apart, which is outside the theorem's window";
        }

        return timers?.Fault(input, earlier, after, effects, changed) is { } fault
            ? "the protocol does not keep its timers as the theorem assumes: "
                + $"on {Cause(input)}, node {names[node]} {fault}"
            : null;
    }

    private static string Cause(in Input input) =>
        input switch
        {
            { Message: { } message } => $"a {message.Kind}",
            { Timer: { } timer } => $"its {timer.Kind.Name} timer",
            _ => $"a {Spelling.Of(input.Kind)} event",
        };

    /// <summary>
    /// A run is short, so one window must hold all of its numbers. Then it holds those on both sides of each step.
    /// </summary>
    private bool StaysInWindow(RouteTable table, IReadOnlyList<Effect> effects)
    {
        bool fits = Fits(table.Self, table.OwnNumber);
        foreach (var destination in changed)
        {
            if (table[destination] is { HasNumber: true } route)
            {
                fits &= Fits(destination, route.Number);
                sample.MostHops = Math.Max(sample.MostHops, route.IsValid ? route.Hops : 0);
            }
        }

        for (int at = 0; at < effects.Count; at++)
        {
            foreach (var sent in effects[at].Kind == EffectKind.Send ? effects[at].Message!.Advertisements : [])
            {
                fits &= Fits(sent.Destination, sent.Number);
            }
        }

        return fits;
    }

    private bool Fits(NodeId destination, SeqNo number)
    {
        // An address that is no node's can have an entry, but nobody to advertise it.
        if ((uint)destination.Index >= numbers.Length)
        {
            return true;
        }

        var (first, least, most) = numbers[destination.Index] ?? (number, 0, 0);
        long offset = unchecked((int)(number.Value - first.Value));
        least = Math.Min(least, offset);
        most = Math.Max(most, offset);
        numbers[destination.Index] = (first, least, most);
        return most - least <= RouteRulesInstance.Window;
    }
}
