using Manet.Checker;

namespace Manet.Smt.Tests.Designed;

public class RandomRulesTests
{
    private const int Sets = 40;

    private static readonly string[] Methods = ["Permits", "Extend", "AfterHearing", "AfterAdvertising", "AfterLosing"];

    private static readonly Scenario[] Scenarios =
    [
        Scenario.Parse("A-B,B-D") with
        {
            Bounds = new(Expiries: 1, Hellos: 4),
        },
        Scenario.Parse("A-B,A-D,B-D") with
        {
            Bounds = new(Expiries: 2, Hellos: 3),
        },
    ];

    [Fact]
    public void Formulas_agree_with_the_code_and_nothing_that_is_proved_loops()
    {
        var random = new Random(7);
        var options = Proofs.Cached with { Searches = false, Explains = false };
        int proved = 0;
        int looping = 0;
        string[] sources = [.. Enumerable.Range(0, Sets).Select(_ => Draw(random))];
        foreach (var rules in Compiled.Rules(sources, isOptimised: false))
        {
            foreach (string method in Methods)
            {
                Agreement.Check(rules.GetType().GetMethod(method)!, rules, cases: 4);
            }

            var protocol = Compiled.Periodic(rules);
            bool isProved = Prover.Prove(protocol, options).Outcome == Outcome.Proved;
            var outcomes = Scenarios.Select(scenario =>
                ExhaustiveSearch.Check(protocol, scenario, Property.LoopFree, new() { Threads = 1 }).Outcome
            );

            Assert.True(!isProved || outcomes.All(outcome => outcome == Outcome.Holds), rules.GetType().FullName);
            proved += isProved ? 1 : 0;
            looping += !isProved && outcomes.Contains(Outcome.Violated) ? 1 : 0;
        }

        Assert.True(proved >= 8 && looping >= 8, $"{proved} are proved and {looping} loop");
    }

    /// <summary>Each part is Babel's more often than not, so that many sets are sound and many are nearly so.</summary>
    private static string Draw(Random random)
    {
        string[] afterHearing = ["own", "heard.At(heard.Metric + 1)", "heard.At(200)", "null"];
        string[] afterLosing = ["own", "new D(200, own.Number.Next)", "own.At(200)", "own.At(0)", "null"];
        return $$"""
            public readonly record struct D({{Pick("ushort", "int", "byte", "long")}} Metric, SeqNo16 Number)
            {
                public D At(long metric) => this with { Metric = (byte)metric };
            }
            public class Rules : RoutingRules<D, D>
            {
                public override D Originate(SeqNo number) => new({{Pick("0", "1")}}, SeqNo16.Of(number));
                public override bool Permits(D? kept, D heard) => kept is not { } own || {{Beats("heard", "own")}};
                public override D? Extend(D? kept, D heard, int cost) =>
                    heard.Metric < 100
                        ? heard.At(heard.Metric + {{Pick("Math.Min(cost, 9)", "cost", "0", "1", "cost / 2", "-1")}})
                        : null;
                public override D? AfterAdvertising(D? kept, D sent) =>
                    kept is not { } own || {{Beats("sent", "own")}} ? sent : {{Pick("own", "sent", "own.At(0)")}};
                public override D? AfterHearing(D? kept, D heard, int cost) =>
                    kept is { } own && {{Beats("heard", "own")}} ? {{Pick(afterHearing)}} : kept;
                public override D? AfterLosing(D? kept) =>
                    kept is { } own ? {{Pick(afterLosing)}} : null;
                public override int Metric(D route) => (int)route.Metric;
            }
            """;

        string Pick(params string[] choices) => choices[random.Next(3) == 0 ? random.Next(choices.Length) : 0];

        string Beats(string one, string other) =>
            $"({one}.Number.IsNewerThan({other}.Number) || {Pick($"{one}.Number == {other}.Number", "true", "false")} "
            + $"&& {one}.Metric {Pick("<", "<=", "!=", "+ 1 <")} {other}.Metric)";
    }
}
