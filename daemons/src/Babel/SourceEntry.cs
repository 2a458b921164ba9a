namespace Manet.Daemons;

/// <summary>What the rules keep for one source, a prefix and a router id: its feasibility distance.</summary>
internal abstract class SourceEntry
{
    /// <summary>When the node last advertised the source.</summary>
    public Duration Refreshed { get; private set; }

    /// <summary>The update that last changed it; null while it has none.</summary>
    public Sighting? SetBy { get; private set; }

    /// <summary>Gives the way to make an empty entry.</summary>
    public static Func<SourceEntry> Under(RoutingRules rules)
    {
        var type = typeof(SourceEntry<,>).MakeGenericType(rules.SummaryType, rules.AdvertisementType);
        var empty = (SourceEntry)Activator.CreateInstance(type, rules)!;
        return () => (SourceEntry)empty.MemberwiseClone();
    }

    public abstract bool Permits(BabelUpdate heard);

    /// <summary>
    /// Whether the rules let a node that has heard one update send another, at some cost of the link.
    /// </summary>
    public abstract bool Extends(BabelUpdate heard, BabelUpdate sent);

    public void Advertise(Sighting sent)
    {
        Refreshed = sent.At;
        SetBy = Keep(sent.Update) ? sent : SetBy;
    }

    /// <summary>Says whether what is kept has changed.</summary>
    protected abstract bool Keep(BabelUpdate sent);
}

internal sealed class SourceEntry<TSummary, TAdvertisement>(RoutingRules<TSummary, TAdvertisement> rules) : SourceEntry
    where TSummary : struct, IEquatable<TSummary>
    where TAdvertisement : struct, IEquatable<TAdvertisement>
{
    private TSummary? kept;

    public override bool Permits(BabelUpdate heard) => rules.Permits(kept, Of(heard));

    public override bool Extends(BabelUpdate heard, BabelUpdate sent) =>
        sent.Metric - heard.Metric is >= 1 and var cost && Of(sent).Equals(rules.Extend(kept, Of(heard), cost));

    protected override bool Keep(BabelUpdate sent)
    {
        var before = kept;
        kept = rules.AfterAdvertising(kept, Of(sent));
        return !kept.Equals(before);
    }

    /// <summary>The rules' own form of an update: its source's advertisement, after a path of its metric.</summary>
    private TAdvertisement Of(BabelUpdate update)
    {
        var origin = rules.Originate(new SeqNo(update.Number.Value));
        return update.Metric == 0
            ? origin
            : rules.Extend(null, origin, update.Metric)
                ?? throw new InputException($"the rules have no advertisement of metric {update.Metric}");
    }
}

/// <summary>An update that a node heard from a neighbour, or with no neighbour, one that it sent.</summary>
internal sealed record Sighting(Duration At, NodeId From, BabelUpdate Update);
