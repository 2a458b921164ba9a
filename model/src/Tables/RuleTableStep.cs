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

    public RuleTable<TSummary, TAdvertisement> Before { get; } = before;

    public RuleTable<TSummary, TAdvertisement> Table { get; private set; } = before;

    public bool Hear(Advertisement<TAdvertisement> advertisement, int cost, Duration? lifetime)
    {
        if (Find(advertisement) is not { Destination: var destination, Value: var value })
        {
            node.Note(TableNotes.AdvertisementRefused);
            return false;
        }

        if (destination == node.Id || Table.IsQuiet)
        {
            return false;
        }

        var from = heard!.Issuer;
        var entry = Table[destination];
        cost = Math.Clamp(cost, 1, RoutingRules.MaxCost);
        node.SetTimer(LifetimeOf(destination, from), Duration.Min(lifetime ?? timing.Lifetime, timing.Lifetime));
        var summary = rules.AfterHearing(entry.Summary, value, cost);
        bool isKnown = entry.Routes.TryGet(from, out var old) && old.Cost == cost && old.Heard.Equals(value);
        if (!isKnown || !Same(summary, entry.Summary))
        {
            var routes = entry.Routes.Set(from, new() { Heard = value, Cost = cost });
            Store(destination, entry with { Summary = summary, Routes = routes });
        }

        return true;
    }

    public void Retract(NodeId destination, NodeId neighbour)
    {
        var entry = Table[destination];
        if (entry.Routes.Contains(neighbour))
        {
            node.CancelTimer(LifetimeOf(destination, neighbour));
            Store(destination, entry with { Routes = entry.Routes.Remove(neighbour) });
        }
    }

    public void SetCost(NodeId neighbour, int cost)
    {
        cost = Math.Clamp(cost, 1, RoutingRules.MaxCost);
        foreach (var (destination, entry) in Table.Entries)
        {
            if (entry.Routes.TryGet(neighbour, out var route) && route.Cost != cost)
            {
                Store(destination, entry with { Routes = entry.Routes.Set(neighbour, route with { Cost = cost }) });
            }
        }
    }

    public bool Select(NodeId destination, NodeId neighbour)
    {
        var entry = Table[destination];
        bool isAllowed = neighbour.IsNone || entry.Routes[neighbour].IsPermitted;
        if (isAllowed && entry.Pinned != neighbour)
        {
            Store(destination, entry with { Pinned = neighbour });
        }

        return isAllowed;
    }

    public void RaiseOwnNumber() => Table = new(firstNumber.Next, Table.IsQuiet, Table.Entries);

    public Advertisement<TAdvertisement> AdvertiseSelf() => Issue(node.Id, rules.Originate(Table.OwnNumber));

    public Advertisement<TAdvertisement>? Advertise(NodeId destination, NodeId through)
    {
        var entry = Table[destination];
        if (entry.Routes[through] is not { IsPermitted: true, Extended: { } sent })
        {
            return null;
        }

        var summary = rules.AfterAdvertising(entry.Summary, sent);
        if (!Same(summary, entry.Summary))
        {
            Store(destination, entry with { Summary = summary });
        }

        if (entry.Summary is not null && Table[destination].Summary is not null)
        {
            PutOffCollection(destination);
        }

        return Issue(destination, sent);
    }

    public void Collect(NodeId destination) => Store(destination, Table[destination] with { Summary = null });

    public void EndQuietTime() => Table = new(Table.OwnNumber, isQuiet: false, Table.Entries);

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

    private static bool Same(TSummary? one, TSummary? another) =>
        EqualityComparer<TSummary?>.Default.Equals(one, another);

    private Advertisement<TAdvertisement>? Find(Advertisement<TAdvertisement> wanted)
    {
        var all = heard is null ? [] : heard.Issued.AsSpan();
        for (int tried = 0; tried < all.Length; tried++)
        {
            if (all[lastHeard] == wanted)
            {
                return all[lastHeard];
            }

            lastHeard = (lastHeard + 1) % all.Length;
        }

        return null;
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

    private void Store(NodeId destination, TableEntry<TSummary, TAdvertisement> changed)
    {
        var old = Table[destination];
        var entry = changed.Reevaluate(rules, isMultipath);
        if (entry.NextHop.IsNone && !old.NextHop.IsNone)
        {
            entry = (entry with { Summary = rules.AfterLosing(entry.Summary) }).Reevaluate(rules, isMultipath);
        }

        if (entry.Summary is not null && (old.Summary is null || changed.Summary is null))
        {
            PutOffCollection(destination);
        }
        else if (entry.Summary is null && old.Summary is not null && timing.Collection is not null)
        {
            node.CancelTimer(TableTimers.Collection.For(destination));
        }

        var entries = entry.IsEmpty ? Table.Entries.Remove(destination) : Table.Entries.Set(destination, entry);
        Table = new(Table.OwnNumber, Table.IsQuiet, entries);
    }
}
