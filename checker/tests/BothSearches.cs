using System.Globalization;

namespace Manet.Checker.Tests;

/// <summary>Puts one question to the full search and to the reduced search alone.</summary>
internal static class BothSearches
{
    public const int MostStates = 20_000;

    public static int Seeds { get; } =
        int.Parse(Environment.GetEnvironmentVariable("MANET_SEEDS") ?? "200", CultureInfo.InvariantCulture);

    public static CheckOptions Unreduced { get; } =
        new()
        {
            Reduce = false,
            Threads = 1,
            MaxStates = MostStates,
        };

    /// <summary>
    /// Asserts that the two agree if both decide, on what they saw happen too, and tells what the reduced one found.
    /// </summary>
    public static (string Property, bool? Holds) Compare(Question question)
    {
        var verdict = question.Check(Unreduced);
        HashSet<string> seen = [];
        bool? full = Decided(verdict);
        bool? reduced = full is null ? null : Reduced(question, seen);
        Assert.True(reduced is null || reduced == full, $"{question}");
        Assert.True(reduced != true || seen.SetEquals(verdict.Seen), $"{question} saw {string.Join(", ", seen)}");
        return (question.Property.Name, reduced);
    }

    public static bool? Decided(Verdict verdict) =>
        verdict.Summary.Contains("limit") ? null : verdict.Outcome != Outcome.Violated;

    /// <summary>
    /// Whether the property holds by the reduced search alone; null if that leaves the question to the full one.
    /// </summary>
    public static bool? Reduced(Question question, HashSet<string>? witnesses = null)
    {
        var space = new StateSpace(question.Protocol, question.Scenario, question.Property, reduces: true);
        using var search = new ReducedSearch(space, new(Unreduced));
        while (
            StubbornSets.Suit(space) && !search.HasEnded && search.Work < MostStates * 4 && search.Levels.Expanded < 100
        )
        {
            search.Advance(mostStates: null);
        }

        witnesses?.UnionWith(space.Witnesses());
        return search.Holds ? true
            : search.Found is null ? null
            : false;
    }
}
