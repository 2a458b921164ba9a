using System.Runtime.InteropServices;

namespace Manet.Model;

/// <summary>
/// The table of a <see cref="TableProtocol{TState, TSummary, TAdvertisement}"/> at one moment. It can only be read, and
/// is equal by content.
/// </summary>
/// <typeparam name="TSummary">As in the rules.</typeparam>
/// <typeparam name="TAdvertisement">As in the rules.</typeparam>
public sealed class RuleTable<TSummary, TAdvertisement> : Forwarding, IEquatable<RuleTable<TSummary, TAdvertisement>>
    where TSummary : struct, IEquatable<TSummary>
    where TAdvertisement : struct, IEquatable<TAdvertisement>
{
    internal RuleTable(SeqNo ownNumber, bool isQuiet, NodeMap<TableEntry<TSummary, TAdvertisement>> entries)
    {
        OwnNumber = ownNumber;
        IsQuiet = isQuiet;
        Entries = entries;
    }

    /// <summary>The node's own sequence number. It is 1 at a start and after a reboot.</summary>
    public SeqNo OwnNumber { get; }

    /// <summary>Whether the node is waiting out its <see cref="TableTiming.QuietTime"/>.</summary>
    public bool IsQuiet { get; }

    /// <summary>Each destination for which the node has a summary or has heard a route.</summary>
    public NodeMap<TableEntry<TSummary, TAdvertisement>> Entries { get; }

    /// <inheritdoc/>
    public override IEnumerable<KeyValuePair<NodeId, Hop>> Hops =>
        Entries
            .Where(entry => !entry.Value.NextHop.IsNone)
            .Select(entry => KeyValuePair.Create(entry.Key, new Hop(entry.Value.NextHop, entry.Value.Distance)));

    /// <summary>The entry for a destination. It is empty if nothing is known.</summary>
    public TableEntry<TSummary, TAdvertisement> this[NodeId destination] =>
        Entries[destination] ?? TableEntry<TSummary, TAdvertisement>.Empty;

    /// <summary>
    /// The destinations whose entries differ from another table's. It is quick for an earlier table of the same node.
    /// </summary>
    public NodeSet DifferencesFrom(RuleTable<TSummary, TAdvertisement> other)
    {
        List<NodeId> destinations = [];
        Entries.AddDifferences(other.Entries, static (one, another) => one == another, destinations);
        return NodeSet.Create(CollectionsMarshal.AsSpan(destinations));
    }

    /// <inheritdoc/>
    public override NodeId NextHop(NodeId destination) => this[destination].NextHop;

    /// <inheritdoc/>
    public override NodeSet Alternatives(NodeId destination) => this[destination].Alternatives;

    /// <inheritdoc/>
    public override IEnumerable<StateRow> Describe(NodeNames names)
    {
        yield return new("own number", "", IsQuiet ? $"{OwnNumber}, quiet" : $"{OwnNumber}");
        foreach (var (destination, entry) in Entries)
        {
            if (!entry.NextHop.IsNone)
            {
                string others = entry.Alternatives.IsEmpty ? "" : $", or via {names.Set(entry.Alternatives)}";
                yield return new(
                    "route",
                    names[destination],
                    $"via {names[entry.NextHop]}, metric {entry.Distance}{others}"
                );
            }

            if (entry.Summary is { } summary)
            {
                yield return new("summary", names[destination], RuleText.Of(summary));
            }

            foreach (var (neighbour, route) in entry.Routes)
            {
                yield return new(
                    "heard",
                    $"{names[destination]} from {names[neighbour]}",
                    $"{RuleText.Of(route.Heard)}, cost {route.Cost}{(route.IsPermitted ? "" : ", not permitted")}"
                );
            }
        }
    }

    /// <inheritdoc/>
    public bool Equals(RuleTable<TSummary, TAdvertisement>? other) =>
        other is not null && OwnNumber == other.OwnNumber && IsQuiet == other.IsQuiet && Entries == other.Entries;

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as RuleTable<TSummary, TAdvertisement>);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(OwnNumber, IsQuiet, Entries);

    internal override void AddChangesSince(Forwarding earlier, List<NodeId> destinations) =>
        Entries.AddDifferences(
            ((RuleTable<TSummary, TAdvertisement>)earlier).Entries,
            static (one, another) => HopsOf(one) == HopsOf(another),
            destinations
        );

    private static (NodeId, NodeSet) HopsOf(TableEntry<TSummary, TAdvertisement>? entry) =>
        entry is null ? (NodeId.None, default) : (entry.NextHop, entry.Alternatives);
}
