namespace Manet.Smt;

/// <summary>What came of one obligation.</summary>
/// <param name="Obligation">What was to be proved.</param>
/// <param name="IsRefuted">Whether it is false.</param>
/// <param name="Trouble">Why it is neither proved nor refuted, if it is not.</param>
internal sealed record Attempt(Obligation Obligation, bool IsRefuted, string? Trouble)
{
    public bool IsProved => !IsRefuted && Trouble is null;

    public static Attempt Of(Obligation obligation, ProveOptions options) =>
        options.Answers?.GetOrAdd(obligation.Preamble + obligation.Denial, _ => Solve(obligation, options))
        ?? Solve(obligation, options);

    /// <summary>Adds to a verdict how many obligations there were, and the names of those that Z3 proved.</summary>
    public static Verdict Tally(Verdict verdict, int obligations, IReadOnlyCollection<string> proved)
    {
        string line = $"Z3 {Z3Library.Version} proved: {string.Join(", ", proved.DefaultIfEmpty("nothing"))}";
        return verdict.With("obligations", obligations).With("obligations_proved", proved.Count) with
        {
            Details = verdict.Details.Add(line),
        };
    }

    private static Attempt Solve(Obligation obligation, ProveOptions options)
    {
        try
        {
            using var solver = new Solver(options.SolverTime, options.CancellationToken);
            solver.Run(obligation.Preamble);
            if (solver.IsSatisfiable($"(push){obligation.Denial}"))
            {
                return new(obligation, IsRefuted: true, null);
            }

            bool isVacuous = !solver.IsSatisfiable($"(pop){obligation.Example}");
            return new(
                obligation,
                IsRefuted: false,
                isVacuous ? "its premises cannot be met, so it says nothing" : null
            );
        }
        catch (SolverException failure)
        {
            return new(obligation, IsRefuted: false, failure.Message);
        }
    }
}
