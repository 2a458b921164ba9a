using System.Runtime.CompilerServices;

namespace Manet.Model;

/// <summary>
/// A node's sequence number and routes, immutable and equal by content. It changes, and gives advertisements, only by
/// the route rules, so what Z3 proves of the rules is true of any protocol that keeps its routes here. An operation
/// that changes nothing returns the same object.
/// </summary>
public sealed class RouteTable : Forwarding, IEquatable<RouteTable>
{
    // A recording describes a node's whole table after each step, and a step replaces few of its entries.
    private static readonly ConditionalWeakTable<Route, Tuple<NodeNames, string>> Described = [];

    // The entries are in one of these two.
    private readonly NodeMap<Route> sparse;
    private readonly DenseRoutes? dense;

    /// <summary>An empty table, with the node's own number at 1 unless another is given.</summary>
    public RouteTable(NodeId self, RouteReading reading, SeqNo? ownNumber = null)
        : this(self, reading, ownNumber ?? new SeqNo(1), sparse: default, dense: null) { }

    private RouteTable(NodeId self, RouteReading reading, SeqNo ownNumber, NodeMap<Route> sparse, DenseRoutes? dense)
    {
        Self = self;
        Reading = reading;
        OwnNumber = ownNumber;
        this.sparse = sparse;
        this.dense = dense;
    }

    /// <summary>The node's own sequence number.</summary>
    public SeqNo OwnNumber { get; }

    /// <summary>Every entry, valid or not.</summary>
    public NodeMap<Route> Entries => dense?.Map ?? sparse;

    /// <summary>The destinations of the entries.</summary>
    public NodeSet Destinations => dense?.Destinations ?? sparse.Keys;

    /// <inheritdoc/>
    public override IEnumerable<KeyValuePair<NodeId, Hop>> Hops
    {
        get
        {
            foreach (var (destination, route) in Entries)
            {
                if (route.IsValid)
                {
                    yield return new(destination, new Hop(route.NextHop, route.Hops));
                }
            }
        }
    }

    internal NodeId Self { get; }

    internal RouteReading Reading { get; }

    /// <summary>
    /// Whether it is, or once was, the table that the engine keeps for its node. No entry gets worse, so what an
    /// earlier one advertises is an advertisement that was delayed.
    /// </summary>
    internal bool IsEngines { get; set; }

    private NodeId Issuer => IsEngines ? Self : NodeId.None;

    /// <summary>The entry for a destination, valid or not.</summary>
    public Route? this[NodeId destination]
    {
        // Handlers look routes up in dozens of places, and compiling each of those costs a short run more than a call.
        [MethodImpl(MethodImplOptions.NoInlining)]
        get => dense is null ? sparse[destination] : RouteOf(dense[destination]);
    }

    /// <summary>The entry for a destination, if it is valid.</summary>
    public Route? Valid(NodeId destination) => this[destination] is { IsValid: true } route ? route : null;

    /// <inheritdoc/>
    public override NodeId NextHop(NodeId destination) =>
        dense is null ? Valid(destination)?.NextHop ?? NodeId.None : dense.NextHop(destination);

    /// <summary>The destinations of the valid routes through a neighbour.</summary>
    public NodeSet Through(NodeId neighbour)
    {
        NodeSet destinations = default;
        foreach (var (destination, route) in Entries)
        {
            if (route.IsValid && route.NextHop == neighbour)
            {
                destinations = destinations.Add(destination);
            }
        }

        return destinations;
    }

    /// <summary>Takes an advertisement that a neighbour sent, if it passes the acceptance test.</summary>
    public RouteTable Accept(NodeId from, Advertisement heard) =>
        Apply(Rule.Accept, heard.Destination, heard.AdvertisedDistance, from);

    /// <summary>Takes the route back to a request's origin, by <see cref="RouteReading.Reverse"/>.</summary>
    public RouteTable AcceptReverse(NodeId from, Advertisement heard) =>
        Apply(Rule.Reverse, heard.Destination, heard.AdvertisedDistance, from);

    /// <summary>Takes a neighbour's advertisement of itself, by <see cref="RouteReading.Hello"/>.</summary>
    public RouteTable HearHello(Advertisement heard) =>
        Apply(Rule.Hello, heard.Destination, heard.AdvertisedDistance, heard.Destination);

    /// <summary>Takes a neighbour that stated no number, by <see cref="RouteReading.Unnumbered"/>.</summary>
    public RouteTable HearUnnumbered(NodeId neighbour) => Apply(Rule.Unnumbered, neighbour, default, neighbour);

    /// <summary>Invalidates a broken route, by <see cref="RouteReading.Broken"/>.</summary>
    public RouteTable Invalidate(NodeId destination) => Apply(Rule.Invalidate, destination, default, NodeId.None);

    /// <summary>Takes a report that a destination is unreachable, by <see cref="RouteReading.Error"/>.</summary>
    public RouteTable HearError(NodeId destination, SeqNo reported) =>
        Apply(Rule.Error, destination, new(reported, Route.InfiniteHops), NodeId.None);

    /// <summary>Ends an entry's lifetime, by <see cref="RouteReading.Expiry"/>.</summary>
    public RouteTable Expire(NodeId destination) => Apply(Rule.Expire, destination, default, NodeId.None);

    /// <summary>Forgets an invalid entry, if <see cref="RouteReading.DeletesInvalid"/>.</summary>
    public RouteTable Delete(NodeId destination) => Apply(Rule.Delete, destination, default, NodeId.None);

    /// <summary>Raises the node's own number, if the given one is newer.</summary>
    public RouteTable RaiseOwnNumber(SeqNo atLeast) => WithOwnNumber(Rules.RaiseOwn(OwnNumber, atLeast));

    /// <summary>Replaces the precursors of an entry, if there is one.</summary>
    public RouteTable SetPrecursors(NodeId destination, NodeSet precursors) =>
        this[destination] is { } route && route.Precursors != precursors
            ? With(Entries.Set(destination, new Route(route.Entry, precursors)))
            : this;

    /// <summary>Adds to the precursors of an entry, if there is one.</summary>
    public RouteTable AddPrecursors(NodeId destination, NodeSet precursors) =>
        this[destination] is { } route ? SetPrecursors(destination, route.Precursors.Union(precursors)) : this;

    /// <summary>The node's own number, at distance zero.</summary>
    public Advertisement AdvertiseSelf() => new(Self, Rules.AdvertiseSelf(OwnNumber), Issuer);

    /// <summary>The node's own entry, or null unless it is valid and has a number.</summary>
    public Advertisement? Advertise(NodeId destination) =>
        EntryFor(destination) is var entry && Rules.CanAdvertise(entry)
            ? new Advertisement(destination, Rules.Advertise(entry), Issuer)
            : null;

    /// <summary>
    /// What was heard, one hop longer. Null if the table has not been offered it, and so could not stand behind it.
    /// </summary>
    public Advertisement? Relay(Advertisement heard) =>
        heard.Destination == Self || Rules.CanRelay(Reading, EntryFor(heard.Destination), heard.AdvertisedDistance)
            ? new Advertisement(heard.Destination, Rules.Relay(heard.AdvertisedDistance), IssuerOnward(heard))
            : null;

    /// <summary>
    /// The number that was heard, with the node's own distance. Null unless its entry is valid and at least that new.
    /// </summary>
    public Advertisement? Restate(Advertisement heard) =>
        EntryFor(heard.Destination) is var entry && Rules.CanRestate(entry, heard.AdvertisedDistance)
            ? new Advertisement(heard.Destination, Rules.Restate(entry, heard.AdvertisedDistance), IssuerOnward(heard))
            : null;

    /// <inheritdoc/>
    public override IEnumerable<StateRow> Describe(NodeNames names)
    {
        var rows = new StateRow[Entries.Count + 1];
        rows[0] = new("own number", "", $"{OwnNumber}");
        int count = 1;
        foreach (var (destination, route) in Entries)
        {
            if (!Described.TryGetValue(route, out var known) || !ReferenceEquals(known.Item1, names))
            {
                Described.AddOrUpdate(route, known = new(names, Describe(route, names)));
            }

            rows[count++] = new("route", names[destination], known.Item2);
        }

        return rows;
    }

    /// <inheritdoc/>
    public bool Equals(RouteTable? other) =>
        other is not null
        && Self == other.Self
        && OwnNumber == other.OwnNumber
        && Entries == other.Entries
        && IsEngines == other.IsEngines;

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as RouteTable);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Self, OwnNumber, Entries);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Rules.Entry EntryFor(NodeId destination) =>
        dense is null ? sparse[destination]?.Entry ?? Rules.Absent : dense[destination];

    internal RouteTable WithOwnNumber(SeqNo number) =>
        number == OwnNumber ? this : new(Self, Reading, number, sparse, dense);

    /// <summary>As <see cref="Accept"/> of each advertisement in turn, without the tables between.</summary>
    internal RouteTable AcceptAll(NodeId from, ReadOnlySpan<Advertisement> heard)
    {
        var large = dense ?? DenseRoutes.Of(sparse);
        if (large?.AcceptAll(Reading, from, heard, ignored: Reading.SelfRoutes ? NodeId.None : Self) is { } next)
        {
            return next == large ? this : With(next);
        }

        var entries = Entries.ToBuilder();
        foreach (var advertisement in heard)
        {
            var destination = advertisement.Destination;
            var route = entries[destination];
            var before = route?.Entry ?? Rules.Absent;
            var after = Rules.Apply(Rule.Accept, Reading, before, advertisement.AdvertisedDistance, from);
            if (!Route.Same(after, before) && (destination != Self || Reading.SelfRoutes))
            {
                entries.Set(destination, new Route(after, route?.Precursors ?? default));
            }
        }

        return entries.ToMap().IsSameAs(Entries) ? this : With(entries.ToMap());
    }

    internal override void AddChangesSince(Forwarding earlier, List<NodeId> destinations)
    {
        var before = (RouteTable)earlier;
        if (dense is not null && before.dense is not null)
        {
            dense.AddChangesSince(before.dense, destinations);
            return;
        }

        Entries.AddDifferences(
            before.Entries,
            static (one, another) => ValidNextHop(one) == ValidNextHop(another),
            destinations
        );
    }

    private static Route? RouteOf(Rules.Entry entry) => entry.Exists ? new(entry, precursors: default) : null;

    private static NodeId ValidNextHop(Route? route) => route is { IsValid: true } ? route.NextHop : NodeId.None;

    private static string Describe(Route route, NodeNames names)
    {
        string number =
            !route.HasNumber ? "no number"
            : route.IsConfirmed ? $"seq {route.Number}"
            : $"seq {route.Number} unconfirmed";
        string hops = route.Hops == Route.InfiniteHops ? "infinite hops" : CountHops(route.Hops);
        string precursors = route.Precursors.IsEmpty ? "" : $", precursors {names.Set(route.Precursors)}";
        return $"{(route.IsValid ? "via " + names[route.NextHop] : "invalid")}, {hops}, {number}{precursors}";
    }

    // Only another node's advertisement can have been heard.
    private NodeId IssuerOnward(Advertisement heard) =>
        heard.Issuer.IsNone || heard.Issuer == Self ? NodeId.None : Issuer;

    private RouteTable Apply(Rule rule, NodeId destination, Rules.AdvertisedDistance heard, NodeId from)
    {
        if (destination == Self && !Reading.SelfRoutes)
        {
            return this;
        }

        var before = EntryFor(destination);
        var after = Rules.Apply(rule, Reading, before, heard, from);
        if (Route.Same(after, before))
        {
            return this;
        }

        if (dense?.With(destination, after) is { } next)
        {
            return With(next);
        }

        return With(
            after.Exists
                ? Entries.Set(destination, new Route(after, Entries[destination]?.Precursors ?? default))
                : Entries.Remove(destination)
        );
    }

    private RouteTable With(NodeMap<Route> entries) => new(Self, Reading, OwnNumber, entries, dense: null);

    private RouteTable With(DenseRoutes entries) => new(Self, Reading, OwnNumber, sparse: default, entries);
}
