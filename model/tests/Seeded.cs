using FsCheck;
using FsCheck.Fluent;

namespace Manet.Model.Tests;

internal static class Seeded
{
    /// <summary>Runs assertions on generated values, the same ones every time.</summary>
    public static void ForAll<T>(Gen<T> values, Action<T> assert) =>
        Check.One(
            Config.QuickThrowOnFailure.WithReplay(42, 43).WithMaxTest(200).WithQuietOnSuccess(true),
            Prop.ForAll(values.ToArbitrary(), assert)
        );

    /// <summary>Ids on both sides of each boundary of the collections' encodings.</summary>
    public static Gen<NodeId> Ids { get; } =
        Gen.OneOf(Gen.Choose(0, 9), Gen.Choose(60, 70), Gen.Choose(508, 516), Gen.Choose(0, 10_000))
            .Select(index => new NodeId(index));
}
