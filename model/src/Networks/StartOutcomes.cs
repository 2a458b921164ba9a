namespace Manet.Model;

/// <summary>
/// One scenario can have several first states: its links' costs may vary, and a node's start may leave broadcasts to
/// chance.
/// </summary>
internal sealed class StartOutcomes
{
    private const int MostChancesSearched = 12;
    private const int MostAssignmentsSearched = 4096;

    private readonly Protocol protocol;
    private readonly Scenario scenario;
    private readonly CostAssignments costs;

    // One for each broadcast by chance: its node, and its bit in that node's mask.
    private readonly List<(NodeId Node, int Bit)> chances = [];

    public StartOutcomes(Protocol protocol, Scenario scenario)
    {
        this.protocol = protocol;
        this.scenario = scenario with { WithheldAtStart = default, Costs = default };
        costs = new(protocol, scenario);
        var network = new Network(protocol, this.scenario with { Start = StartState.Cold }, Property.Terminates);
        foreach (var (node, count) in network.ChancesAtStart)
        {
            chances.AddRange(Enumerable.Range(0, count).Select(bit => (node, bit)));
        }
    }

    /// <summary>
    /// The scenario with the costs that <paramref name="pick"/> draws, and then a draw for each chance.
    /// </summary>
    public Scenario Draw(Func<int, bool> isWithheld, Func<int, int> pick) =>
        (costs.Vary ? new StartOutcomes(protocol, costs.Draw(pick)) : this).Draw(isWithheld);

    /// <summary>The scenario with the outcome that a draw for each chance gives.</summary>
    public Scenario Draw(Func<int, bool> isWithheld)
    {
        NodeMap<int> withheld = default;
        foreach (var (index, (node, bit)) in chances.Index())
        {
            withheld = isWithheld(index) ? withheld.Set(node, withheld[node] | (1 << bit)) : withheld;
        }

        return scenario with
        {
            WithheldAtStart = withheld,
        };
    }

    /// <summary>Runs an exhaustive search from each first state, and gives the verdict on them all.</summary>
    public Verdict Search(Property property, Func<Scenario, Verdict> search)
    {
        if (costs.Vary)
        {
            return OnAll(
                property,
                costs
                    .All.Take(MostAssignmentsSearched)
                    .Select(start => new StartOutcomes(protocol, start).Search(property, search)),
                $"assignments of {costs}; with the first everywhere",
                costs.Count > MostAssignmentsSearched
                    ? $"only {MostAssignmentsSearched} of the assignments of {costs}, are searched; use explore"
                    : null
            );
        }

        var verdict = SearchChances(property, search);
        return protocol.UsesCosts && verdict.Outcome == Outcome.Holds && scenario.Topology.Costs.Stated.IsEmpty
            ? verdict with
            {
                Details = verdict.Details.Add("every link costs 1; --costs 1,2 tries other costs"),
            }
            : verdict;
    }

    private Verdict SearchChances(Property property, Func<Scenario, Verdict> search)
    {
        if (chances.Count == 0)
        {
            return search(scenario);
        }

        int searched = Math.Min(chances.Count, MostChancesSearched);
        var searches =
            from outcome in Enumerable.Range(0, 1 << searched)
            select search(Draw(chance => chance < searched && ((outcome >> chance) & 1) != 0));
        string? gap =
            searched < chances.Count
                ? $"the nodes' starts leave {chances.Count} broadcasts to chance, and only the outcomes of "
                    + $"{searched} are searched; use explore"
                : null;
        return OnAll(property, searches, "outcomes of chance at the start; with nothing withheld", gap);
    }

    /// <summary>The first verdict that found something, or else one for all. A gap says what was left out.</summary>
    private Verdict OnAll(Property property, IEnumerable<Verdict> searches, string starts, string? gap)
    {
        List<Verdict> verdicts = [];
        foreach (var verdict in searches)
        {
            if (!verdict.FoundNothing)
            {
                return verdict;
            }

            verdicts.Add(verdict);
        }

        var whole = gap is not null
            ? Verdict.Undecided(property, gap)
            : Verdict.Good(
                Outcome.Holds,
                property,
                $"for each of the {verdicts.Count} {starts}, {verdicts[0].Scope}",
                verdicts.SelectMany(verdict => verdict.Seen)
            );
        return verdicts
            .SelectMany(verdict => verdict.Figures)
            .GroupBy(figure => figure.Key, figure => figure.Value)
            .Aggregate(whole.On(scenario.Topology), (verdict, figure) =>
                verdict.With(figure.Key, figure.Key == "states" ? figure.Sum() : figure.Max())
            );
    }
}
