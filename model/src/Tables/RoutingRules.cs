namespace Manet.Model;

/// <summary>
/// A designer's route rules, as engines see them. Write them by deriving from
/// <see cref="RoutingRules{TSummary, TAdvertisement}"/>.
/// </summary>
public abstract class RoutingRules
{
    /// <summary>The highest cost of a link. The lowest is 1.</summary>
    public const int MaxCost = 65_535;

    private protected RoutingRules() { }

    internal abstract Type SummaryType { get; }

    internal abstract Type AdvertisementType { get; }
}

/// <summary>
/// The rules for one destination: what a node keeps, what it advertises, and when a neighbour may be a next hop. Each
/// is a pure function of its arguments and of read-only fields. <c>prove</c> translates these very methods.
/// </summary>
/// <typeparam name="TSummary">
/// What a node keeps for a destination, such as Babel's feasibility distance. It starts with none, which is null.
/// </typeparam>
/// <typeparam name="TAdvertisement">What a node tells its neighbours about a destination.</typeparam>
[System.Diagnostics.CodeAnalysis.SuppressMessage(
    "ApiDesign",
    "RS0022",
    Justification = "This is the one way to derive from RoutingRules."
)]
public abstract class RoutingRules<TSummary, TAdvertisement> : RoutingRules
    where TSummary : struct, IEquatable<TSummary>
    where TAdvertisement : struct, IEquatable<TAdvertisement>
{
    internal sealed override Type SummaryType => typeof(TSummary);

    internal sealed override Type AdvertisementType => typeof(TAdvertisement);

    /// <summary>What a destination advertises of itself, given its own sequence number.</summary>
    public abstract TAdvertisement Originate(SeqNo number);

    /// <summary>
    /// Whether a neighbour may be a next hop, given its latest advertisement. The table asks again whenever the
    /// summary changes.
    /// </summary>
    public abstract bool Permits(TSummary? kept, TAdvertisement heard);

    /// <summary>
    /// What a node advertises through a neighbour, over a link of this cost. It is sent only if the neighbour is
    /// permitted. Null if the route is of no use, as when its metric is too large: the neighbour is then no next hop.
    /// </summary>
    public abstract TAdvertisement? Extend(TSummary? kept, TAdvertisement heard, int cost);

    /// <summary>What a node keeps after it hears any advertisement, permitted or not.</summary>
    public virtual TSummary? AfterHearing(TSummary? kept, TAdvertisement heard, int cost) => kept;

    /// <summary>What a node keeps after it advertises what <see cref="Extend"/> gave.</summary>
    public virtual TSummary? AfterAdvertising(TSummary? kept, TAdvertisement sent) => kept;

    /// <summary>What a node keeps after it loses its last next hop.</summary>
    public virtual TSummary? AfterLosing(TSummary? kept) => kept;

    /// <summary>The distance that an advertisement states. It is shown in traces, and no proof rests on it.</summary>
    public abstract int Metric(TAdvertisement advertisement);

    /// <summary>
    /// Whether one permitted route is preferred to another, each given as <see cref="Extend"/> gives it. By default the
    /// smaller metric is. This is policy: a proof holds for every preference.
    /// </summary>
    public virtual bool Prefers(TAdvertisement one, TAdvertisement other) => Metric(one) < Metric(other);
}

/// <summary>
/// A ranking that rules state for their proof. Without it, <c>prove</c> looks for one. No other engine uses it.
/// </summary>
/// <typeparam name="TSummary">As in the rules.</typeparam>
/// <typeparam name="TAdvertisement">As in the rules.</typeparam>
public interface IRanking<TSummary, TAdvertisement>
    where TSummary : struct
    where TAdvertisement : struct
{
    /// <summary>Whether one summary is strictly better than another. Having none is worse than any.</summary>
    bool IsBetter(TSummary one, TSummary other);

    /// <summary>The summary that ranks as an advertisement does.</summary>
    TSummary AsSummary(TAdvertisement advertisement);
}
