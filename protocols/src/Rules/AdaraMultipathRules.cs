namespace Manet.Protocols.Rules;

/// <summary>
/// ADARA's rules with every closer neighbour of the same number as a next hop, which its paper leaves as future work.
/// The summary is the routing table's entry, and it outlives its routes.
/// </summary>
internal sealed class AdaraMultipathRules : RoutingRules<HopDistance, HopDistance>
{
    public override HopDistance Originate(SeqNo number) => new(number, 0);

    /// <summary>Algorithm 4: a newer number, or the same number from a closer neighbour.</summary>
    public override HopDistance? AfterHearing(HopDistance? kept, HopDistance heard, int cost)
    {
        bool isAccepted = kept is not { } own || heard.Number.IsNewerThan(own.Number) || Permits(kept, heard);
        return isAccepted && heard.Hops < HopDistance.Infinity - 1 ? heard with { Hops = heard.Hops + 1 } : kept;
    }

    public override bool Permits(HopDistance? kept, HopDistance heard) =>
        kept is { } own && heard.Number == own.Number && heard.Hops < own.Hops;

    /// <summary>A router advertises its own entry.</summary>
    public override HopDistance? Extend(HopDistance? kept, HopDistance heard, int cost) => kept;

    public override int Metric(HopDistance advertisement) => advertisement.Hops;
}
