namespace Manet.Model;

/// <summary>
/// The ways to give each link one of <see cref="Scenario.Costs"/>, the same in both directions. Stated costs stay. If
/// links may change, those that may appear get a cost too.
/// </summary>
internal sealed class CostAssignments
{
    private const int MostLinks = 10_000;

    private readonly Scenario scenario;
    private readonly double[] choices;
    private readonly (NodeId One, NodeId Another)[] links = [];

    /// <exception cref="InputException">Costs are to vary, and none can.</exception>
    public CostAssignments(Protocol protocol, Scenario scenario)
    {
        this.scenario = scenario with { Costs = default };
        choices = protocol.UsesCosts ? [.. scenario.Costs.Distinct()] : [];
        if (choices.Length == 0)
        {
            return;
        }

        var topology = scenario.Topology;
        links =
        [
            .. PossibleLinks(scenario)
                .Where(pair =>
                    !topology.Costs.IsStated(pair.One, pair.Another) && !topology.Costs.IsStated(pair.Another, pair.One)
                )
                .Take(MostLinks + 1),
        ];
        if (links.Length > MostLinks)
        {
            throw new InputException($"costs can be varied on at most {MostLinks:N0} links, present or possible");
        }

        if (links.Length == 0 && topology.Links.Any())
        {
            throw new InputException("every link's cost is stated, so there is none to vary; leave out --costs");
        }
    }

    public bool Vary => links.Length > 0;

    public double Count => Math.Pow(choices.Length, links.Length);

    /// <summary>Each assignment, starting with the first choice on every link.</summary>
    public IEnumerable<Scenario> All
    {
        get
        {
            for (int index = 0; index < Count; index++)
            {
                int digits = index;
                yield return Draw(count =>
                {
                    digits = Math.DivRem(digits, count, out int digit);
                    return digit;
                });
            }
        }
    }

    /// <summary>The scenario with the costs that <paramref name="pick"/> gives: a number below its argument.</summary>
    public Scenario Draw(Func<int, int> pick) =>
        scenario with
        {
            Topology = links.Aggregate(scenario.Topology, (topology, link) =>
                topology.WithCost(link.One, link.Another, choices[pick(choices.Length)])
            ),
        };

    public override string ToString() =>
        $"the costs {string.Join(", ", choices.Select(LinkCosts.Text))} to {links.Length} "
        + $"link{(links.Length == 1 ? "" : "s")}, the same both ways";

    /// <summary>The links that are there at the start or may appear, each once.</summary>
    private static IEnumerable<(NodeId One, NodeId Another)> PossibleLinks(Scenario scenario)
    {
        var topology = scenario.Topology;
        var present = topology.Links.Select(link => (link.From, link.To));
        if (scenario.Bounds.Changes == 0 || scenario.BreaksOnly)
        {
            return present;
        }

        if (scenario.ChangingLinks.IsEmpty)
        {
            return from one in topology.Names.Ids
                from another in topology.Names.Ids
                where one.Index < another.Index
                select (one, another);
        }

        var absent = scenario.ChangingLinks.Where(link => !topology.AreLinked(link.One, link.Another));
        return present.Concat(absent.DistinctBy(link => NodeSet.Create([link.One, link.Another])));
    }
}
