using static Manet.Smt.Tests.Designed.RuleSources;
using static Manet.Smt.Tests.Proofs;

namespace Manet.Smt.Tests.Designed;

public class DesignedProofTests
{
    private const string Stated = """
        RoutingRules<D, D>, IRanking<D, D>
        {
            public bool IsBetter(D one, D other) => Beats(one, other);
            public D AsSummary(D advertisement) => advertisement;
        """;

    private static readonly string Ranked = Babel.Edit("RoutingRules<D, D>\n{", Stated);

    private static readonly Dictionary<string, (string Source, Outcome Outcome, string Text)> Cases = new()
    {
        ["babel"] = (Babel, Outcome.Proved, "then the newer Number, then the smaller Metric\n"),
        ["other names"] = (Aomdv, Outcome.Proved, "then the smaller Advertised (an advertisement's Hops)"),
        ["no infinity"] = (
            Aomdv.Edit("heard.Hops + 1", "checked(heard.Hops + 1)"),
            Outcome.Proved,
            "assumes: no overflow: Advertised and Hops never get further from zero than 2^30"
        ),
        ["widest path"] = (
            Babel.Edit(
                "Metric < own",
                "Metric > own",
                "Metric < b",
                "Metric > b",
                ", 0)",
                ", 1000)",
                "+ cost < 65535",
                "> cost",
                "+ cost }",
                "- cost }"
            ),
            Outcome.Proved,
            "then the larger Metric"
        ),
        ["own wrap-around"] = (
            Babel.Edit(
                "SeqNo16 Number",
                "byte Number",
                "SeqNo16.Of(number)",
                "(byte)number.Value",
                "heard.Number.IsNewerThan(own.Number)",
                "(sbyte)(heard.Number - own.Number) > 0",
                "a.Number.IsNewerThan(b.Number)",
                "(sbyte)(a.Number - b.Number) > 0"
            ),
            Outcome.Proved,
            "Number wraps around at 8 bits"
        ),
        ["stated"] = (Ranked, Outcome.Proved, "ranking: as Rules.IsBetter states"),
        ["stated, and no order"] = (
            Ranked.Edit("=> Beats(one, other)", "=> !Beats(other, one)"),
            Outcome.Undecided,
            "induction fails at 'order'"
        ),
        ["stated, and backwards"] = (
            Ranked.Edit("=> Beats(one, other)", "=> Beats(other, one)"),
            Outcome.Undecided,
            "induction fails at 'Permits'"
        ),
        ["stated, with a loop"] = (
            Ranked.Edit("=> advertisement;", "{ while (advertisement.Metric > 9) { } return advertisement; }"),
            Outcome.Undecided,
            "Rules.AsSummary has a loop"
        ),
        ["an infinity that overflows"] = (
            Aomdv.Edit(
                "new(null, heard.Number)",
                "new(int.MaxValue, heard.Number)",
                "kept?.Advertised ?? heard.Hops + 1",
                "(kept?.Advertised ?? heard.Hops) + 1",
                "new(sent.Hops, sent.Number)",
                "new(Math.Min(sent.Hops, kept?.Advertised ?? 0), sent.Number)",
                "kept?.Sequence == heard.Number && !(heard.Hops >= kept.Value.Advertised)",
                "kept?.Sequence == heard.Number && heard.Hops - kept.Value.Advertised < 0"
            ),
            Outcome.Undecided,
            "induction fails"
        ),
        ["an exception out of reach"] = (
            Babel.Edit("=> lost;", "=> lost?.Metric < 0 ? throw new Exception() : lost;"),
            Outcome.Proved,
            "nothing is sampled"
        ),
        ["an exception"] = (
            Babel.Edit("=> lost;", "=> lost?.Metric > 999 ? throw new Exception() : lost;"),
            Outcome.Undecided,
            "Rules.AfterLosing can throw Exception"
        ),
        ["a field with no formula"] = (
            Babel.Edit("int Metric);", "int Metric, double Load = 0);"),
            Outcome.Undecided,
            "kept.Load is a Double"
        ),
        ["a bare integer"] = (
            """
            public class Rules : RoutingRules<int, int>
            {
                public override int Originate(SeqNo number) => 0;
                public override bool Permits(int? kept, int heard) => !(heard >= kept);
                public override int? Extend(int? kept, int heard, int cost) => heard < 16 ? heard + 1 : null;
                public override int Metric(int route) => route;
            }
            """,
            Outcome.Undecided,
            "the summary is a bare Int32; make it a field of a struct"
        ),
        ["nobody is permitted"] = (Babel.Edit("< 65535", "< 0"), Outcome.Undecided, "premises cannot be met"),
        ["no run finds a route"] = (
            Babel.Edit("< 65535", "< 65535 && cost == 77"),
            Outcome.Undecided,
            "no node ever had a route"
        ),
    };

    private static readonly Dictionary<string, RoutingRules> Built = Cases
        .Keys.Zip(Compiled.Rules([.. Cases.Values.Select(known => known.Source)]))
        .ToDictionary();

    public static TheoryData<string> Names => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Rules_get_their_verdict_and_its_reason(string name)
    {
        var verdict = Prover.Prove(Compiled.Periodic(Built[name]), Cached with { Searches = false });

        Assert.Contains(Cases[name].Text, verdict.Expect(Cases[name].Outcome).Explain(), StringComparison.Ordinal);
    }

    [Fact]
    public void A_proof_on_the_engines_table_samples_nothing_and_gives_the_waits()
    {
        var verdict = Prover.Prove(Create("babel-rules collection=180"), Cached).Expect(Outcome.Proved);

        Assert.True(verdict.Conformance is { Method: ConformanceMethod.ByConstruction, Runs: 0, Steps: 0 });
        Assert.Equal(
            [
                "needs: collection > lifetime + 2 * delay; here 180s > 7s + 2 * 40ms = 7.08s, met",
                "to restart, needs: quiet-time > lifetime + 2 * delay = 7s + 2 * 40ms = 7.08s; "
                    + "here there is no wait, NOT MET",
            ],
            verdict.Details.Take(2)
        );
        Assert.Contains("assumes: no node reboots, since there is no quiet time", verdict.Details);
    }

    [Theory]
    [InlineData("collection=7.080000001 quiet-time=7.080000001", Outcome.Proved)]
    [InlineData("collection=7.08", Outcome.Undecided)]
    [InlineData("quiet-time=7.08", Outcome.Undecided)]
    public void A_tables_waits_are_held_to_the_inequality(string settings, Outcome outcome) =>
        Prover.Prove(Create("babel-rules " + settings), Cached with { Searches = false }).Expect(outcome);

    [Fact]
    public void A_failure_names_the_method_and_gives_values() =>
        Assert.Contains(
            "    Permits((Number 1, Metric 1), (Number 1, Metric 1)) gives true",
            Prover.Prove(Create("babel-rules feasibility=or-equal"), Cached).Expect(Outcome.Violated).Details
        );
}
