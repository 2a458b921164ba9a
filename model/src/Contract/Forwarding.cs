namespace Manet.Model;

/// <summary>A valid route: the neighbour to send to, and the distance in hops.</summary>
public sealed record Hop(NodeId Next, int Distance);

/// <summary>What engines see of a node's routes: a <see cref="RouteTable"/> or plain <see cref="NextHops"/>.</summary>
public abstract class Forwarding
{
    private protected Forwarding() { }

    /// <summary>The valid routes, by rising destination.</summary>
    public abstract IEnumerable<KeyValuePair<NodeId, Hop>> Hops { get; }

    /// <summary>The next hop of the valid route to a destination, or none.</summary>
    public abstract NodeId NextHop(NodeId destination);

    /// <summary>
    /// The neighbours besides <see cref="NextHop"/> that packets for a destination may be sent to. There are none
    /// without a valid route.
    /// </summary>
    public virtual NodeSet Alternatives(NodeId destination) => default;

    /// <summary>Every neighbour that packets for a destination may be sent to. Loop freedom covers them all.</summary>
    public NodeSet AllNextHops(NodeId destination) =>
        NextHop(destination) is { IsNone: false } next ? Alternatives(destination).Add(next) : default;

    /// <summary>The routes as rows of the table <c>route</c>.</summary>
    public abstract IEnumerable<StateRow> Describe(NodeNames names);

    /// <summary>
    /// Adds the destinations whose next hops differ from an earlier table, which may be of the other type or none.
    /// </summary>
    internal void AddChanges(Forwarding? earlier, List<NodeId> destinations)
    {
        if (earlier?.GetType() != GetType())
        {
            AddChangesOneByOne(earlier ?? NextHops.Empty, destinations);
        }
        else if (!ReferenceEquals(earlier, this))
        {
            AddChangesSince(earlier, destinations);
        }
    }

    /// <summary>
    /// Adds, once each, the destinations whose next hop or alternatives differ from an earlier table of the same node
    /// and type.
    /// </summary>
    internal abstract void AddChangesSince(Forwarding earlier, List<NodeId> destinations);

    private protected static string CountHops(int hops) => hops == 1 ? "1 hop" : $"{hops} hops";

    private void AddChangesOneByOne(Forwarding earlier, List<NodeId> destinations)
    {
        NodeSet routed = default;
        foreach (var route in Hops)
        {
            var destination = route.Key;
            var next = NextHop(destination);
            routed = routed.Add(destination);
            if (
                next.IsNone
                || next != earlier.NextHop(destination)
                || Alternatives(destination) != earlier.Alternatives(destination)
            )
            {
                destinations.Add(destination);
            }
        }

        foreach (var route in earlier.Hops)
        {
            if (!routed.Contains(route.Key))
            {
                destinations.Add(route.Key);
            }
        }
    }
}

/// <summary>Routes that a protocol works out in its own way, such as from link state. Equal by content.</summary>
public sealed class NextHops(NodeMap<Hop> table) : Forwarding, IEquatable<NextHops>
{
    private readonly NodeMap<NodeSet> alternatives;

    /// <summary>Routes with several next hops.</summary>
    /// <param name="table">The preferred route to each destination.</param>
    /// <param name="others">For some of those destinations, more neighbours that packets may be sent to.</param>
    /// <exception cref="ArgumentException">A destination has other next hops and no route.</exception>
    public NextHops(NodeMap<Hop> table, NodeMap<NodeSet> others)
        : this(table)
    {
        foreach (var (destination, hops) in others.Where(entry => !entry.Value.IsEmpty))
        {
            var route = table[destination]
                ?? throw new ArgumentException("a destination has other next hops and no route", nameof(others));
            if (hops.Remove(route.Next) is { IsEmpty: false } rest)
            {
                alternatives = alternatives.Set(destination, rest);
            }
        }
    }

    /// <summary>No routes.</summary>
    public static NextHops Empty { get; } = new(default);

    /// <summary>The route to each destination.</summary>
    public NodeMap<Hop> Table { get; } = table;

    /// <inheritdoc/>
    public override IEnumerable<KeyValuePair<NodeId, Hop>> Hops => Table;

    /// <inheritdoc/>
    public override NodeId NextHop(NodeId destination) => Table[destination]?.Next ?? NodeId.None;

    /// <inheritdoc/>
    public override NodeSet Alternatives(NodeId destination) => alternatives[destination];

    /// <inheritdoc/>
    public override IEnumerable<StateRow> Describe(NodeNames names) =>
        Table.Select(route => new StateRow(
            "route",
            names[route.Key],
            $"via {names[route.Value.Next]}, {CountHops(route.Value.Distance)}"
                + (alternatives.TryGet(route.Key, out var others) ? $", or via {names.Set(others)}" : "")
        ));

    /// <inheritdoc/>
    public bool Equals(NextHops? other) =>
        other is not null && Table == other.Table && alternatives == other.alternatives;

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as NextHops);

    /// <inheritdoc/>
    public override int GetHashCode() => Table.GetHashCode();

    internal override void AddChangesSince(Forwarding earlier, List<NodeId> destinations)
    {
        var before = (NextHops)earlier;
        Table.AddDifferences(before.Table, static (one, another) => one?.Next == another?.Next, destinations);
        if (!alternatives.IsSameAs(before.alternatives))
        {
            foreach (var destination in alternatives.Keys.Union(before.alternatives.Keys))
            {
                if (
                    alternatives[destination] != before.alternatives[destination]
                    && NextHop(destination) == before.NextHop(destination)
                )
                {
                    destinations.Add(destination);
                }
            }
        }
    }
}
