using static Manet.Smt.Tests.Designed.RuleSources;

namespace Manet.Smt.Tests.Designed;

/// <summary>No edit that breaks sound rules is proved, and the verdict names the method that it broke.</summary>
public class PlantedEditTests
{
    private const string Feasible = "heard.Metric < own.Metric";
    private const string Advertised = "kept is { } own && !Beats(sent, own) ? own : sent";

    private static readonly Dictionary<string, (string Source, string Blame, bool Loops)> Edits = new()
    {
        ["an equal metric is feasible"] = (Babel.Edit(Feasible, "heard.Metric <= own.Metric"), "Permits", true),
        ["a near metric is feasible"] = (Babel.Edit(Feasible, "heard.Metric < own.Metric + 2"), "Permits", true),
        ["any metric is feasible"] = (Babel.Edit(Feasible, "true"), "Permits", true),
        ["a larger metric is feasible"] = (Babel.Edit(Feasible, "heard.Metric > own.Metric"), "Permits", true),
        ["any other number is newer"] = (
            Babel.Edit("heard.Number.IsNewerThan(own.Number)", "heard.Number != own.Number"),
            "Permits",
            true
        ),
        ["an old number is feasible"] = (Babel.Edit("heard.Number == own.Number && ", ""), "Permits", true),
        ["nothing is recorded"] = (Babel.Edit(Advertised, "kept"), "Extend", true),
        ["only the first is recorded"] = (Babel.Edit(Advertised, "kept ?? sent"), "Extend", true),
        ["the last is recorded"] = (Babel.Edit(Advertised, "sent"), "AfterAdvertising", true),
        ["more is recorded than is sent"] = (
            Babel.Edit("own : sent", "own : sent with { Metric = sent.Metric + 2 }"),
            "Extend",
            true
        ),
        ["a loss forgets"] = (Babel.Edit("=> lost;", "=> null;"), "AfterLosing", true),
        ["a loss forgets the metric"] = (
            Babel.Edit("=> lost;", "=> lost is { } own ? own with { Metric = 65535 } : null;"),
            "AfterLosing",
            true
        ),
        ["hearing overwrites"] = (
            Babel.Edit("cost) => kept;", "cost) => heard with { Metric = heard.Metric + cost };"),
            "AfterHearing",
            true
        ),
        ["numbers do not wrap in the test"] = (
            Babel.Edit("heard.Number.IsNewerThan(own.Number)", "heard.Number.Value > own.Number.Value"),
            "Permits",
            false
        ),
        ["own numbers leap"] = (
            Babel.Edit("SeqNo16.Of(number)", "new SeqNo16((ushort)(number.Value * 20000))"),
            "Originate",
            false
        ),
        ["Equals ignores the metric"] = (
            Babel.Edit(
                "int Metric);",
                "int Metric) { public bool Equals(D o) => Number == o.Number; public override int GetHashCode() => 0; }"
            ),
            "Equals",
            false
        ),
        ["one rare metric is feasible"] = (
            Babel.Edit(Feasible, Feasible + " || heard.Metric == 4242"),
            "Permits",
            false
        ),
        ["an out parameter permits a large metric"] = (
            Babel.Edit(
                Feasible,
                Feasible + " || (Cut(heard.Metric, out ushort low) && low > 40000)",
                "static bool Beats",
                "static bool Cut(int metric, out ushort low) { low = (ushort)metric; return true; } static bool Beats"
            ),
            "Permits",
            false
        ),
        ["a loss keeps the number"] = (Aomdv.Edit("own.Sequence.Next", "own.Sequence"), "AfterLosing", true),
        ["an equal hop count is closer"] = (Aomdv.Edit("heard.Hops >= kept", "heard.Hops > kept"), "Permits", true),
        ["an equal number resets"] = (
            Aomdv.Edit(
                "heard.Number.IsNewerThan(kept.Value.Sequence)",
                "!kept.Value.Sequence.IsNewerThan(heard.Number)"
            ),
            "AfterHearing",
            true
        ),
        ["the hop count is not fixed"] = (Aomdv.Edit("new(sent.Hops, sent.Number)", "kept"), "Extend", true),
        ["a loss leaps half way round"] = (
            Aomdv.Edit("own.Sequence.Next", "new(own.Sequence.Value + int.MaxValue)"),
            "AfterLosing",
            false
        ),
    };

    private static readonly Dictionary<string, RoutingRules> Built = Edits
        .Keys.Zip(Compiled.Rules([.. Edits.Values.Select(edit => edit.Source)]))
        .ToDictionary();

    public static TheoryData<string> Names => [.. Edits.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void An_edit_is_violated_with_a_trace_or_undecided(string name)
    {
        var (_, blame, loops) = Edits[name];
        var protocol = Compiled.Periodic(Built[name]);

        // A search that finds nothing is slow, and could not make the verdict proved.
        var verdict = Prover.Prove(protocol, Proofs.Cached with { Searches = loops });

        Assert.Equal(loops ? Outcome.Violated : Outcome.Undecided, verdict.Outcome);
        Assert.Contains(verdict.Details, line =>
            line.StartsWith($"induction fails at '{blame}'", StringComparison.Ordinal)
        );
        verdict.Trace?.RunOn(protocol).Expect(Outcome.Violated);
    }
}
