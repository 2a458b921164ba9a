namespace Manet.Protocols.Babel;

/// <summary>What waits for the urgent timer, to leave in one packet (RFC 8966, 3.1).</summary>
[Flags]
internal enum Urgent
{
    None = 0,

    /// <summary>A hello ahead of time, with every IHU.</summary>
    Hello = 1,

    /// <summary>An update of every prefix.</summary>
    Dump = 2,

    /// <summary>A request for the neighbours' dumps.</summary>
    Request = 4,
}

/// <summary>A seqno request that was sent or forwarded, and is not yet answered (3.2.7).</summary>
internal readonly record struct PendingRequest(SeqNo16 Number, int ResendsLeft)
{
    public bool IsAnsweredBy(Rules.BabelDistance route) => !Number.IsNewerThan(route.Number);
}

/// <summary>What a node keeps besides the source table and the route table, which are the engine's.</summary>
internal sealed record BabelState
{
    /// <summary>The number of the next hello.</summary>
    public SeqNo16 HelloNumber { get; init; }

    public NodeMap<Neighbour> Neighbours { get; init; }

    /// <summary>The retracted prefixes that are in their hold time (3.5.4).</summary>
    public NodeSet Held { get; init; }

    public NodeMap<PendingRequest> Requests { get; init; }

    /// <summary>
    /// Those of the requests that the selected route answered when they were made. They end with the table's next
    /// change.
    /// </summary>
    public NodeSet Answered { get; init; }

    public Urgent Urgent { get; init; }

    /// <summary>The prefixes whose triggered update waits for the urgent timer.</summary>
    public NodeSet Triggered { get; init; }

    /// <summary>For each prefix, how many more copies of its triggered update are to be sent.</summary>
    public NodeMap<int> CopiesLeft { get; init; }

    public bool HasUrgentWork => Urgent != Urgent.None || !Triggered.IsEmpty;

    public BabelState WithoutRequest(NodeId prefix) =>
        this with
        {
            Requests = Requests.Remove(prefix),
            Answered = Answered.Remove(prefix),
        };

    public IEnumerable<StateRow> Describe(NodeNames names)
    {
        foreach (var (neighbour, entry) in Neighbours)
        {
            string history = Convert.ToString(entry.History, 2).PadLeft(entry.Length, '0');
            string txCost = entry.TxCost == Rules.BabelRules.Infinity ? "no IHU" : $"txcost {entry.TxCost}";
            yield return new("neighbour", names[neighbour], $"hellos {history}, {txCost}");
        }

        foreach (var prefix in Held)
        {
            yield return new("held", names[prefix], "retracted");
        }

        foreach (var (prefix, request) in Requests)
        {
            yield return new("request", names[prefix], $"seq {request.Number}");
        }
    }
}
