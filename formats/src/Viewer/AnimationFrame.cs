namespace Manet.Formats;

/// <summary>One event of an <see cref="Animation"/>, with all that it changed.</summary>
/// <param name="Node">The node that acts.</param>
/// <param name="Text">The event's sentence.</param>
/// <param name="Label">A word or two for a chart: a message's kind, or what else happened.</param>
internal sealed record AnimationFrame(NodeId Node, string Text, string Label)
{
    public Duration? At { get; init; }

    /// <summary>The message that arrives or is lost, if one does.</summary>
    public Arrival? Arrival { get; init; }

    /// <summary>The other end of the link that appears or disappears, if one does.</summary>
    public (NodeId Peer, bool IsUp)? Link { get; init; }

    public IReadOnlyList<RowChange> Rows { get; init; } = [];

    /// <summary>The next hops that change, the preferred one first. There are none where a route ends.</summary>
    public IReadOnlyList<(NodeId Destination, ValueList<NodeId> Next)> Hops { get; init; } = [];

    /// <summary>
    /// This frame, with what differs between two states of its node. <paramref name="before"/> is null for a first
    /// state.
    /// </summary>
    public AnimationFrame With(Protocol protocol, NodeNames names, object? before, object after) =>
        ReferenceEquals(before, after)
            ? this
            : With(
                protocol,
                before,
                after,
                RowChange.Between(before is null ? [] : protocol.RowsOf(before, names), protocol.RowsOf(after, names))
            );

    /// <summary>The same, for a caller that knows which rows differ.</summary>
    public AnimationFrame With(Protocol protocol, object? before, object after, IEnumerable<RowChange> rows)
    {
        var routes = protocol.RoutesOf(after);
        List<NodeId> changed = before is null ? [.. routes.Hops.Select(route => route.Key)] : [];
        if (before is not null)
        {
            routes.AddChanges(protocol.RoutesOf(before), changed);
        }

        return this with
        {
            Rows = [.. rows],
            Hops = [.. changed.Select(destination => (destination, PreferredFirst(routes, destination)))],
        };
    }

    private static ValueList<NodeId> PreferredFirst(Forwarding routes, NodeId destination) =>
        routes.NextHop(destination) is { IsNone: false } next ? [next, .. routes.Alternatives(destination)] : [];
}

/// <summary>
/// A message at the end of its way. <c>SentIn</c> is the number of the event that sent it, or 0 if that was before the
/// first.
/// </summary>
internal sealed record Arrival(NodeId From, int SentIn, string Text, bool IsLost);
