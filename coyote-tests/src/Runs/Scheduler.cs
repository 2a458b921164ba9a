using Microsoft.Coyote.Runtime;

namespace Manet.Coyote;

/// <summary>
/// Picks the node that steps next in one run, by choices that Coyote controls. Coyote's own schedulers pick among
/// threads, and it starts one for each turn of an actor, which costs many times what the turn does.
/// </summary>
internal sealed class Scheduler
{
    private const int MostPriorityChanges = 5;
    private const int MostDelays = 10;
    private const int MeanTurnsInARow = 4;

    private readonly ICoyoteRuntime runtime;
    private readonly ExploreStrategy strategy;
    private readonly int expectedEvents;
    private readonly int demotions;

    // The nodes that have work, in the order in which they got it.
    private readonly List<NodeId> ready = [];
    private readonly bool[] isReady;

    // The lowest goes first. A node that is demoted takes a rank above all that were drawn.
    private readonly int[] ranks;
    private int highestRank = 1 << 20;
    private NodeId last = NodeId.None;

    /// <param name="runtime">Makes every choice.</param>
    /// <param name="strategy">Any but the portfolio.</param>
    /// <param name="nodes">How many there are.</param>
    /// <param name="expectedEvents">Over how many events its delays or changes of priority are spread.</param>
    public Scheduler(ICoyoteRuntime runtime, ExploreStrategy strategy, int nodes, int expectedEvents)
    {
        this.runtime = runtime;
        this.strategy = strategy;
        this.expectedEvents = expectedEvents;
        isReady = new bool[nodes];
        bool hasPriorities = strategy == ExploreStrategy.Prioritization;
        ranks = hasPriorities ? [.. isReady.Select(_ => runtime.RandomInteger(highestRank))] : [];
        demotions = 1 + runtime.RandomInteger(hasPriorities ? MostPriorityChanges : MostDelays);
    }

    public bool IsIdle => ready.Count == 0;

    public void SetReady(NodeId node, bool hasWork)
    {
        if (hasWork && !isReady[node.Index])
        {
            ready.Add(node);
        }
        else if (!hasWork && isReady[node.Index])
        {
            ready.Remove(node);
        }

        isReady[node.Index] = hasWork;
    }

    /// <summary>A node that has work. If <paramref name="isFair"/>, each has an equal chance.</summary>
    public NodeId Next(bool isFair)
    {
        last = strategy switch
        {
            _ when ready.Count == 1 => ready[0],
            ExploreStrategy.Probabilistic when !isFair && KeepsTurn() => last,
            ExploreStrategy.Prioritization when !isFair => HighestPriority(),
            ExploreStrategy.DelayBounding when !isFair => LongestWaiting(),
            _ => ready[runtime.RandomInteger(ready.Count)],
        };
        return last;
    }

    private bool KeepsTurn() => !last.IsNone && isReady[last.Index] && runtime.RandomInteger(MeanTurnsInARow) > 0;

    // Even in a short run, most turns follow the order.
    private bool Demotes() => runtime.RandomInteger(Math.Max(expectedEvents, 3 * demotions)) < demotions;

    private NodeId HighestPriority()
    {
        if (Demotes())
        {
            ranks[First().Index] = ++highestRank;
        }

        return First();

        NodeId First() => ready.MinBy(node => ranks[node.Index]);
    }

    private NodeId LongestWaiting()
    {
        while (Demotes())
        {
            ready.Add(ready[0]);
            ready.RemoveAt(0);
        }

        return ready[0];
    }
}
