namespace Manet.Checker;

/// <summary>
/// Looks for cycles among the states that a search has expanded, along the moves that <see cref="Recurrence"/> has
/// marked. Edges are worked out again when needed, so a search stores none.
/// </summary>
internal sealed class CycleSearch
{
    private const int BytesForAState = 24;
    private const int MostLaps = 8;

    private readonly LevelSearch search;
    private readonly Limits limits;
    private readonly StateStore store;
    private readonly Expander expander;
    private readonly int[] state;

    // The expanded states are numbered through, shard after shard.
    private readonly int[] shardStarts = new int[StateStore.Shards + 1];
    private readonly int[] components;

    // Where the shortest lassos enter their cycles.
    private readonly List<int> entries;
    private readonly int entryDepth;

    public CycleSearch(LevelSearch search, Limits limits)
    {
        this.search = search;
        this.limits = limits;
        store = search.Store;
        expander = search.NewExpander();
        state = new int[search.Store.Width];
        limits.ThrowIfFull(store.CountBefore(search.Expanded) * BytesForAState);
        for (int shard = 0; shard < StateStore.Shards; shard++)
        {
            shardStarts[shard + 1] = checked(shardStarts[shard] + store.Start(search.Expanded, shard));
        }

        components = Components.Of(shardStarts[^1], AddSuccessors);
        (entries, entryDepth) = FindEntries();
    }

    public bool HasCycle => entries.Count > 0;

    /// <summary>
    /// The shortest run that ends by returning to an earlier state. Null if the real network does not follow a reduced
    /// search round its cycle.
    /// </summary>
    public Counterexample? Lasso()
    {
        using var targets = SetOf(entries);
        var walker = search.WalkTo(targets, entryDepth);
        var rings = RingsAround(VertexOf(walker.State), entryDepth, int.MaxValue)!;
        List<List<int>> lap = [rings[0]];
        for (int ring = rings.Count - 1; ring > 0; ring--)
        {
            lap.Insert(0, rings[ring].FindAll(vertex => LeadsInto(vertex, lap[0])));
        }

        // The dead messages of a reduced search may need a few laps to fall into step, or may pile up for ever.
        Dictionary<object, int> lapStarts = [];
        for (
            walker.Drain();
            lapStarts.Count < MostLaps && lapStarts.TryAdd(walker.Network.Snapshot(), walker.Events.Count);
            walker.Drain()
        )
        {
            foreach (var ring in lap)
            {
                using var next = SetOf(ring);
                walker.StepInto(next);
            }
        }

        return lapStarts.TryGetValue(walker.Network.Snapshot(), out int start) ? new(walker.Events, start) : null;
    }

    private (List<int> Entries, int Depth) FindEntries()
    {
        var found = new List<int>();
        var foundAt = 0;
        var shortest = int.MaxValue;
        for (int depth = 0; depth < search.Expanded && depth + 1 < shortest; depth++)
        {
            foreach (int vertex in VerticesAt(depth))
            {
                // All the entries of one depth that tie are kept, so that the order of the states plays no part.
                if (
                    RingsAround(vertex, depth, longest: shortest - depth - (depth == foundAt ? 0 : 1)) is
                    { Count: var length }
                )
                {
                    found = depth + length < shortest ? [] : found;
                    found.Add(vertex);
                    foundAt = depth;
                    shortest = depth + length;
                }
            }
        }

        return (found, foundAt);
    }

    private IEnumerable<int> VerticesAt(int depth) =>
        store.Ranges(depth).SelectMany(range => Enumerable.Range(shardStarts[range.Shard] + range.First, range.Count));

    private int ShardOf(int vertex)
    {
        int shard = 0;
        while (shardStarts[shard + 1] <= vertex)
        {
            shard++;
        }

        return shard;
    }

    private bool LiesBefore(int vertex, int depth) =>
        ShardOf(vertex) is var shard && vertex - shardStarts[shard] < store.Start(depth, shard);

    private Span<int> Read(int vertex)
    {
        int shard = ShardOf(vertex);
        return store.Read(new(shard, vertex - shardStarts[shard], 1), state);
    }

    private int VertexOf(ReadOnlySpan<int> fields)
    {
        var (shard, index) = store.Find(fields);
        return index >= 0 && shardStarts[shard] + index < shardStarts[shard + 1] ? shardStarts[shard] + index : -1;
    }

    private void AddSuccessors(int vertex, List<int> successors)
    {
        limits.ThrowIfLate();
        limits.Report(search.Expanded);
        foreach (ref readonly var choice in expander.Choices(Read(vertex)))
        {
            if (choice.Move is { MayRecur: true } && VertexOf(expander.After(state, choice)) is var next and >= 0)
            {
                successors.Add(next);
            }
        }
    }

    /// <summary>
    /// The states that lie 0, 1, 2 and more events along from an entry, until one event more leads back to it, on
    /// cycles with no state nearer the start than the entry is. Null if no such cycle is short enough.
    /// </summary>
    private List<List<int>>? RingsAround(int entry, int depth, int longest)
    {
        List<List<int>> rings =
        [
            [entry],
        ];
        List<int> successors = [];
        HashSet<int>? seen = null;
        while (rings.Count <= longest && rings[^1].Count > 0)
        {
            successors.Clear();
            rings[^1].ForEach(vertex => AddSuccessors(vertex, successors));
            if (successors.Contains(entry))
            {
                return rings;
            }

            rings.Add(
                successors.FindAll(next =>
                    components[next] == components[entry] && !LiesBefore(next, depth) && (seen ??= []).Add(next)
                )
            );
        }

        return null;
    }

    private bool LeadsInto(int vertex, List<int> targets)
    {
        List<int> successors = [];
        AddSuccessors(vertex, successors);
        return successors.Exists(targets.Contains);
    }

    private StateSet SetOf(List<int> vertices)
    {
        var set = new StateSet(store.Width);
        vertices.ForEach(vertex => set.Add(Read(vertex)));
        return set;
    }
}
