global using Rules = Manet.Model.RouteRules<Manet.Model.Execution, bool, Manet.Model.SeqNo, int, Manet.Model.NodeId>;

namespace Manet.Model;

/// <summary>One entry of a <see cref="RouteTable"/>. Only the table makes them.</summary>
public sealed record Route
{
    /// <summary>The hop count of a route that leads nowhere.</summary>
    public const int InfiniteHops = int.MaxValue;

    internal Route(Rules.Entry entry, NodeSet precursors)
    {
        Entry = entry;
        Precursors = precursors;
    }

    /// <summary>Whether packets may be sent by it.</summary>
    public bool IsValid => Entry.Valid;

    /// <summary>The destination's sequence number, or zero if none is stored.</summary>
    public SeqNo Number => Entry.Number;

    /// <summary>Whether a number is stored.</summary>
    public bool HasNumber => Entry.Numbered;

    /// <summary>
    /// Whether the number came with this route (RFC 3561's "valid destination sequence number" flag).
    /// </summary>
    public bool IsConfirmed => Entry.Confirmed;

    /// <summary>The distance.</summary>
    public int Hops => Entry.Hops;

    /// <summary>The neighbour to send to, or the last one if the route is invalid.</summary>
    public NodeId NextHop => Entry.Next;

    /// <summary>The neighbours that may be using this route. They survive updates and invalidation.</summary>
    public NodeSet Precursors { get; }

    internal Rules.Entry Entry { get; }

    /// <inheritdoc/>
    public bool Equals(Route? other) =>
        ReferenceEquals(this, other)
        || (other is not null && Same(Entry, other.Entry) && Precursors == other.Precursors);

    /// <inheritdoc/>
    public override int GetHashCode() =>
        unchecked(
            ((((((int)Number.Value * 8191) + Hops) * 8191) + NextHop.Index) * 2)
            + (IsValid ? 1 : 0)
            + (Precursors.GetHashCode() * 31)
        );

    // A record's own Equals goes through a comparer for each field, which precompiled code calls virtually.
    internal static bool Same(in Rules.Entry one, in Rules.Entry another) =>
        one.Number.Value == another.Number.Value
        && one.Hops == another.Hops
        && one.Next.Index == another.Next.Index
        && one.Exists == another.Exists
        && one.Valid == another.Valid
        && one.Numbered == another.Numbered
        && one.Confirmed == another.Confirmed;
}

/// <summary>
/// A node's statement of a destination's number and of its own distance. Only a <see cref="RouteTable"/> makes them.
/// </summary>
public readonly record struct Advertisement
{
    // One more than the issuer's index, so that the default value has none.
    private readonly int issuer;

    internal Advertisement(NodeId destination, Rules.AdvertisedDistance distance)
        : this(destination, distance, NodeId.None) { }

    internal Advertisement(NodeId destination, Rules.AdvertisedDistance distance, NodeId issuer)
    {
        this.issuer = issuer.Index + 1;
        Destination = destination;
        AdvertisedDistance = distance;
    }

    /// <summary>The node that it leads to.</summary>
    public NodeId Destination { get; }

    /// <summary>The destination's sequence number.</summary>
    public SeqNo Number => AdvertisedDistance.Number;

    /// <summary>The sender's distance from the destination.</summary>
    public int Hops => AdvertisedDistance.Hops;

    internal Rules.AdvertisedDistance AdvertisedDistance { get; }

    /// <summary>The node whose table gave it, if the engine keeps that table; else none.</summary>
    internal NodeId Issuer => new(issuer - 1);
}
