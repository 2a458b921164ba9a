namespace Manet.Checker;

/// <summary>Runs a search, timed or not, from each way in which a scenario can start.</summary>
internal static class EveryStart
{
    public static Verdict Search(
        Protocol protocol,
        Scenario scenario,
        Property property,
        Func<Scenario, Verdict> search
    )
    {
        try
        {
            return new StartOutcomes(protocol, scenario).Search(property, start => search(start).On(scenario.Topology));
        }
        catch (LimitReachedException limit)
        {
            return Verdict
                .Undecided(property, $"{limit.Message} while the network converged")
                .On(scenario.Topology)
                .With("states", 0)
                .With("depth", 0);
        }
    }
}
