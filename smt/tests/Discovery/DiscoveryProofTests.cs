using Manet.Checker;
using Manet.Cli.Tests;
using Manet.Protocols.Adara;
using Manet.Smt.Discovery;

namespace Manet.Smt.Tests.Discovery;

public sealed class DiscoveryProofTests
{
    private static readonly ProveOptions OneThread = new() { Threads = 1 };

    internal static DiscoveryTheorem TheoremOf(Protocol protocol) => new(((IAggregating)protocol).PendingReading);

    [Fact]
    public void The_repair_is_proved_and_the_verdict_says_what_is_sampled_and_assumed()
    {
        var verdict = Prover.ProveDiscovery(Proofs.Create("adara-repaired"), OneThread).Expect(Outcome.Proved);

        Assert.Contains(new("obligations_proved", 10), verdict.Figures);
        Assert.Equal(ConformanceMethod.Sampled, verdict.Conformance!.Method);
        Assert.Equal(verdict.Details[0], verdict.Conformance.ToString());
        Assert.EndsWith("They took every case of the theorem's steps", verdict.Details[0]);
        Assert.Contains(verdict.Details, line =>
            line.StartsWith("assumes: links work both ways", StringComparison.Ordinal)
        );
        Assert.Contains("request-aggregated", verdict.Witnesses);
    }

    [Fact]
    public void Holding_the_requests_of_known_origins_is_proved_too() =>
        Prover.ProveDiscovery(Proofs.Create("adara-repaired hold-known=on"), OneThread).Expect(Outcome.Proved);

    [Theory]
    [InlineData("adara")]
    [InlineData("adara-repaired forward=designated")]
    [InlineData("adara-repaired forward=designated-or-many")]
    public void A_reading_that_starves_is_violated_with_a_trace(string reading)
    {
        var protocol = Proofs.Create(reading);
        var verdict = Prover.ProveDiscovery(protocol, OneThread).Expect(Outcome.Violated);

        Assert.StartsWith("induction fails at 're", verdict.Details[0]);
        Assert.StartsWith("starved request", Replay.Of(protocol, verdict.Trace!).Violation!.Description);
    }

    [Fact]
    public void A_cancelled_proof_is_undecided()
    {
        var options = new ProveOptions { CancellationToken = new(canceled: true) };

        Prover.ProveDiscovery(Proofs.Create("adara-repaired"), options).Expect(Outcome.Undecided);
    }

    [Theory]
    [InlineData("aodv", "does not state the rules of a pending request table")]
    [InlineData("olsr", "only once it has converged")]
    public void A_protocol_without_the_table_has_no_proof(string protocol, string reason)
    {
        var options = new ProveOptions { CancellationToken = new(canceled: true) };

        Assert.Contains(
            reason,
            Prover.ProveDiscovery(Proofs.Create(protocol), options).Expect(Outcome.Undecided).Summary
        );
    }

    [Theory]
    [InlineData("flooded", "closure")]
    [InlineData("held-joined", "closure")]
    [InlineData("answer-returns", "answer-path")]
    [InlineData("join-returns", "join-path")]
    public void The_conclusion_is_false_without_a_clause(string clause, string name)
    {
        var whole = TheoremOf(Proofs.Create("adara-repaired")).Obligations.Single(each => each.Name == name);
        var weaker = whole with { Premises = [.. whole.Premises.Where(each => each.Name != clause)] };

        Assert.StartsWith("induction fails", QuantifiedAttempt.Obstacle(weaker, OneThread));
    }

    [Fact]
    public void Premises_that_cannot_be_met_prove_nothing()
    {
        var whole = TheoremOf(Proofs.Create("adara-repaired")).Obligations[^1];
        var empty = whole with { Premises = [.. whole.Premises, new("absurd", "false", Term.False)] };

        Assert.Contains("says nothing", QuantifiedAttempt.Obstacle(empty, OneThread));
    }

    [Theory]
    [InlineData("D-S,S-x,x-A", "S:D A:D", 0, 0, DeliveryOrder.Any)]
    [InlineData("D-x,x-S,x-A", "S:D A:D", 0, 0, DeliveryOrder.Link)]
    [InlineData("D-S,S-A", "S:D A:D", 1, 1, DeliveryOrder.Any)]
    [InlineData("D-S,S-A", "S:D A:D D:A", 0, 0, DeliveryOrder.Any)]
    public void Every_clause_is_true_in_every_reachable_state(
        string links,
        string requests,
        int retries,
        int hellos,
        DeliveryOrder order
    )
    {
        var scenario = Scenario.Parse(links, requests.Split(' ')) with
        {
            Bounds = new(Retries: retries, Hellos: hellos),
            Order = order,
        };

        Assert.Contains(
            "request-aggregated",
            CheckInvariant("adara-repaired", scenario).Expect(Outcome.Holds).Witnesses
        );
    }

    [Fact]
    public void A_clause_is_false_in_a_reachable_state_of_a_reading_that_starves()
    {
        var verdict = CheckInvariant("adara-repaired forward=designated", Scenario.Parse("D-S,S-x,x-A", "S:D", "A:D"));

        Assert.Equal("flooded", verdict.Expect(Outcome.Violated).Summary);
    }

    [ToolFact("cvc5")]
    public void Cvc5_confirms_every_exported_obligation_and_its_premises()
    {
        var folder = Directory.CreateTempSubdirectory("manet-discovery-");
        try
        {
            // A cancelled proof still saves its obligations.
            var options = new ProveOptions
            {
                ExportDirectory = folder.FullName,
                CancellationToken = new(canceled: true),
            };
            Prover.ProveDiscovery(new AdaraProtocol(AdaraPresets.Repaired), options);

            Assert.Equal(Enumerable.Repeat("unsat", 10), folder.GetFiles().Select(file => Cvc5.Answer(file.FullName)));
            Assert.Equal(
                Enumerable.Repeat("sat", 10),
                folder
                    .GetDirectories()
                    .Single()
                    .GetFiles()
                    .Select(file => Cvc5.Answer(file.FullName, "--finite-model-find"))
            );
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static Verdict CheckInvariant(string protocol, Scenario scenario)
    {
        PendingSnapshot? state = null;
        var interpreter = PendingSnapshot.Interpret(() => state!);
        var clauses = new DiscoveryInvariant(new())
            .Clauses.Select(clause => (clause.Name, IsTrue: interpreter.Compile(clause.Formula)))
            .ToList();
        var invariant = new Property("invariant", "each clause", Moment.Always, Reads.Links | Reads.Messages, network =>
            scenario
                .Requests.Select(request => request.Destination)
                .Distinct()
                .Select(destination => FalseClause(network, destination))
                .FirstOrDefault(found => found is not null)
        );
        return ExhaustiveSearch.Check(Proofs.Create(protocol), scenario, invariant, new() { Threads = 1 });

        Violation? FalseClause(NetworkView network, NodeId destination)
        {
            state = new(network, destination, network.InFlight);
            interpreter.Reset(state.NodeCount);
            return clauses.Find(clause => !clause.IsTrue()).Name is { } name ? new(name, [], destination) : null;
        }
    }
}
