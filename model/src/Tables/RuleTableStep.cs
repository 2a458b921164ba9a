using System.Runtime.CompilerServices;

namespace Manet.Model;

/// <summary>
/// One node's rule table during one step. Every change to it is here; <see cref="OwnedRuleTable"/> lists them.
/// </summary>
internal sealed class RuleTableStep<TSummary, TAdvertisement>(
    RoutingRules<TSummary, TAdvertisement> rules,
    TableTiming timing,
    bool isMultipath,
    NodeContext node,
    RuleTable<TSummary, TAdvertisement> before,
    in Input input
)
    where TSummary : struct, IEquatable<TSummary>
    where TAdvertisement : struct, IEquatable<TAdvertisement>
{
    private const int EntriesReadAhead = 32;

    private readonly Stamp<TAdvertisement>? heard =
        input.Kind is InputKind.Receive or InputKind.Overhear
        && input.Message!.Stamp is Stamp<TAdvertisement> stamp
        && stamp.Issuer == input.Peer
            ? stamp
            : null;

    private readonly SeqNo firstNumber = before.OwnNumber;
    private List<Advertisement<TAdvertisement>>? issued;

    // Advertisements are nearly always heard in the order of their issue, so the search for one starts at the last.
    private int lastHeard;
    private int readUpTo;

    // The table lacks the changes that are in the builder, if there is one.
    private RuleTable<TSummary, TAdvertisement> table = before;
    private NodeMap<TableEntry<TSummary, TAdvertisement>>.Builder? changes;

    public RuleTable<TSummary, TAdvertisement> Before { get; } = before;

    public RuleTable<TSummary, TAdvertisement> Table
    {
        get
        {
            if (changes is not null)
            {
                table = new(table.OwnNumber, table.IsQuiet, changes.ToMap());
                changes = null;
            }

            return table;
        }
    }

    public TableEntry<TSummary, TAdvertisement> this[NodeId destination] =>
        changes is null ? table[destination] : changes[destination] ?? TableEntry<TSummary, TAdvertisement>.Empty;

    public bool Hear(Advertisement<TAdvertisement> advertisement, int cost, Duration? lifetime)
    {
        if (Find(advertisement) is not { Destination: var destination, Value: var value })
        {
            node.Note(TableNotes.AdvertisementRefused);
            return false;
        }

        if (destination == node.Id || table.IsQuiet)
        {
            return false;
        }

        var from = heard!.Issuer;
        var entry = this[destination];
        cost = Math.Clamp(cost, 1, RoutingRules.MaxCost);
        node.SetTimer(LifetimeOf(destination, from), Duration.Min(lifetime ?? timing.Lifetime, timing.Lifetime));
        var summary = rules.AfterHearing(entry.Summary, value, cost);
        bool isKnown = entry.Routes.TryGet(from, out var old) && old.Cost == cost && old.Heard.Equals(value);
        if (!isKnown || !entry.HasSummary(summary))
        {
            var route = new HeardRoute<TAdvertisement> { Heard = value, Cost = cost }.Under(rules, summary);
            Store(destination, entry, summary, entry.Routes.Set(from, route));
        }

        return true;
    }

    public void Retract(NodeId destination, NodeId neighbour)
    {
        var entry = this[destination];
        if (entry.Routes.Contains(neighbour))
        {
            node.CancelTimer(LifetimeOf(destination, neighbour));
            Store(destination, entry, entry.Summary, entry.Routes.Remove(neighbour));
        }
    }

    public void SetCost(NodeId neighbour, int cost)
    {
        cost = Math.Clamp(cost, 1, RoutingRules.MaxCost);
        foreach (var (destination, entry) in Table.Entries)
        {
            if (entry.Routes.TryGet(neighbour, out var route) && route.Cost != cost)
            {
                route = (route with { Cost = cost }).Under(rules, entry.Summary);
                Store(destination, entry, entry.Summary, entry.Routes.Set(neighbour, route));
            }
        }
    }

    public bool Select(NodeId destination, NodeId neighbour)
    {
        var entry = this[destination];
        bool isAllowed = neighbour.IsNone || entry.Routes[neighbour].IsPermitted;
        if (isAllowed && entry.Pinned != neighbour)
        {
            Store(destination, entry with { Pinned = neighbour }, entry.Summary, entry.Routes);
        }

        return isAllowed;
    }

    public void RaiseOwnNumber() => table = new(firstNumber.Next, Table.IsQuiet, Table.Entries);

    public Advertisement<TAdvertisement> AdvertiseSelf() => Issue(node.Id, rules.Originate(table.OwnNumber));

    public Advertisement<TAdvertisement>? Advertise(NodeId destination, NodeId through)
    {
        var entry = this[destination];
        if (entry.Routes[through] is not { IsPermitted: true, Extended: { } sent })
        {
            return null;
        }

        var summary = rules.AfterAdvertising(entry.Summary, sent);
        if (!entry.HasSummary(summary))
        {
            Store(destination, entry, summary, entry.Routes);
        }

        if (entry.Summary is not null && this[destination].Summary is not null)
        {
            PutOffCollection(destination);
        }

        return Issue(destination, sent);
    }

    public void Collect(NodeId destination) =>
        Store(destination, this[destination], summary: null, this[destination].Routes);

    public void EndQuietTime() => table = new(Table.OwnNumber, isQuiet: false, Table.Entries);

    /// <summary>Stamps what the step sends, and drops each packet that leaves the table's next hops.</summary>
    public void Finish()
    {
        var stamp = issued is null ? null : new Stamp<TAdvertisement>(node.Id, [.. issued]);
        PacketGuard.DropStrays(node, Before, Table);
        foreach (ref var effect in node.EditableEffects)
        {
            if (effect is { Kind: EffectKind.Send, Message: { } message })
            {
                var own = message is DataPacket { Header: null } ? null : stamp;
                effect.Message = ReferenceEquals(message.Stamp, own) ? message : message with { Stamp = own };
                effect.Jitter = own is null ? effect.Jitter : Duration.Min(effect.Jitter, timing.Jitter);
            }
        }
    }

    private static TimerId LifetimeOf(NodeId destination, NodeId neighbour) =>
        TableTimers.Lifetime.For(destination, neighbour.Index);

    private Advertisement<TAdvertisement>? Find(Advertisement<TAdvertisement> wanted)
    {
        var all = heard is null ? [] : heard.Issued.AsSpan();
        for (int tried = 0; tried < all.Length; tried++)
        {
            if (all[lastHeard] == wanted)
            {
                if (lastHeard >= readUpTo)
                {
                    readUpTo = Math.Min(lastHeard + EntriesReadAhead, all.Length);
                    ReadAhead(all[lastHeard..readUpTo], heard!.Issuer);
                }

                return all[lastHeard];
            }

            lastHeard = lastHeard + 1 == all.Length ? 0 : lastHeard + 1;
        }

        return null;
    }

    /// <summary>
    /// These look-ups do not wait for each other, so their cache misses overlap. The sum means nothing.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private int ReadAhead(ReadOnlySpan<Advertisement<TAdvertisement>> next, NodeId from)
    {
        var entries = Before.Entries;
        int sum = 0;
        foreach (var advertisement in next)
        {
            sum += entries[advertisement.Destination]?.Routes[from].Cost ?? 0;
        }

        return sum;
    }

    private Advertisement<TAdvertisement> Issue(NodeId destination, TAdvertisement value)
    {
        var advertisement = new Advertisement<TAdvertisement>(destination, value);
        (issued ??= []).Add(advertisement);
        return advertisement;
    }

    private void PutOffCollection(NodeId destination)
    {
        if (timing.Collection is { } collection)
        {
            node.SetTimer(TableTimers.Collection.For(destination), collection);
        }
    }

    private void Store(
        NodeId destination,
        TableEntry<TSummary, TAdvertisement> old,
        TSummary? summary,
        NodeMap<HeardRoute<TAdvertisement>> routes
    )
    {
        var entry = old.With(rules, isMultipath, summary, routes);
        if (entry.NextHop.IsNone && !old.NextHop.IsNone)
        {
            entry = entry.With(rules, isMultipath, rules.AfterLosing(entry.Summary), entry.Routes);
        }

        if (entry.Summary is not null && (old.Summary is null || summary is null))
        {
            PutOffCollection(destination);
        }
        else if (entry.Summary is null && old.Summary is not null && timing.Collection is not null)
        {
            node.CancelTimer(TableTimers.Collection.For(destination));
        }

        changes ??= table.Entries.ToBuilder();
        if (entry.IsEmpty)
        {
            changes.Remove(destination);
        }
        else
        {
            changes.Set(destination, entry);
        }
    }
}
