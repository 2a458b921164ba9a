namespace Manet.Checker;

/// <summary>
/// The search with dead messages and stubborn sets, in rounds. Each round approximates from the moves that those before
/// it made, and the first to make no other move has covered every run. The runs of each plan of link changes are a part
/// of their own, and a round searches only the parts that are not yet covered. It ends with no answer at a cycle or a
/// flood, in which it might ignore other events for ever.
/// </summary>
internal sealed class StubbornSearch : ReducedSearch
{
    // A part may have no end, and must not hide a violation in another. So at some size it is put off to the next
    // round, which allows this many times as much.
    private const int FirstShareOfAPart = 1 << 20;
    private const int GrowthOfShare = 16;

    private readonly StateSpace space;
    private readonly Limits limits;

    // The moves that this round expects, and the others that it has made.
    private readonly HashSet<Move> expected = [];
    private readonly HashSet<Move> unexpected = [];

    // The parts that this round has yet to search, the present one first, and those that the next must search again.
    private readonly Queue<Choice[]?> parts;
    private readonly List<Choice[]?> uncovered = [];
    private Reachability reachability;
    private LevelSearch levels;
    private long statesAtLastLook;
    private long statesOfEndedSearches;
    private long statesOfCoveredParts;
    private long statesOfUncoveredParts;
    private long shareOfAPart;
    private bool hasPutOff;
    private int depthOfCoveredParts;

    private StubbornSearch(StateSpace space, Limits limits)
    {
        this.space = space;
        this.limits = limits;
        var plans = space.Plans(space.GlobalOf(space.First()));
        parts = new(plans.Select(Choice[]? (plan) => [plan]).DefaultIfEmpty(null));
        shareOfAPart = Math.Clamp((limits.Options.MaxStates ?? long.MaxValue) / parts.Count, 1, FirstShareOfAPart);
        reachability = new(space, expected);
        levels = NewSearch();
    }

    /// <summary>The search of the present part.</summary>
    public override LevelSearch Levels => levels;

    /// <summary>The states of the parts that are covered, and of the present one.</summary>
    public override long States => statesOfCoveredParts + Levels.States;

    public override int Depth => Math.Max(depthOfCoveredParts, Levels.Covered);

    /// <summary>The states of all its rounds.</summary>
    public override long Work => statesOfEndedSearches + Levels.States;

    /// <summary>Null if stubborn sets do not suit the space.</summary>
    public static StubbornSearch? For(StateSpace space, Limits limits) =>
        StubbornSets.Suit(space) ? new(space.ForReduction(), limits) : null;

    public override void Advance(long? mostStates)
    {
        if (Levels.Advance(mostStates, statesOfCoveredParts + statesOfUncoveredParts) is { } violating)
        {
            Found = ConfirmedWayTo(violating);
            HasEnded = Found is not null;
            Levels.Judges = false;
        }
        else if (Levels.IsExhausted)
        {
            EndPart();
        }
        else if (Array.Exists(space.Channels, channel => channel.HasFlooded))
        {
            HasEnded = true;
            FindsCycle();
        }
        else if (Levels.States > shareOfAPart && parts.Count + uncovered.Count > 1)
        {
            hasPutOff = true;
            EndPart();
        }
        else if (Levels.States >= 4 * statesAtLastLook)
        {
            HasEnded = FindsCycle();
        }
    }

    private void EndPart()
    {
        var part = parts.Dequeue();
        var news = space.Made.Where(move => !move.IsIdle && !expected.Contains(move)).ToList();
        if (news.Count > 0 || !Levels.IsExhausted)
        {
            unexpected.UnionWith(news);
            uncovered.Add(part);
            statesOfUncoveredParts += Levels.States;
        }
        else if (FindsCycle() || !Levels.Judges)
        {
            HasEnded = true;
            return;
        }
        else if (parts.Count + uncovered.Count == 0)
        {
            HasEnded = true;
            Holds = true;
            return;
        }
        else
        {
            statesOfCoveredParts = States;
            depthOfCoveredParts = Depth;
            space.KeepMade();
        }

        if (parts.Count == 0)
        {
            StartRound();
        }

        statesOfEndedSearches = Work;
        Levels.Dispose();
        levels = NewSearch();
    }

    private void StartRound()
    {
        expected.UnionWith(unexpected);
        unexpected.Clear();
        reachability = new(space, expected);
        uncovered.ForEach(parts.Enqueue);
        uncovered.Clear();
        statesOfUncoveredParts = 0;
        shareOfAPart *= hasPutOff ? GrowthOfShare : 1;
        hasPutOff = false;
    }

    private LevelSearch NewSearch()
    {
        space.ForgetMade();
        var approximation = reachability;
        var part = parts.Peek();
        return new(space, limits, () => new ReducingExpander(space, approximation, part));
    }

    private bool FindsCycle()
    {
        statesAtLastLook = Levels.States;
        if (Recurrence.Mark(space) && new CycleSearch(Levels, limits) is { HasCycle: true } cycles)
        {
            Found = space.Property.When == Moment.Eventually ? Confirmed(cycles.Lasso) : null;
            return true;
        }

        return false;
    }
}
