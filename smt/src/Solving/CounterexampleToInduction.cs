namespace Manet.Smt;

/// <summary>
/// How to show a counterexample to induction: values that meet an obligation's premises and break a goal. They may be
/// unreachable.
/// </summary>
/// <param name="Wishes">What would make the values easy to read, the most wanted first.</param>
/// <param name="Describe">The values in the solver's model, for a reader.</param>
internal sealed record CounterexampleToInduction(IReadOnlyList<Term> Wishes, Func<Solver, IEnumerable<string>> Describe)
{
    /// <summary>Names the rule and the first false clause of an obligation, and gives values that break it.</summary>
    public static IEnumerable<string> Explain(Obligation obligation, ProveOptions options)
    {
        string heading = $"induction fails at '{obligation.Name}'";
        try
        {
            using var solver = new Solver(options.SolverTime, options.CancellationToken);
            solver.Run(obligation.Preamble);
            if (obligation.Goals.FirstOrDefault(goal => solver.TryAssume(!goal.Formula)) is not { } broken)
            {
                return [heading];
            }

            heading += $", clause '{broken.Name}': {broken.Meaning}";
            return obligation.Counterexample is { } example ? [heading, .. example.Show(solver)] : [heading];
        }
        catch (SolverException failure)
        {
            return [$"{heading}; no counterexample can be shown: {failure.Message}"];
        }
    }

    private IEnumerable<string> Show(Solver solver)
    {
        foreach (var wish in Wishes)
        {
            solver.TryAssume(wish);
        }

        solver.IsSatisfiable("(check-sat)");
        return
        [
            "  counterexample to induction (this state may be unreachable):",
            .. Describe(solver).Select(line => "    " + line),
        ];
    }
}
