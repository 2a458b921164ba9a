namespace Manet.Smt.Tests.Designed;

/// <summary>Sound rules as a designer would write them, for tests to edit.</summary>
internal static class RuleSources
{
    public const string Babel = """
        public readonly record struct D(SeqNo16 Number, int Metric);
        public class Rules : RoutingRules<D, D>
        {
            public override D Originate(SeqNo number) => new(SeqNo16.Of(number), 0);
            public override bool Permits(D? kept, D heard) =>
                kept is not { } own
                || heard.Number.IsNewerThan(own.Number)
                || (heard.Number == own.Number && heard.Metric < own.Metric);
            public override D? Extend(D? kept, D heard, int cost) =>
                heard.Metric + cost < 65535 ? heard with { Metric = heard.Metric + cost } : null;
            public override D? AfterAdvertising(D? kept, D sent) => kept is { } own && !Beats(sent, own) ? own : sent;
            public override D? AfterHearing(D? kept, D heard, int cost) => kept;
            public override D? AfterLosing(D? lost) => lost;
            public override int Metric(D route) => route.Metric;
            static bool Beats(D a, D b) =>
                a.Number.IsNewerThan(b.Number) || (a.Number == b.Number && a.Metric < b.Metric);
        }
        """;

    /// <summary>AOMDV's, with a null for a hop count that is not yet advertised, and no infinity.</summary>
    public const string Aomdv = """
        public readonly record struct Entry(int? Advertised, SeqNo Sequence);
        public readonly record struct Reply(SeqNo Number, int Hops);
        public class Rules : RoutingRules<Entry, Reply>
        {
            public override Reply Originate(SeqNo number) => new(number, 0);
            public override Entry? AfterHearing(Entry? kept, Reply heard, int cost) =>
                kept is null || heard.Number.IsNewerThan(kept.Value.Sequence) ? new(null, heard.Number) : kept;
            public override bool Permits(Entry? kept, Reply heard) =>
                kept?.Sequence == heard.Number && !(heard.Hops >= kept.Value.Advertised);
            public override Reply? Extend(Entry? kept, Reply heard, int cost) =>
                heard with { Hops = kept?.Advertised ?? heard.Hops + 1 };
            public override Entry? AfterAdvertising(Entry? kept, Reply sent) => new(sent.Hops, sent.Number);
            public override Entry? AfterLosing(Entry? kept) => kept is { } own ? new(null, own.Sequence.Next) : null;
            public override int Metric(Reply route) => route.Hops;
        }
        """;

    /// <summary>The source with each text, which must be there, replaced by the one after it.</summary>
    public static string Edit(this string source, params string[] pairs) =>
        pairs
            .Chunk(2)
            .Aggregate(source, (text, pair) =>
                text.Contains(pair[0], StringComparison.Ordinal)
                    ? text.Replace(pair[0], pair[1], StringComparison.Ordinal)
                    : throw new ArgumentException($"'{pair[0]}' is not in the source")
            );
}
