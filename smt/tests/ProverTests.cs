using Manet.Protocols.Adara;
using static Manet.Smt.Tests.Proofs;

namespace Manet.Smt.Tests;

public class ProverTests
{
    [Fact]
    public void A_safe_reading_is_proved_with_its_assumptions()
    {
        var verdict = Prover.Prove(Create("adara-repaired")).Expect(Outcome.Proved);

        Assert.Contains("assumes: no node reboots", verdict.Details);
        Assert.Contains(Witness.RouteInvalidated, verdict.Witnesses);
        Assert.True(verdict.Conformance is { Method: ConformanceMethod.ByConstruction, Runs: 0 });
        Assert.DoesNotContain(verdict.Details, line => line.Contains("audited", StringComparison.Ordinal));
    }

    [Fact]
    public void A_table_that_the_handlers_hold_is_sampled()
    {
        var verdict = Prover.Prove(new Subclass(), Cached).Expect(Outcome.Proved);

        Assert.True(
            verdict.Conformance
                is { Method: ConformanceMethod.Sampled, MostNodes: 70, MostEntries: > 48, MostHops: > 30 }
        );
        Assert.Contains(
            "the route rules are proved; that the code keeps to them is sampled",
            verdict.Explain(),
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("adara", "Expire")]
    [InlineData("adara expiry=invalidate", "Hello")]
    [InlineData("adara expiry=invalidate hello=monotone broken=infinite", "Invalidate")]
    [InlineData("adara expiry=invalidate hello=monotone reverse=overwrite", "Reverse")]
    [InlineData("aodv broken=keep", "Invalidate")]
    [InlineData("aodv previous-hop=forget-number", "Unnumbered")]
    public void A_rule_that_fails_leads_the_search_to_a_real_loop(string protocol, string rule)
    {
        var verdict = new LoopSearch(Create(protocol), Searching).Find([Enum.Parse<Rule>(rule)]);

        Assert.NotNull(Replay.Of(Create(protocol), verdict!.Trace!).Violation);
        Assert.Equal("check", verdict.Trace!.FoundBy);
    }

    [Fact]
    public void Numbers_that_leave_the_window_make_a_real_loop()
    {
        var verdict = Prover.Prove(Create("adara-repaired number-step=1073741825"), Searching).Expect(Outcome.Violated);

        Assert.Contains("outside the theorem's window", verdict.Details[0], StringComparison.Ordinal);
    }

    [Fact]
    public void The_window_cannot_be_wider()
    {
        var invalidate = new RouteRulesInstance(new(), null).Obligations.Single(obligation =>
            obligation.Name == "invalidate"
        );
        var wider = invalidate.Premises.Select(premise =>
            premise with
            {
                Formula = new(
                    premise.Formula.Text.Replace($"{RouteRulesInstance.Window}", $"{RouteRulesInstance.Window + 1}")
                ),
            }
        );

        Assert.Equal("invalidate", Failures([invalidate with { Premises = [.. wider] }]));
    }

    [Fact]
    public void A_failed_induction_alone_is_undecided_and_shows_its_smallest_counterexample()
    {
        var verdict = Prover.Prove(Create("adara hello=monotone"), Cached with { Searches = false });

        Assert.Equal(Outcome.Undecided, verdict.Outcome);
        Assert.StartsWith(
            "induction fails at 'expire', clause 'never-worse'",
            verdict.Details[0],
            StringComparison.Ordinal
        );
        Assert.Contains(verdict.Details, line =>
            line.Contains("(this state may be unreachable)", StringComparison.Ordinal)
        );
        Assert.Contains(verdict.Details, line => line.EndsWith("A's entry is now: none", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("aodv-ns3", "induction fails")]
    [InlineData("olsr", "has no proof")]
    [InlineData("aodv hold-down=15 quiet-time=15 quiet-learns=on", "before its quiet time is over")]
    public void With_no_options_the_other_engines_look_for_a_loop(string protocol, string cause)
    {
        var verdict = Prover.Prove(Create(protocol)).Expect(Outcome.Violated);

        Assert.Contains(verdict.Details, line => line.Contains(cause, StringComparison.Ordinal));
        verdict.Trace!.RunOn(Create(protocol)).Expect(Outcome.Violated);
    }

    [Fact]
    public void A_given_search_takes_the_place_of_the_checker()
    {
        var scenario = Scenario.Parse("A-B,B-C,C-D", "A:D", "B:D") with { Bounds = new(Expiries: 1) };
        var kept = Searching.Search!(Create("adara"), scenario);
        var options = Cached with { Search = (_, _) => kept, Explains = false };

        Assert.Same(kept.Trace, Prover.Prove(Create("adara"), options).Expect(Outcome.Violated).Trace);
    }

    [Theory]
    [InlineData("adara-repaired", "holding")]
    [InlineData("dsr", "searching")]
    [InlineData("dsr", "fuzzing")]
    public void Cancelling_ends_any_part_of_the_work(string protocol, string part)
    {
        using var cancellation = new CancellationTokenSource();
        int partsAfter = 0;
        var options = Cached with
        {
            CancellationToken = cancellation.Token,
            Progress = line =>
            {
                partsAfter += cancellation.IsCancellationRequested ? 1 : 0;
                if (line.StartsWith(part, StringComparison.Ordinal))
                {
                    cancellation.Cancel();
                }
            },
        };

        Assert.Contains(
            "cancelled",
            Prover.Prove(Create(protocol), options).Expect(Outcome.Undecided).Summary,
            StringComparison.Ordinal
        );
        Assert.Equal(0, partsAfter);
    }

    [Fact]
    public void A_protocol_without_a_reading_is_undecided()
    {
        var verdict = Prover.Prove(new Idle(reading: null));

        Assert.Equal(Outcome.Undecided, verdict.Outcome);
        Assert.Contains("has no proof", verdict.Summary, StringComparison.Ordinal);
    }

    [Fact]
    public void A_protocol_that_does_nothing_is_not_proved()
    {
        var verdict = Prover.Prove(new Idle(new RouteReading()), Cached);

        Assert.Equal(Outcome.Undecided, verdict.Outcome);
        Assert.Contains("no node ever had a route", verdict.Summary, StringComparison.Ordinal);
    }

    [Fact]
    public void A_protocol_that_steps_outside_its_rules_is_not_covered() =>
        Assert.Contains(
            "steps outside its route rules",
            new ConformanceCheck(new Amnesiac(), seed: 1).Run(),
            StringComparison.Ordinal
        );

    [Fact]
    public void A_cancelled_proof_is_undecided() =>
        Assert.Equal(
            Outcome.Undecided,
            Prover.Prove(Create("adara-repaired"), new() { CancellationToken = new(canceled: true) }).Outcome
        );

    [Fact]
    public void Contradictory_premises_prove_nothing()
    {
        var obligation = LoopFreedom.Obligations(null)[1];

        var attempt = Attempt.Of(obligation with { Premises = [new("absurd", "", Term.False)] }, new());

        Assert.Contains("premises cannot be met", attempt.Trouble, StringComparison.Ordinal);
    }

    [Fact]
    public void An_error_in_a_script_is_never_an_answer()
    {
        using var solver = new Solver(TimeSpan.FromMinutes(1));

        Assert.Throws<SolverException>(() => solver.IsSatisfiable("(assert false)(assert undeclared)(check-sat)"));
    }

    [Fact]
    public void The_build_carries_Z3_and_its_licence_on_Linux()
    {
        string licence = Path.Combine(Path.GetDirectoryName(Z3Library.Bundled)!, "LICENSE-z3.txt");

        Assert.Null(Z3Library.Fault);
        Assert.Equal(OperatingSystem.IsLinux(), File.Exists(Z3Library.Bundled) && File.Exists(licence));
    }

    private sealed class Idle(RouteReading? reading) : Protocol<RouteTable>
    {
        public override RouteReading? Reading => reading;

        protected override RouteTable Start(NodeContext node) => new(node.Id, reading ?? new());

        protected override RouteTable OnMessage(NodeContext node, RouteTable state, NodeId from, Message message) =>
            state;

        protected override RouteTable OnPacket(NodeContext node, RouteTable state, NodeId from, DataPacket packet) =>
            state;

        protected override RouteTable OnNeighbourLost(NodeContext node, RouteTable state, NodeId neighbour) => state;

        protected override Forwarding Routes(RouteTable state) => state;
    }

    private sealed class Subclass() : AdaraProtocol(AdaraPresets.Repaired);

    private sealed class Amnesiac() : AdaraProtocol(AdaraPresets.Repaired)
    {
        protected override AdaraState OnNeighbourLost(NodeContext node, AdaraState state, NodeId neighbour) =>
            new(new RouteTable(node.Id, Reading));
    }
}
