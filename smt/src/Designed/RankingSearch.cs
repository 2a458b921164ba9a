namespace Manet.Smt.Designed;

/// <summary>
/// Chooses what to prove of a designer's rules. Nothing that it finds is trusted: the obligations are solved afresh.
/// </summary>
internal sealed class RankingSearch(RuleFormulas rules, ProveOptions options) : IDisposable
{
    private readonly Solver solver = new(options.SolverTime, options.CancellationToken);
    private readonly List<Term> windows = [];
    private int fieldsGiven;
    private int definitionsGiven;

    /// <summary>
    /// With exact arithmetic if that gives a proof. Otherwise overflow is assumed away, if fields only creep towards
    /// it: that may give a proof, and if not it gives the more telling counterexample.
    /// </summary>
    public RuleObligations Find()
    {
        var exact = Under(Ranges(isLimited: false));
        if (Holds(exact, isStrict: true) && FirstObstacle(exact.OfMethods()) is null)
        {
            return exact;
        }

        var limited = Under(Ranges(isLimited: true));
        bool leaps = limited
            .OfMethods()
            .Any(method =>
                IsPossible((method with { Goals = [.. method.Goals.Where(FieldRanges.IsAboutLimit)] }).IsBroken)
            );
        return leaps ? exact : limited;
    }

    /// <summary>The first code with no formula that can be reached.</summary>
    public string? FirstObstacle(IEnumerable<RuleObligation> obligations)
    {
        var reached =
            from obligation in obligations
            from obstacle in obligation.Obstacles
            where IsPossible(obligation.Given & obstacle.When)
            select obstacle.What;
        return reached.FirstOrDefault();
    }

    public void Dispose() => solver.Dispose();

    private FieldRanges Ranges(bool isLimited)
    {
        CatchUp();
        return new(rules, isLimited, solver);
    }

    private RuleObligations Under(FieldRanges ranges)
    {
        Ranking? ranking = StatedRanking.Of(rules);
        ranking ??= LexicographicRanking.Find(rules, (tried, isStrict) => Holds(With(tried), isStrict));
        return With(ranking);

        RuleObligations With(Ranking chosen) => new(rules, ranges, chosen, Window);
    }

    private bool Holds(RuleObligations obligations, bool isStrict) =>
        !IsPossible(Term.Any(obligations.OfMethods(isStrict).Select(method => method.IsBroken)));

    private Term Window(int leaf)
    {
        while (windows.Count <= leaf)
        {
            windows.Add(rules.Unknowns.Of(Vocabulary.Int, "window-start"));
        }

        return windows[leaf];
    }

    private bool IsPossible(Term formula)
    {
        CatchUp();
        return solver.Finds(formula);
    }

    /// <summary>Gives the solver the names that have been made since it was last asked.</summary>
    private void CatchUp()
    {
        var fields = rules.Unknowns.Fields;
        var definitions = rules.Translator.Arithmetic.Definitions;
        string[] commands =
        [
            .. fields.Skip(fieldsGiven).Select(field => field.Declaration),
            .. definitions.Skip(definitionsGiven),
            .. fields.Count > fieldsGiven ? rules.Typed.Select(clause => $"(assert {clause.Formula})") : [],
        ];
        solver.Run(string.Join('\n', commands));
        fieldsGiven = fields.Count;
        definitionsGiven = definitions.Count;
    }
}
