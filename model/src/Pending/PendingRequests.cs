using Manet.Model;

namespace Manet.Protocols;

/// <summary>When a request from a known origin counts as a retransmission.</summary>
public enum RetryRule
{
    /// <summary>If its id is different (ADARA, Algorithm 3).</summary>
    Different,

    /// <summary>Only if its id is newer; an older one is a duplicate.</summary>
    Newer,
}

/// <summary>What a request is to the node that receives it.</summary>
public enum RequestKind
{
    /// <summary>Nothing is pending for its destination.</summary>
    First,

    /// <summary>It has been seen.</summary>
    Duplicate,

    /// <summary>Its origin is asking again.</summary>
    Retransmitted,

    /// <summary>Another origin's request for the destination is pending, and stands for this one too.</summary>
    Aggregated,
}

/// <summary>One origin's request, waiting for a reply.</summary>
/// <param name="Id">The origin's request id.</param>
/// <param name="Precursor">The neighbour that it came from, or the node itself for its own.</param>
public readonly record struct PendingTuple(SeqNo Id, NodeId Precursor)
{
    /// <summary>
    /// The oldest destination number that answers it. Null if any does, or if the protocol does not keep track.
    /// </summary>
    public SeqNo? Wanted { get; init; }

    /// <summary>What has become of it, if the protocol keeps track.</summary>
    public TupleStatus Status { get; init; }

    /// <summary>
    /// The neighbours that have joined it and are owed its reply, and the node itself if it holds a request back for
    /// it.
    /// </summary>
    public NodeSet Followers { get; init; }

    /// <summary>Whether it is the node's own request, and one that no router may hold back.</summary>
    public bool IsUrgent { get; init; }

    /// <summary>Whether a destination number is as new as one that is wanted. Null is older than any number.</summary>
    public static bool Meets(SeqNo? number, SeqNo? wanted) => TupleRules.Meets(Optional(number), Optional(wanted));

    internal static TupleRules.Optional Optional(SeqNo? number) => new(number.HasValue, number.GetValueOrDefault());

    internal static SeqNo? ToNumber(TupleRules.Optional number) => number.IsGiven ? number.Number : null;

    /// <summary>The tuple as the rules see it.</summary>
    internal TupleRules.Row ToRow() =>
        new(
            Exists: true,
            Id,
            Precursor,
            Optional(Wanted),
            Held: Status == TupleStatus.Held,
            Answered: Status == TupleStatus.Answered,
            Joined: !Followers.IsEmpty
        );

    /// <summary>The tuple as a rule has left it.</summary>
    internal PendingTuple With(TupleRules.Row row) =>
        new(row.Id, row.Precursor)
        {
            Wanted = ToNumber(row.Wanted),
            Status = row switch
            {
                { Answered: true } => TupleStatus.Answered,
                { Held: true } => TupleStatus.Held,
                _ => TupleStatus.Sent,
            },
            Followers = row.Joined ? Followers : default,
            IsUrgent = IsUrgent && !row.Answered,
        };

    internal string Describe(NodeId origin, NodeNames names) =>
        $"{names[origin]}#{Id} from {names[Precursor]}"
        + (Wanted is null ? "" : $" dn {Wanted}")
        + Status switch
        {
            TupleStatus.Sent => "",
            TupleStatus.Held => " held",
            _ => " answered",
        }
        + (Followers.IsEmpty ? "" : $" joined by {names.Set(Followers)}");
}

/// <summary>What has become of a pending request.</summary>
public enum TupleStatus
{
    /// <summary>It was sent on, and others may wait for its reply.</summary>
    Sent,

    /// <summary>It waits for the reply to another request.</summary>
    Held,

    /// <summary>It has had its reply, and is kept only to recognise duplicates.</summary>
    Answered,
}

/// <summary>
/// The pending request table of route-request aggregation (ADARA, section 3.1 and Algorithm 3): for each destination, a
/// tuple for each origin. Any on-demand protocol can keep one. The default value is empty.
/// </summary>
public readonly record struct PendingRequests
{
    private PendingRequests(NodeMap<NodeMap<PendingTuple>> entries) => Entries = entries;

    /// <summary>The note that a protocol makes when it holds a request back.</summary>
    public const string AggregatedNote = "request-aggregated";

    /// <summary>The tuples of each destination, by origin.</summary>
    public NodeMap<NodeMap<PendingTuple>> Entries { get; }

    /// <summary>The tuples for a destination, by origin.</summary>
    public NodeMap<PendingTuple> this[NodeId destination] => Entries[destination];

    /// <summary>The tests of Algorithm 3.</summary>
    public RequestKind Classify(NodeId destination, NodeId origin, SeqNo id, RetryRule retry)
    {
        var tuples = this[destination];
        if (tuples.TryGet(origin, out var known))
        {
            return TupleRules.IsRetransmission(retry, known.Id, id) ? RequestKind.Retransmitted : RequestKind.Duplicate;
        }

        return tuples.IsEmpty ? RequestKind.First : RequestKind.Aggregated;
    }

    /// <summary>
    /// The origin of a request that was sent on, and whose reply will be new enough for <paramref name="wanted"/>; or
    /// none.
    /// </summary>
    public NodeId Leader(NodeId destination, SeqNo? wanted)
    {
        foreach (var (origin, tuple) in this[destination])
        {
            if (TupleRules.Leads(tuple.ToRow(), PendingTuple.Optional(wanted)))
            {
                return origin;
            }
        }

        return NodeId.None;
    }

    /// <summary>
    /// Marks as answered the tuples that a destination number meets, and gives those who wait for them.
    /// </summary>
    public PendingRequests Settle(NodeId destination, SeqNo number, out NodeSet precursors, out NodeSet followers)
    {
        precursors = default;
        followers = default;
        var settled = this;
        foreach (var (origin, tuple) in this[destination])
        {
            var row = tuple.ToRow();
            if (TupleRules.Settles(row, number))
            {
                precursors = precursors.Add(tuple.Precursor);
                followers = followers.Union(tuple.Followers);
                settled = settled.Record(destination, origin, tuple.With(TupleRules.Settled(row)));
            }
        }

        return settled;
    }

    /// <summary>Adds or replaces an origin's tuple.</summary>
    public PendingRequests Record(NodeId destination, NodeId origin, PendingTuple tuple) =>
        new(Entries.Set(destination, this[destination].Set(origin, tuple)));

    /// <summary>Forgets a destination's tuples.</summary>
    public PendingRequests Clear(NodeId destination) => new(Entries.Remove(destination));

    /// <summary>One row for each destination.</summary>
    public IEnumerable<StateRow> Describe(NodeNames names) =>
        Entries.Select(entry => new StateRow(
            "pending",
            names[entry.Key],
            string.Join(", ", entry.Value.Select(tuple => tuple.Value.Describe(tuple.Key, names)))
        ));
}
