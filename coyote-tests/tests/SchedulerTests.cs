using Microsoft.Coyote;
using Microsoft.Coyote.Runtime;

namespace Manet.Coyote.Tests;

public class SchedulerTests
{
    private const int Nodes = 4;
    private const int Turns = 400;

    [Theory]
    [InlineData(ExploreStrategy.Random, 260, 340)]
    [InlineData(ExploreStrategy.Probabilistic, 45, 105)]
    [InlineData(ExploreStrategy.Prioritization, 0, 15)]
    [InlineData(ExploreStrategy.DelayBounding, 0, 25)]
    public void Each_strategy_changes_node_at_its_own_rate(ExploreStrategy strategy, int least, int most) =>
        Assert.InRange(Switches(TurnsOf(strategy, seed: 1)), least, most);

    [Theory]
    [InlineData(ExploreStrategy.Prioritization)]
    [InlineData(ExploreStrategy.DelayBounding)]
    public void No_node_is_kept_waiting_for_ever(ExploreStrategy strategy)
    {
        Assert.Contains(Enumerable.Range(1, 10), seed => TurnsOf(strategy, seed).Distinct().Count() == Nodes);
        Assert.InRange(Switches(TurnsOf(strategy, seed: 1, isFair: true)), 260, 340);
    }

    [Theory]
    [InlineData(ExploreStrategy.Prioritization, Nodes)]
    [InlineData(ExploreStrategy.DelayBounding, 1)]
    public void Priorities_are_drawn_but_the_order_of_waiting_is_not(ExploreStrategy strategy, int firstNodes) =>
        Assert.Equal(firstNodes, Enumerable.Range(1, 16).Select(seed => TurnsOf(strategy, seed)[0]).Distinct().Count());

    private static int Switches(NodeId[] turns) => turns.Zip(turns.Skip(1)).Count(pair => pair.First != pair.Second);

    private static NodeId[] TurnsOf(ExploreStrategy strategy, int seed, bool isFair = false)
    {
        var configuration = Configuration.Create().WithTelemetryEnabled(false).WithRandomGeneratorSeed((uint)seed);
        using ICoyoteRuntime runtime = Microsoft.Coyote.Actors.RuntimeFactory.Create(configuration);
        var scheduler = new Scheduler(runtime, strategy, Nodes, expectedEvents: Turns);
        for (int node = 0; node < Nodes; node++)
        {
            scheduler.SetReady(new NodeId(node), hasWork: true);
        }

        return [.. Enumerable.Range(0, Turns).Select(_ => scheduler.Next(isFair))];
    }
}
