using System.Collections.Concurrent;
using Manet.Checker;
using Manet.Protocols;

namespace Manet.Smt.Tests;

internal static class Proofs
{
    // Readings share most of their obligations.
    private static readonly ConcurrentDictionary<string, bool> Answers = [];

    /// <summary>
    /// The default options, except that Z3 is asked each question once in all the tests. Not for a proof that is
    /// cancelled while Z3 runs, whose answers would be kept.
    /// </summary>
    public static ProveOptions Cached { get; } = new() { Answers = [] };

    public static ProveOptions Searching { get; } =
        Cached with
        {
            Search = (protocol, scenario) =>
                ExhaustiveSearch.Check(protocol, scenario, Property.LoopFree, new() { MaxStates = 200_000 }),
        };

    /// <summary>A preset's name, then its settings, with spaces between.</summary>
    public static Protocol Create(string protocol) => Presets.Create(protocol.Split(' ')[0], protocol.Split(' ')[1..]);

    /// <summary>The names of the obligations that are false. The others must be true.</summary>
    public static string Failures(IEnumerable<Obligation> obligations) =>
        string.Join(
            ' ',
            obligations
                .Where(obligation => Answers.GetOrAdd(obligation.Script, IsSatisfiable))
                .Select(obligation => obligation.Name)
        );

    private static bool IsSatisfiable(string script)
    {
        using var solver = new Solver(TimeSpan.FromMinutes(2));
        return solver.IsSatisfiable(script);
    }
}
