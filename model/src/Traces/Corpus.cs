namespace Manet.Model;

/// <summary>
/// The states that sampled runs have reached, each with the latest ways there. Going on from a rare state spares a run
/// the luck that it took to get so far. Hash codes decide nothing here, so a seed always gives the same draws.
/// </summary>
internal sealed class Corpus<TState, TWay>
    where TState : notnull
    where TWay : class
{
    private const int MostStates = 20_000;

    // With one way to each state, the last run of a while would be the parent of all that follow.
    private const int MostWays = 32;

    // Of this many states, drawn with equal chance, the rarest is taken.
    private const int Rivals = 3;

    private readonly Dictionary<TState, Entry> byState = [];
    private readonly List<Entry> entries = [];

    public void Visit(TState state, TWay way)
    {
        if (!byState.TryGetValue(state, out var entry))
        {
            if (entries.Count == MostStates)
            {
                return;
            }

            entry = new Entry();
            entries.Add(entry);
            byState.Add(state, entry);
        }

        if (entry.Ways.Count == MostWays)
        {
            entry.Ways.RemoveAt(0);
        }

        entry.Ways.Add(way);
        entry.Visits++;
    }

    /// <summary>A way to a state that few runs have reached; null if there is none yet.</summary>
    /// <param name="pick">Draws a number below the given one.</param>
    public TWay? Draw(Func<int, int> pick)
    {
        if (entries.Count == 0)
        {
            return null;
        }

        var rarest = Enumerable
            .Range(0, Rivals)
            .Select(_ => entries[pick(entries.Count)])
            .MinBy(entry => entry.Visits)!;
        rarest.Visits++;
        return rarest.Ways[pick(rarest.Ways.Count)];
    }

    private sealed class Entry
    {
        public List<TWay> Ways { get; } = [];

        public long Visits { get; set; }
    }
}
