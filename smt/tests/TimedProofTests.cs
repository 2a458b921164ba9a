using Manet.Protocols.Adara;
using static Manet.Smt.Tests.Proofs;

namespace Manet.Smt.Tests;

public class TimedProofTests
{
    private static readonly Duration DeletePeriod = Duration.Seconds(15);

    private static readonly AdaraOptions Forgetful = AdaraPresets.Repaired with
    {
        HoldDown = DeletePeriod,
        QuietTime = DeletePeriod,
    };

    [Theory]
    [InlineData("adara-repaired hold-down=14.100000001", 0.04, 5, true)]
    [InlineData("adara-repaired hold-down=14.1", 0.04, 5, false)]
    [InlineData("adara-repaired hold-down=15 quiet-time=14.1", 0.04, 5, false)]
    [InlineData("adara-repaired hold-down=15 reply-route-timeout=7", 0.04, 5, false)]
    [InlineData("adara-repaired hold-down=15 reply-route-timeout=1 active-route-timeout=5", 0.04, 5, false)]
    [InlineData("aodv hold-down=15", 0.489, 5, true)]
    [InlineData("aodv hold-down=15", 0.49, 5, false)]
    [InlineData("aodv hold-down=15", 0.04, 5.9, false)]
    public void Timer_values_are_held_to_the_inequality(string protocol, double delay, double outage, bool isMet)
    {
        var values = new TimerValues(Create(protocol).Timing!, Duration.Seconds(delay), Duration.Seconds(outage));

        Assert.Equal(isMet ? "" : TimerValues.Name, Failures([values.Obligation]));
        Assert.Equal(isMet, !values.Lines.Any(line => line.EndsWith("NOT MET", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("release")]
    [InlineData("send")]
    [InlineData("arrive")]
    [InlineData("reboot")]
    public void The_theorem_needs_each_start_of_a_wait(string name)
    {
        var obligation = Obligations(new AdaraProtocol(Forgetful).Timing!)
            .Single(obligation => obligation.Name == name);
        var step = obligation.Step;
        var idle = step.Updates.Select(update =>
            update.Field == ClockFields.WaitsUntil
                ? update with
                {
                    Value = State.Before[update.Field, update.At],
                }
                : update
        );

        Assert.Equal(name, Failures([obligation with { Step = new(name, "", step.Guard, [.. idle]) }]));
    }

    [Fact]
    public void The_theorem_needs_a_bound_on_outages()
    {
        var obligation = Obligations(new AdaraProtocol(Forgetful).Timing!)
            .Single(obligation => obligation.Name == "forward-in-vain");

        Assert.Equal(
            obligation.Name,
            Failures([
                obligation with
                {
                    Step = obligation.Step with { Guard = State.Before[Vocabulary.Kept, Vocabulary.TheRoute] },
                },
            ])
        );
    }

    [Fact]
    public void Deletion_with_no_stated_hold_down_fails() =>
        Assert.Equal(
            "delete",
            Failures(
                Obligations(new AdaraProtocol(Forgetful).Timing! with { HoldDown = null })
                    .Where(obligation => obligation.Name == "delete")
            )
        );

    [Theory]
    [InlineData("refresh=both-ways", "live longer")]
    [InlineData("refresh=control", "live longer")]
    [InlineData("quiet-learns=on", "before its quiet time is over")]
    public void The_RFCs_own_timer_rules_are_outside_the_theorem(string setting, string fault) =>
        Assert.Contains(
            fault,
            new ConformanceCheck(Create("aodv hold-down=15 quiet-time=15 " + setting), seed: 1).Run(),
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("a longer hold-down", "less than a hold-down")]
    [InlineData("a longer quiet time", "a whole quiet time")]
    [InlineData("a shorter lifetime", "live longer")]
    [InlineData("a shorter refresh", "live longer")]
    [InlineData("no jitter", "more than its stated jitter")]
    public void A_protocol_that_misstates_its_timers_is_caught(string misstatement, string fault)
    {
        var truth = new AdaraProtocol(Forgetful).Timing!;
        var stated = misstatement switch
        {
            "a longer hold-down" => truth with { HoldDown = Duration.Seconds(15.1) },
            "a longer quiet time" => truth with { QuietTime = Duration.Seconds(15.1) },
            "a shorter lifetime" => truth with { Lifetime = Duration.Seconds(5.9) },
            "a shorter refresh" => truth with { Refresh = Duration.Seconds(2.9) },
            _ => truth with { Jitter = Duration.Zero },
        };

        Assert.Contains(fault, new ConformanceCheck(new Misstating(stated), seed: 1).Run(), StringComparison.Ordinal);
    }

    [Fact]
    public void A_negative_time_cannot_meet_the_inequality()
    {
        var stated = new AdaraProtocol(Forgetful).Timing! with { Refresh = Duration.Seconds(-100) };

        var refusal = Assert.Throws<InputException>(() => Prover.Prove(new Misstating(stated), Cached));

        Assert.Contains("its Timing has a negative time", refusal.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(false, "less than a hold-down")]
    [InlineData(true, "a whole quiet time")]
    public void A_protocol_that_does_not_wait_again_after_a_packet_is_caught(bool whileQuiet, string fault) =>
        Assert.Contains(
            fault,
            new ConformanceCheck(new DeafToPackets(whileQuiet), seed: 1).Run(),
            StringComparison.Ordinal
        );

    [Fact]
    public void Deleting_an_entry_to_take_a_longer_route_with_its_number_is_caught() =>
        Assert.Contains(
            "less than a hold-down",
            new ConformanceCheck(new Impatient(), seed: 1).Run(),
            StringComparison.Ordinal
        );

    [Fact]
    public void The_timers_of_the_engines_route_table_are_sampled() =>
        Assert.Equal(
            ConformanceMethod.TimersSampled,
            Prover.Prove(Create("adara-repaired quiet-time=15"), Cached).Expect(Outcome.Proved).Conformance!.Method
        );

    private static IReadOnlyList<Obligation> Obligations(RouteTiming timing) =>
        new RouteRulesInstance(new() { DeletesInvalid = true }, new(timing, Duration.Zero, Duration.Zero)).Obligations;

    private sealed class Misstating(RouteTiming stated) : AdaraProtocol(Forgetful)
    {
        public override RouteTiming Timing => stated;
    }

    /// <summary>No entry is ever missing after a step, and no number falls.</summary>
    private sealed class Impatient() : AdaraProtocol(Forgetful)
    {
        protected override AdaraState ProcessReply(NodeContext node, AdaraState state, NodeId from, AdaraReply reply)
        {
            var destination = reply.Route.Destination;
            bool isSame = state.Routes[destination]?.Number == reply.Route.Number;
            return base.ProcessReply(
                node,
                isSame ? state with { Routes = state.Routes.Invalidate(destination).Delete(destination) } : state,
                from,
                reply
            );
        }
    }

    private sealed class DeafToPackets(bool whileQuiet) : AdaraProtocol(Forgetful)
    {
        protected override AdaraState OnPacket(NodeContext node, AdaraState state, NodeId from, DataPacket packet) =>
            !from.IsNone && state.IsQuiet == whileQuiet && state.Routes.Valid(packet.Destination) is null
                ? state
                : base.OnPacket(node, state, from, packet);
    }
}
