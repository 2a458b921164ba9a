namespace Manet.Protocols.Rules;

/// <summary>
/// AOMDV's rules, as ns-2 has them. The summary is the destination's number and the advertised hop count, which is
/// infinite until the first advertisement of that number fixes it.
/// </summary>
internal sealed class AomdvRules : RoutingRules<HopDistance, HopDistance>
{
    public override HopDistance Originate(SeqNo number) => new(number, 0);

    /// <summary>A newer number ends all paths of the older one.</summary>
    public override HopDistance? AfterHearing(HopDistance? kept, HopDistance heard, int cost) =>
        kept is { } own && !heard.Number.IsNewerThan(own.Number) ? own : heard with { Hops = HopDistance.Infinity };

    public override bool Permits(HopDistance? kept, HopDistance heard) =>
        kept is { } own && heard.Number == own.Number && heard.Hops < own.Hops;

    /// <summary>ns-2 advertises through its longest path. The rules allow any.</summary>
    public override HopDistance? Extend(HopDistance? kept, HopDistance heard, int cost)
    {
        if (kept is { Hops: < HopDistance.Infinity } advertised)
        {
            return advertised;
        }

        return heard.Hops < HopDistance.Infinity - 1 ? heard with { Hops = heard.Hops + 1 } : null;
    }

    public override HopDistance? AfterAdvertising(HopDistance? kept, HopDistance sent) => sent;

    /// <summary>With its last path, a node gives up the number.</summary>
    public override HopDistance? AfterLosing(HopDistance? kept) =>
        kept is { } own ? new HopDistance(own.Number.Next, HopDistance.Infinity) : null;

    public override int Metric(HopDistance advertisement) => advertisement.Hops;
}
