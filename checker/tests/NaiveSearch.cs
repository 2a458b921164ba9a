namespace Manet.Checker.Tests;

/// <summary>Breadth-first search straight over <see cref="Network"/>: slow, and too simple to be wrong.</summary>
internal static class NaiveSearch
{
    /// <summary>How many states were seen, and the length of the shortest violation if there is one.</summary>
    public static (int States, int? Shortest) Run(Protocol protocol, Scenario scenario, Property property)
    {
        var start = new Network(protocol, scenario, property);
        HashSet<object> seen = [start.Snapshot()];
        var frontier = new Queue<(Network Network, int Depth)>([(start, 0)]);
        while (frontier.TryDequeue(out var current))
        {
            if (current.Network.Check() is not null)
            {
                return (seen.Count, current.Depth);
            }

            foreach (
                var (_, next, _) in current.Network.Successors().Where(successor => seen.Add(successor.Next.Snapshot()))
            )
            {
                frontier.Enqueue((next, current.Depth + 1));
            }
        }

        return (seen.Count, null);
    }

    /// <summary>
    /// The fewest events, up to <paramref name="longest"/>, in a run that returns to an earlier state.
    /// </summary>
    public static int? ShortestLasso(Question question, int longest)
    {
        var start = new Network(question.Protocol, question.Scenario, question.Property);
        List<(Network Network, int Depth)> states = [(start, 0)];
        Dictionary<object, int> numbers = new() { [start.Snapshot()] = 0 };
        List<int[]> edges = [];
        while (edges.Count < states.Count && states[edges.Count] is var (network, depth) && depth < longest)
        {
            edges.Add([.. network.Successors().Select(successor => NumberOf(successor.Next, depth + 1))]);
        }

        return Enumerable
            .Range(0, edges.Count)
            .Min(entry => states[entry].Depth + CycleLength(edges, entry, longest - states[entry].Depth));

        int NumberOf(Network network, int depth)
        {
            object snapshot = network.Snapshot();
            if (numbers.TryAdd(snapshot, states.Count))
            {
                states.Add((network, depth));
            }

            return numbers[snapshot];
        }
    }

    private static int? CycleLength(List<int[]> edges, int entry, int longest)
    {
        HashSet<int> ring = [entry];
        for (int length = 1; length <= longest; length++)
        {
            ring = [.. ring.Where(state => state < edges.Count).SelectMany(state => edges[state])];
            if (ring.Contains(entry))
            {
                return length;
            }
        }

        return null;
    }
}
