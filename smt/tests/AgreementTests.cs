using FsCheck;
using FsCheck.Fluent;
using Plain = Manet.Model.RouteRules<Manet.Model.Execution, bool, Manet.Model.SeqNo, int, Manet.Model.NodeId>;

namespace Manet.Smt.Tests;

/// <summary>Each rule gives the same result when it is run on values and when Z3 evaluates its formula.</summary>
public sealed class AgreementTests : IDisposable
{
    private static readonly Gen<bool> Flags = Gen.Elements(false, true);

    // Neighbours on both sides of the wrap, and numbers half the circle apart.
    private static readonly Gen<SeqNo> Numbers =
        from centre in Gen.Elements(0u, 0u, 0u, 1u << 31)
        from offset in Gen.Choose(-1, 1)
        select new SeqNo(unchecked(centre + (uint)offset));

    private static readonly Gen<int> HopCounts = Gen.Elements(0, 1, 2, 3, Route.InfiniteHops);

    private static readonly Gen<RouteReading> Readings =
        from equal in Any<EqualNumberRule>()
        from hello in Any<InstallRule>()
        from reverse in Any<InstallRule>()
        from unnumbered in Any<UnnumberedRule>()
        from broken in Any<BrokenRule>()
        from error in Any<ErrorRule>()
        from expiry in Any<ExpiryRule>()
        from flags in Flags.Two()
        select new RouteReading
        {
            EqualNumber = equal,
            Hello = hello,
            Reverse = reverse,
            Unnumbered = unnumbered,
            Broken = broken,
            Error = error,
            Expiry = expiry,
            UnconfirmedYields = flags.Item1,
            DeletesInvalid = flags.Item2,
        };

    private static readonly Gen<Sample> Samples =
        from reading in Readings
        from flags in Flags.Four()
        from numbers in Numbers.Two()
        from hops in HopCounts.Two()
        select new Sample(
            reading,
            new(flags.Item1, flags.Item2, flags.Item3, flags.Item4, numbers.Item1, hops.Item1, new(0)),
            new(numbers.Item2, hops.Item2)
        );

    private readonly Solver solver = new(TimeSpan.FromMinutes(1));

    public AgreementTests() =>
        solver.Run(
            Symbolic.Definitions
                + "(declare-const n0 Node)(declare-const n1 Node)(assert (distinct nobody n0 n1))(check-sat)"
        );

    public static TheoryData<string> RuleNames => [.. Enum.GetNames<Rule>()];

    [Theory]
    [MemberData(nameof(RuleNames))]
    public void A_rule_gives_the_same_entry(string name) =>
        Agree(sample =>
        {
            var rule = Enum.Parse<Rule>(name);
            var from = new NodeId(1);
            var run = Plain.Apply(rule, sample.Reading, sample.Entry, sample.Heard, from);
            return Same(
                Lift(run),
                Formulas.Apply(rule, sample.Reading, Lift(sample.Entry), Lift(sample.Heard), Lift(from))
            );
        });

    [Fact]
    public void The_same_advertisements_are_allowed() =>
        Agree(sample =>
        {
            var (reading, entry, heard) = sample;
            return Term.All(
                Symbolic.Truth(Plain.CanAdvertise(entry)).Is(Formulas.CanAdvertise(Lift(entry))),
                Symbolic
                    .Truth(Plain.CanRelay(reading, entry, heard))
                    .Is(Formulas.CanRelay(reading, Lift(entry), Lift(heard))),
                Same(Plain.Advertise(entry), Formulas.Advertise(Lift(entry))),
                Same(Plain.Relay(heard), Formulas.Relay(Lift(heard))),
                Symbolic.Truth(Plain.CanRestate(entry, heard)).Is(Formulas.CanRestate(Lift(entry), Lift(heard))),
                Same(Plain.Restate(entry, heard), Formulas.Restate(Lift(entry), Lift(heard))),
                Same(
                    Plain.AdvertiseSelf(Plain.RaiseOwn(entry.Number, heard.Number)),
                    Formulas.AdvertiseSelf(Formulas.RaiseOwn(entry.Number.Value, heard.Number.Value))
                )
            );
        });

    public void Dispose() => solver.Dispose();

    private static Gen<T> Any<T>()
        where T : struct, Enum => Gen.Elements(Enum.GetValues<T>());

    private static Term Same(Entry run, Entry formula) =>
        Term.All(
            run.Exists.Is(formula.Exists),
            run.Valid.Is(formula.Valid),
            run.Numbered.Is(formula.Numbered),
            run.Confirmed.Is(formula.Confirmed),
            run.Number.Is(formula.Number),
            run.Hops.Is(formula.Hops),
            run.Next.Is(formula.Next)
        );

    private static Term Same(Plain.AdvertisedDistance run, AdvertisedDistance formula) =>
        Lift(run).Number.Is(formula.Number) & Lift(run).Hops.Is(formula.Hops);

    private static Entry Lift(Plain.Entry entry) =>
        new(
            Symbolic.Truth(entry.Exists),
            Symbolic.Truth(entry.Valid),
            Symbolic.Truth(entry.Numbered),
            Symbolic.Truth(entry.Confirmed),
            entry.Number.Value,
            LiftHops(entry.Hops),
            Lift(entry.Next)
        );

    private static AdvertisedDistance Lift(Plain.AdvertisedDistance distance) =>
        new(distance.Number.Value, LiftHops(distance.Hops));

    private static Term Lift(NodeId node) => node.IsNone ? Symbolic.NoNode : new($"n{node.Index}");

    private static Term LiftHops(int hops) => hops == Route.InfiniteHops ? Symbolic.Infinity : hops;

    private void Agree(Func<Sample, Term> agreement) =>
        Prop.ForAll(Samples.ToArbitrary(), sample => solver.ValueOf(agreement(sample)) == "true")
            .Check(Config.QuickThrowOnFailure.WithMaxTest(500).WithReplay(42, 43).WithQuietOnSuccess(true));

    private sealed record Sample(RouteReading Reading, Plain.Entry Entry, Plain.AdvertisedDistance Heard);
}
