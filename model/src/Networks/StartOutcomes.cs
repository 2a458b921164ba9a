namespace Manet.Model;

/// <summary>A node's start may leave broadcasts to chance, so one scenario can have several first states.</summary>
internal sealed class StartOutcomes
{
    private const int MostChancesSearched = 12;

    private readonly Scenario scenario;

    // One for each broadcast by chance: its node, and its bit in that node's mask.
    private readonly List<(NodeId Node, int Bit)> chances = [];

    public StartOutcomes(Protocol protocol, Scenario scenario)
    {
        this.scenario = scenario with { WithheldAtStart = default };
        var network = new Network(protocol, this.scenario with { Start = StartState.Cold }, Property.Terminates);
        foreach (var (node, count) in network.ChancesAtStart)
        {
            chances.AddRange(Enumerable.Range(0, count).Select(bit => (node, bit)));
        }
    }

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
        List<Verdict> verdicts = [];
        for (int outcome = 0; outcome < 1 << Math.Min(chances.Count, MostChancesSearched); outcome++)
        {
            var verdict = search(Draw(chance => chance < MostChancesSearched && ((outcome >> chance) & 1) != 0));
            if (chances.Count == 0 || !verdict.FoundNothing)
            {
                return verdict;
            }

            verdicts.Add(verdict);
        }

        var whole =
            chances.Count > MostChancesSearched
                ? Verdict.Undecided(
                    property,
                    $"the nodes' starts leave {chances.Count} broadcasts to chance, and only the outcomes of "
                        + $"{MostChancesSearched} are searched; use explore"
                )
                : Verdict.Good(
                    Outcome.Holds,
                    property,
                    $"for each of the {verdicts.Count} outcomes of chance at the start; with nothing withheld, "
                        + $"{verdicts[0].Scope}",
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
