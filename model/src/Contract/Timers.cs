namespace Manet.Model;

/// <summary>
/// What a timer is for. An untimed search fires a timer at any moment, as often as its role's bound allows.
/// </summary>
public enum TimerRole
{
    /// <summary>A route's lifetime; bounded by <c>--expiries</c>.</summary>
    Expiry,

    /// <summary>A source's wait for a reply; bounded by <c>--retries</c>.</summary>
    Retry,

    /// <summary>The interval of a periodic message; bounded by <c>--hellos</c>.</summary>
    Periodic,

    /// <summary>Any other time-out; bounded by <c>--timeouts</c>.</summary>
    Timeout,

    /// <summary>
    /// Work put off for a moment, such as a triggered update. It has no bound, and the network is not at rest until it
    /// fires.
    /// </summary>
    Deferred,
}

/// <summary>
/// A family of timers. Keep each in a static field: kinds are told apart by identity, and named uniquely within a
/// protocol.
/// </summary>
public sealed class TimerKind(string name, TimerRole role)
{
    /// <summary>The name that traces use.</summary>
    public string Name { get; } = name;

    /// <summary>Which bound of a search it falls under.</summary>
    public TimerRole Role { get; } = role;

    /// <summary>The timer of this kind, where a node has only one.</summary>
    public TimerId Only => new(this, NodeId.None, 0);

    internal int Hash { get; } = name.Aggregate(17, (hash, letter) => unchecked((hash * 31) + letter));

    /// <summary>The timer of this kind for a destination or a neighbour.</summary>
    public TimerId For(NodeId subject, int tag = 0) => new(this, subject, tag);

    /// <inheritdoc/>
    public override string ToString() => Name;
}

/// <summary>One of a node's timers. The engine holds its deadline.</summary>
/// <param name="Kind">Its family.</param>
/// <param name="Subject">The node that it is about, or <see cref="NodeId.None"/>.</param>
/// <param name="Tag">Tells apart timers of one kind and subject.</param>
public readonly record struct TimerId(TimerKind Kind, NodeId Subject, int Tag)
{
    /// <inheritdoc/>
    public bool Equals(TimerId other) => Kind == other.Kind && Subject == other.Subject && Tag == other.Tag;

    /// <inheritdoc/>
    public override int GetHashCode() => unchecked(Kind.Hash + (Subject.Index * 7919) + (Tag * 104729));

    internal static int Compare(TimerId left, TimerId right) =>
        left.Kind == right.Kind
            ? (left.Subject.Index, left.Tag).CompareTo((right.Subject.Index, right.Tag))
            : string.CompareOrdinal(left.Kind.Name, right.Kind.Name);
}
