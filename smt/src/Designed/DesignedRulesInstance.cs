namespace Manet.Smt.Designed;

/// <summary>A designer's rules, on the table that the engine owns, as an instance of the theorem.</summary>
internal sealed class DesignedRulesInstance : Instance
{
    private readonly TimerValues values;
    private readonly RuleObligations obligations;

    /// <summary>Translates the rules, and finds the ranges of their fields and their ranking.</summary>
    /// <exception cref="UntranslatableException">Code that the table may run has no formula.</exception>
    /// <exception cref="SolverException">Z3 failed.</exception>
    public DesignedRulesInstance(RoutingRules rules, TimerValues values, ProveOptions options)
        : base(values.HasWaits ? values : null)
    {
        this.values = values;
        var formulas = new RuleFormulas(rules);
        using var search = new RankingSearch(formulas, options);
        obligations = search.Find();
        RuleObligation[] all = [.. obligations.OfTypes(), .. obligations.OfMethods()];
        if (search.FirstObstacle(all) is { } obstacle)
        {
            throw new UntranslatableException(obstacle);
        }

        LocalObligations = [.. all.Select(obligation => obligation.Over(formulas))];
    }

    public override string Order => obligations.Ranking.Text;

    public override IEnumerable<string> Inequalities => values.Lines;

    protected override IEnumerable<Obligation> LocalObligations { get; }

    protected override IEnumerable<string> OwnAssumptions => obligations.Assumptions;
}
