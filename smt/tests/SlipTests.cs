using Manet.Smt.Tests.AdaraSlips;

namespace Manet.Smt.Tests;

public class SlipTests
{
    [Theory]
    [InlineData(typeof(Damped), "steps outside its route rules")]
    [InlineData(typeof(DampedTimed), "does not keep its timers")]
    [InlineData(typeof(Capped16), "steps outside its route rules")]
    [InlineData(typeof(Sticky), "steps outside its route rules")]
    [InlineData(typeof(WrongKey), "packet")]
    public void A_slip_that_makes_a_loop_is_violated(Type slip, string cause)
    {
        var verdict = Prover.Prove(Create(slip), Proofs.Cached).Expect(Outcome.Violated);

        Assert.Contains(verdict.Details, line => line.Contains(cause, StringComparison.Ordinal));
        Trace.FromJson(verdict.Trace!.ToJson()).RunOn(Create(slip)).Expect(Outcome.Violated);
    }

    [Fact]
    public void A_packet_that_goes_past_the_table_is_refused_though_it_never_circles() =>
        Assert.Contains(
            "neither its Routes",
            new ConformanceCheck(new ShortCut(), seed: 1).Run(),
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData(typeof(Capped48))]
    [InlineData(typeof(NearSighted))]
    [InlineData(typeof(Despairing))]
    [InlineData(typeof(SpringCleaning))]
    [InlineData(typeof(Congested))]
    public void A_slip_that_small_short_runs_never_meet_is_refused(Type slip) =>
        Assert.Contains(
            "steps outside its route rules",
            new ConformanceCheck(Create(slip), seed: 1).Run(),
            StringComparison.Ordinal
        );

    [Fact]
    public void Code_that_no_run_reaches_is_named() =>
        Assert.Contains(
            "never reached code that touches a table: Capped.OnMessage",
            new ConformanceCheck(new Capped1000(), seed: 1).Run(),
            StringComparison.Ordinal
        );

    private static Protocol Create(Type slip) => (Protocol)Activator.CreateInstance(slip)!;
}
