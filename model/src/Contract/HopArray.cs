using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Manet.Model;

/// <summary>A route in one word: its length above its next hop. The default value is no route.</summary>
/// <param name="Word">Zero for no route.</param>
public readonly record struct PackedHop(int Word)
{
    // Room for the 100,000 nodes that a run may have.
    private const int NextBits = 17;

    /// <summary>A route of 1 to 32,767 hops.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The route does not fit.</exception>
    public PackedHop(NodeId next, int distance)
        : this((distance << NextBits) | next.Index)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(Next, next, nameof(next));
        ArgumentOutOfRangeException.ThrowIfNotEqual(Math.Max(Distance, 1), distance, nameof(distance));
    }

    /// <summary>The neighbour to send to, or none.</summary>
    public NodeId Next => Word == 0 ? NodeId.None : new(Word & ((1 << NextBits) - 1));

    /// <summary>The distance in hops, or zero if there is no route.</summary>
    public int Distance => Word >>> NextBits;

    /// <summary>The route through the same neighbour with one hop more.</summary>
    public PackedHop Longer => new(Word + (1 << NextBits));
}

/// <summary>
/// As <see cref="NextHops"/>, for a protocol that works out its routes to all nodes at once. Equal by content.
/// </summary>
public sealed class HopArray : Forwarding, IEquatable<HopArray>
{
    // It does not end with a missing route.
    private readonly ValueList<int> words;

    /// <summary>The routes, by their destinations' addresses.</summary>
    public HopArray(ReadOnlySpan<PackedHop> routes) => words = ValueList.Create(Trimmed(routes));

    /// <summary>No routes.</summary>
    public static HopArray Empty { get; } = new([]);

    /// <summary>One more than the highest address that has a route.</summary>
    public int Length => words.Count;

    /// <inheritdoc/>
    public override IEnumerable<KeyValuePair<NodeId, Hop>> Hops =>
        from index in Enumerable.Range(0, Length)
        let route = new PackedHop(words[index])
        where route != default
        select KeyValuePair.Create(new NodeId(index), new Hop(route.Next, route.Distance));

    /// <summary>The route to a destination.</summary>
    public PackedHop this[NodeId destination]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get =>
            words.AsSpan() is var all && (uint)destination.Index < (uint)all.Length
                ? new(all[destination.Index])
                : default;
    }

    /// <summary>These routes in place of its own. If they are the same, it is the very same object.</summary>
    public HopArray With(ReadOnlySpan<PackedHop> routes) =>
        Trimmed(routes).SequenceEqual(words.AsSpan()) ? this : new(routes);

    /// <inheritdoc/>
    public override NodeId NextHop(NodeId destination) => this[destination].Next;

    /// <inheritdoc/>
    public override IEnumerable<StateRow> Describe(NodeNames names) =>
        Hops.Select(route => new StateRow(
            "route",
            names[route.Key],
            $"via {names[route.Value.Next]}, {CountHops(route.Value.Distance)}"
        ));

    /// <inheritdoc/>
    public bool Equals(HopArray? other) => other is not null && words == other.words;

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as HopArray);

    /// <inheritdoc/>
    public override int GetHashCode() => words.GetHashCode();

    internal override void AddChangesSince(Forwarding earlier, List<NodeId> destinations)
    {
        var before = (HopArray)earlier;
        int shared = Math.Min(Length, before.Length);
        for (int index = 0; index < Math.Max(Length, before.Length); index++)
        {
            if (index < shared)
            {
                index += BytesFrom(index).CommonPrefixLength(before.BytesFrom(index)) / sizeof(int);
            }

            if (NextHop(new(index)) != before.NextHop(new(index)))
            {
                destinations.Add(new(index));
            }
        }
    }

    private static ReadOnlySpan<int> Trimmed(ReadOnlySpan<PackedHop> routes)
    {
        var all = MemoryMarshal.Cast<PackedHop, int>(routes);
        int length = all.Length;
        while (length > 0 && all[length - 1] == 0)
        {
            length--;
        }

        return all[..length];
    }

    // The framework's comparison of bytes is precompiled, and that of words is not.
    private ReadOnlySpan<byte> BytesFrom(int index) => MemoryMarshal.AsBytes(words.AsSpan()[index..]);
}
