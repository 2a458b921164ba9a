namespace Manet.Smt.Tests;

/// <summary>
/// Which obligations each reading fails. Every reading with a published loop fails the rule that makes the loop.
/// </summary>
public class ReadingTests
{
    private static readonly RouteReading Adara = new();

    private static readonly RouteReading Aodv = new()
    {
        EqualNumber = EqualNumberRule.ShorterOrInvalid,
        Unnumbered = UnnumberedRule.KeepNumber,
        Error = ErrorRule.CopyIfNewer,
    };

    private static readonly Dictionary<string, (RouteReading Reading, string Failures)> Cases = new()
    {
        ["adara, broken keeps"] = (Adara with { Broken = BrokenRule.Keep }, ""),
        ["adara, broken is infinite"] = (Adara with { Broken = BrokenRule.Infinite }, "invalidate error expire"),
        ["adara, hello overwrites"] = (Adara with { Hello = InstallRule.Overwrite }, "hello"),
        ["adara, reverse overwrites"] = (Adara with { Reverse = InstallRule.Overwrite }, "reverse"),
        ["adara, expiry deletes"] = (Adara with { Expiry = ExpiryRule.Delete }, "expire"),
        ["aodv"] = (Aodv, ""),
        ["aodv, routes to oneself"] = (Aodv with { SelfRoutes = true }, ""),
        ["aodv, no increment at a break"] = (Aodv with { Broken = BrokenRule.Keep }, "invalidate expire"),
        ["aodv, no increment at expiry"] = (Aodv with { Expiry = ExpiryRule.Lapse }, "expire"),
        ["aodv, deletion at any time"] = (Aodv with { DeletesInvalid = true }, "delete"),
        ["aodv, error copied"] = (Aodv with { Error = ErrorRule.Copy }, "error"),
        ["aodv, error copied if not older"] = (Aodv with { Error = ErrorRule.CopyIfNotOlder }, "error"),
        ["aodv, error takes the maximum"] = (Aodv with { Error = ErrorRule.Max }, "error"),
        ["aodv, error increments"] = (Aodv with { Error = ErrorRule.BumpMax }, ""),
        ["aodv, error increments if not older"] = (Aodv with { Error = ErrorRule.BumpMaxIfNotOlder }, ""),
        ["aodv, unknown number overwrites"] = (Aodv with { Unnumbered = UnnumberedRule.ForgetNumber }, "unnumbered"),
        ["aodv, unconfirmed entry yields"] = (Aodv with { UnconfirmedYields = true }, "accept"),
    };

    public static TheoryData<string> Names => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Induction_fails_at_exactly_the_unsafe_rules(string name)
    {
        var (reading, failures) = Cases[name];

        Assert.Equal(
            failures,
            Proofs.Failures(
                new RouteRulesInstance(reading, null).Obligations.Where(obligation => obligation.Step.Rule is not null)
            )
        );
    }
}
