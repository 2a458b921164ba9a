namespace Manet.Checker;

// What a search has been seen to do. Read it only while no thread is searching.
internal sealed partial class StateSpace
{
    private readonly List<Move> made = [];
    private readonly HashSet<string> seenInJudging = [];

    // The same, of the parts of the search that are over.
    private readonly HashSet<Move> madeEarlier = [];
    private readonly HashSet<string> seenEarlier = [];

    /// <summary>The moves that the search has made in its present part.</summary>
    public IReadOnlyList<Move> Made => made;

    /// <summary>The moves that it has made in all its parts.</summary>
    public IEnumerable<Move> AllMade => made.Where(move => !madeEarlier.Contains(move)).Concat(madeEarlier);

    /// <summary>The interesting things that have happened.</summary>
    public HashSet<string> Witnesses()
    {
        HashSet<string> seen = [.. seenInJudging, .. seenEarlier];
        Witness.CollectStart(Start, seen);
        foreach (var move in AllMade)
        {
            // What a node forgets in a reboot, it has not invalidated.
            Witness.Collect(
                Protocol,
                move.Event.Kind == EventKind.Reboot || move.From == move.To ? null : move.From.State.Value,
                move.To.State.Value,
                move.Effects,
                seen
            );
        }

        return seen;
    }

    /// <summary>Adds witnesses that show only when a state is judged.</summary>
    public void NoteJudged(IEnumerable<string> witnesses)
    {
        lock (seenInJudging)
        {
            seenInJudging.UnionWith(witnesses);
        }
    }

    /// <summary>Makes what the present part has done count for the whole search.</summary>
    public void KeepMade()
    {
        madeEarlier.UnionWith(made);
        seenEarlier.UnionWith(seenInJudging);
    }

    /// <summary>Starts the record afresh, for a new round or part.</summary>
    public void ForgetMade()
    {
        made.ForEach(move => move.WasMade = false);
        made.Clear();
        seenInJudging.Clear();
    }

    private void NoteMade(Move move)
    {
        lock (made)
        {
            if (!move.WasMade)
            {
                made.Add(move);
                move.WasMade = true;
            }
        }
    }
}
