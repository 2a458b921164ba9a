namespace Manet.Protocols.Rules;

/// <summary>A metric with no sequence number.</summary>
internal readonly record struct PlainDistance(int Metric);

/// <summary>Bellman-Ford, which counts to 16 as RIP does. A node keeps nothing and believes everyone.</summary>
internal sealed class DistanceVectorRules : RoutingRules<PlainDistance, PlainDistance>
{
    private const int Infinity = 16;

    public override PlainDistance Originate(SeqNo number) => new(0);

    public override bool Permits(PlainDistance? kept, PlainDistance heard) => true;

    public override PlainDistance? Extend(PlainDistance? kept, PlainDistance heard, int cost) =>
        heard.Metric < Infinity - cost ? new PlainDistance(heard.Metric + cost) : null;

    public override int Metric(PlainDistance advertisement) => advertisement.Metric;
}
