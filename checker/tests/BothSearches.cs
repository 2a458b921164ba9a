using System.Globalization;

namespace Manet.Checker.Tests;

/// <summary>Makes a reduced search of a space, or gives null if it does not suit.</summary>
internal delegate ReducedSearch? Reduction(StateSpace space, Limits limits);

/// <summary>
/// Puts one question to the full search and to a reduced search alone, by default the one with stubborn sets.
/// </summary>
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
    public static (string Property, bool? Holds) Compare(Question question, Reduction? reduction = null)
    {
        var verdict = question.Check(Unreduced);
        HashSet<string> seen = [];
        bool? full = Decided(verdict);
        bool? reduced = full is null ? null : Reduced(question, reduction, seen);
        Assert.True(reduced is null || reduced == full, $"{question}");
        Assert.True(reduced != true || seen.SetEquals(verdict.Seen), $"{question} saw {string.Join(", ", seen)}");
        return (question.Property.Name, reduced);
    }

    public static bool? Decided(Verdict verdict) =>
        verdict.Figures.Any(figure => figure.Key == "state_limit") ? null : verdict.Outcome != Outcome.Violated;

    /// <summary>
    /// Whether the property holds by a reduced search alone; null if that leaves the question to the full one.
    /// </summary>
    public static bool? Reduced(Question question, Reduction? reduction = null, HashSet<string>? witnesses = null)
    {
        var space = new StateSpace(question.Protocol, question.Scenario, question.Property);
        using var search = (reduction ?? StubbornSearch.For)(space, new(Unreduced));
        if (search is null)
        {
            return null;
        }

        while (!search.HasEnded && search.Work < MostStates * 4 && search.Levels.Expanded < 100)
        {
            search.Advance(mostStates: null);
        }

        witnesses?.UnionWith(search.Levels.Space.Witnesses());
        return search.Holds ? true
            : search.Found is null ? null
            : false;
    }

    /// <summary>
    /// Asserts that the reduced search shows a property all that the full one does, and tells if both ended.
    /// </summary>
    public static bool ReachesAll(
        Question question,
        Moment when,
        Reads reads,
        int mostStates,
        Reduction? reduction = null
    )
    {
        HashSet<object> all = [];
        HashSet<object> reduced = [];
        if (
            Decided(Recording(all).Check(Unreduced with { MaxStates = mostStates })) is null
            || Reduced(Recording(reduced), reduction) != true
        )
        {
            return false;
        }

        Assert.True(reduced.IsSupersetOf(all), $"{question}");
        return true;

        Question Recording(HashSet<object> states) =>
            question with
            {
                Property = new("recording", "", when, reads, network =>
                {
                    states.Add(Seen(network, reads));
                    return null;
                }),
            };
    }

    /// <summary>Asserts that one thread and three give the same output, and gives the verdict.</summary>
    public static Verdict OnAnyThreads(Question question, CheckOptions options)
    {
        var one = question.Check(options with { Threads = 1 });
        var many = question.Check(options with { Threads = 3, FewestBatchesForAThread = 2 });

        Assert.Equal(
            (one.ToString(), one.Figures, one.Witnesses, one.Trace?.Events),
            (many.ToString(), many.Figures, many.Witnesses, many.Trace?.Events)
        );
        return one;
    }

    private static object Seen(NetworkView network, Reads reads) =>
        (
            (ValueList<object>)[.. network.Nodes.Select(network.StateOf)],
            reads.HasFlag(Reads.Links) ? network.Links.Hearers : default,
            reads.HasFlag(Reads.Answers) ? (network.History, network.WasDisturbed) : default
        );
}
