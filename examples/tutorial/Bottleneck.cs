using Manet.Model;

namespace Tutorial;

// A route is as good as its dearest link.
public readonly record struct Distance(SeqNo Number, int Worst, int Hops);

public class Bottleneck : RoutingRules<Distance, Distance>
{
    public override Distance Originate(SeqNo number) => new(number, Worst: 0, Hops: 0);

    public override bool Permits(Distance? kept, Distance heard) => kept is not { } best || IsBetter(heard, best);

    public override Distance? Extend(Distance? kept, Distance heard, int cost) =>
        heard.Hops < 64 ? new Distance(heard.Number, Math.Max(heard.Worst, cost), heard.Hops + 1) : null;

    public override Distance? AfterAdvertising(Distance? kept, Distance sent) =>
        kept is { } best && !IsBetter(sent, best) ? best : sent;

    public override int Metric(Distance advertisement) => advertisement.Worst;

    private static bool IsBetter(Distance one, Distance other) =>
        one.Number != other.Number
            ? one.Number.IsNewerThan(other.Number)
            : one.Worst < other.Worst || (one.Worst == other.Worst && one.Hops < other.Hops);
}

// A longer route with no dearer link seems just as good.
public class AnyLength : Bottleneck
{
    public override bool Permits(Distance? kept, Distance heard) => base.Permits(kept, heard with { Hops = 0 });
}
