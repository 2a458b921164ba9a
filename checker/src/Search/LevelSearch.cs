namespace Manet.Checker;

/// <summary>
/// Breadth-first search, a whole level at a time. The set of states at each depth is the same on any number of threads,
/// and everything that is reported is worked out from those sets alone.
/// </summary>
internal sealed class LevelSearch : IDisposable
{
    private const int BatchesBetweenLooks = 16;

    private readonly Limits limits;
    private readonly Worker?[] workers;
    private readonly StateSet violating;

    public LevelSearch(StateSpace space, Limits limits, Func<Expander> newExpander)
    {
        Space = space;
        this.limits = limits;
        NewExpander = newExpander;
        Store = new(space.Width);
        workers = new Worker[limits.Options.Threads];
        violating = new(space.Width);
        limits.Watch(Store);
        int[] first = space.First();
        Store.Add(Store.ShardOf(first), first);
        Store.CloseLevel();
    }

    public StateSpace Space { get; }

    public StateStore Store { get; }

    public Func<Expander> NewExpander { get; }

    /// <summary>
    /// Whether states are checked. A search that is known to rest on a wrong approximation goes on without, to mend it.
    /// </summary>
    public bool Judges { get; set; } = true;

    /// <summary>How many levels have been found good and have all their successors stored.</summary>
    public int Expanded => Store.Levels - 1;

    /// <summary>The depth up to which every state is known to be good.</summary>
    public int Covered { get; private set; }

    /// <summary>The states of the complete levels.</summary>
    public long States => Store.CountBefore(Store.Levels);

    public bool IsExhausted => States == Store.CountBefore(Expanded);

    /// <summary>
    /// Checks the deepest level and stores the next. If that level has violations it gives them, and the next is left
    /// incomplete. The states elsewhere, in other parts of the same search, count towards the limit.
    /// </summary>
    /// <exception cref="LimitReachedException">A limit came first. The search cannot go on.</exception>
    public StateSet? Advance(long? mostStates, long statesElsewhere = 0)
    {
        bool isFull = false;
        violating.Clear();
        Sweep(Expanded, (worker, range) =>
        {
            if (worker.Batches % BatchesBetweenLooks == 0)
            {
                limits.ThrowIfFull();
                if (statesElsewhere + Store.Count > mostStates)
                {
                    isFull = true;
                }
            }

            // The rest of the level is judged even after a violation or the last state, so that no thread's luck shows.
            limits.ThrowIfLate();
            var states = worker.Read(range);
            worker.Judge(Judges ? states : [], violating);
            worker.Expand(isFull || violating.Count > 0 ? [] : states);
        });
        if (violating.Count > 0)
        {
            return violating;
        }

        Covered = Expanded;
        Array.ForEach(workers, worker => worker?.Successors.Flush());
        if (statesElsewhere + Store.Count > mostStates)
        {
            throw new LimitReachedException($"the limit of {mostStates:N0} states was reached") { IsOfStates = true };
        }

        Store.CloseLevel();
        return null;
    }

    /// <summary>
    /// Walks the first of the shortest ways to any of some states at one depth. No state keeps a parent: the states
    /// that lead there are marked backwards, a level at a time.
    /// </summary>
    public Walker WalkTo(StateSet targets, int depth)
    {
        var marked = new List<StateSet> { targets };
        try
        {
            for (int level = depth - 1; level > 0; level--)
            {
                var later = marked[^1];
                var earlier = new StateSet(Space.Width);
                marked.Add(earlier);
                Sweep(level, (worker, range) =>
                {
                    limits.ThrowIfCancelled();
                    worker.FindPredecessors(worker.Read(range), later, earlier);
                });
            }

            var walker = NewExpander().NewWalker();
            for (int left = depth - 1; left >= 0; left--)
            {
                walker.StepInto(marked[left]);
            }

            return walker;
        }
        finally
        {
            marked[1..].ForEach(set => set.Dispose());
        }
    }

    public void Dispose()
    {
        limits.Release(Store);
        Store.Dispose();
        violating.Dispose();
    }

    private void Sweep(int level, Action<Worker, StateRange> visit)
    {
        var ranges = Store.Ranges(level);
        int workerCount = Math.Clamp(ranges.Count / limits.Options.FewestBatchesForAThread, 1, workers.Length);

        // Consecutive jobs are far apart, so that threads read different shards.
        int stride = (ranges.Count + workerCount - 1) / workerCount;
        WorkerPool.Run(workerCount, stride * workerCount, (workerId, job) =>
        {
            if ((job % workerCount * stride) + (job / workerCount) is var index && index < ranges.Count)
            {
                visit(workers[workerId] ??= new(Space, Store, NewExpander()), ranges[index]);
            }

            limits.Report(level);
        });
    }
}
