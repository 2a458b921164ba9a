namespace Manet.Protocols.Rules;

/// <summary>Which advertisements of the same number are feasible.</summary>
internal enum Feasibility
{
    /// <summary>Those with a smaller metric than the feasibility distance, as in RFC 8966.</summary>
    Strict,

    /// <summary>Those with an equal metric too.</summary>
    OrEqual,

    /// <summary>There is no test, of the number or of the metric.</summary>
    None,
}

/// <summary>RFC 8966, 3.5.1: a sequence number and a metric.</summary>
internal readonly record struct BabelDistance(SeqNo16 Number, ushort Metric);

/// <summary>Babel's rules (RFC 8966). The summary is the feasibility distance in the source table.</summary>
internal sealed class BabelRules(Feasibility feasibility) : RoutingRules<BabelDistance, BabelDistance>
{
    public const int Infinity = 0xFFFF;

    public override BabelDistance Originate(SeqNo number) => new(SeqNo16.Of(number), 0);

    /// <summary>3.5.1: the feasibility condition.</summary>
    public override bool Permits(BabelDistance? kept, BabelDistance heard) =>
        feasibility == Feasibility.None
        || kept is not { } distance
        || IsBetter(heard, distance)
        || (feasibility == Feasibility.OrEqual && heard == distance);

    /// <summary>3.5.2: the metric is additive.</summary>
    public override BabelDistance? Extend(BabelDistance? kept, BabelDistance heard, int cost) =>
        heard.Metric + cost < Infinity ? heard with { Metric = (ushort)(heard.Metric + cost) } : null;

    /// <summary>3.7.3: the feasibility distance is the best that the node has advertised.</summary>
    public override BabelDistance? AfterAdvertising(BabelDistance? kept, BabelDistance sent) =>
        kept is { } distance && !IsBetter(sent, distance) ? distance : sent;

    public override int Metric(BabelDistance advertisement) => advertisement.Metric;

    private static bool IsBetter(BabelDistance one, BabelDistance other) =>
        one.Number.IsNewerThan(other.Number) || (one.Number == other.Number && one.Metric < other.Metric);
}
