namespace Manet.Runner;

/// <summary>The verdict on one combination.</summary>
/// <param name="Choice">The index of its value on each axis.</param>
/// <param name="Outcome">The verdict.</param>
/// <param name="Trace">
/// If it is violated, a run whose events violate the property under it. The run may have been found under another
/// combination.
/// </param>
internal sealed record Judgement(ValueList<int> Choice, Outcome Outcome, Trace? Trace);

/// <summary>Combinations with one verdict: every way of taking one of the listed values on each axis.</summary>
internal sealed record ReadingGroup(ValueList<ValueList<int>> Choices, Outcome Outcome)
{
    public int Count => Choices.Aggregate(1, (count, values) => count * values.Count);
}

/// <summary>The verdicts on all combinations of some options.</summary>
internal sealed class ReadingTable(ProtocolFamily family, IReadOnlyList<OptionAxis> axes)
{
    public const int MostCombinations = 100_000;

    /// <summary>
    /// Judges one protocol. It is told when a like combination was undecided, so that it need not search in vain again.
    /// </summary>
    public delegate Verdict Judge(Protocol protocol, bool isHopeless);

    public IReadOnlyList<OptionAxis> Axes => axes;

    public IEnumerable<string> SettingsOf(ValueList<int> choice) =>
        axes.Select((axis, at) => $"{axis.Option}={axis.Values[choice[at]]}");

    /// <summary>
    /// Works outwards from the protocol as it is, one changed option at a time. Most combinations then fall to a trace
    /// that a nearer one gave, which is replayed under each; only the rest go to <paramref name="judge"/>.
    /// </summary>
    public IReadOnlyList<Judgement> Fill(Judge judge, ParallelOptions parallel, Action<string>? progress)
    {
        var choices = Choices();
        Dictionary<ValueList<int>, Judgement> judgements = [];
        List<Judgement> sources = [];
        foreach (
            var ring in choices
                .GroupBy(choice => choice.Count(value => value != 0))
                .OrderBy(ring => ring.Key)
                .Select(ring => ring.ToArray())
        )
        {
            var judged = new Judgement[ring.Length];
            int done = judgements.Count;
            Parallel.For(0, ring.Length, parallel, at =>
            {
                judged[at] = Settle(ring[at], judge, sources, judgements);
                int count = Interlocked.Increment(ref done);
                progress?.Invoke($"{count:N0} of {choices.Count:N0} combinations");
            });
            foreach (var judgement in judged)
            {
                judgements.Add(judgement.Choice, judgement);

                // A timed trace proves nothing of a combination that changes a timer.
                if (
                    judgement.Trace is { Delays: null }
                    && !sources.Exists(source => ReferenceEquals(source.Trace, judgement.Trace))
                )
                {
                    sources.Add(judgement);
                }
            }
        }

        return [.. choices.Select(choice => judgements[choice])];
    }

    /// <summary>
    /// Joins combinations that differ on one axis and agree in verdict, last axis first. No two groups overlap.
    /// </summary>
    public IEnumerable<ReadingGroup> Condense(IEnumerable<Judgement> judgements)
    {
        var groups = judgements.Select(judgement => new ReadingGroup(
            [.. judgement.Choice.Select(value => (ValueList<int>)[value])],
            judgement.Outcome
        ));
        foreach (int axis in Enumerable.Range(0, axes.Count).Reverse())
        {
            groups =
            [
                .. groups
                    .GroupBy(group => group with { Choices = group.Choices.SetItem(axis, default) })
                    .Select(alike =>
                        alike.Key with
                        {
                            Choices = alike.Key.Choices.SetItem(
                                axis,
                                [.. alike.SelectMany(group => group.Choices[axis])]
                            ),
                        }
                    ),
            ];
        }

        return groups.OrderBy(group => group.Outcome);
    }

    private static bool Breaks(Trace trace, Protocol protocol) =>
        Replay
            .Of(
                protocol,
                trace.Scenario,
                Property.Find(protocol, trace.PropertyName),
                trace.Events.Select(happening => happening with { MessageText = null }),
                trace.CycleStart
            )
            .Violation
            is not null;

    private Judgement Settle(
        ValueList<int> choice,
        Judge judge,
        List<Judgement> sources,
        Dictionary<ValueList<int>, Judgement> nearer
    )
    {
        var protocol = family.Create(SettingsOf(choice));
        var likeliestFirst = sources.OrderBy(source =>
            source.Choice.Where((value, axis) => value != 0 && value != choice[axis]).Count()
        );
        if (likeliestFirst.FirstOrDefault(source => Breaks(source.Trace!, protocol)) is { } known)
        {
            return known with { Choice = choice };
        }

        bool isHopeless = Enumerable
            .Range(0, axes.Count)
            .Any(axis => nearer.GetValueOrDefault(choice.SetItem(axis, 0))?.Outcome == Outcome.Undecided);
        var verdict = judge(protocol, isHopeless);
        return new(choice, verdict.Outcome, verdict.Trace);
    }

    private List<ValueList<int>> Choices()
    {
        double count = axes.Aggregate(1.0, (product, axis) => product * axis.Values.Count);
        return count > MostCombinations
            ? throw new InputException(
                $"these options have {count:N0} combinations, and the limit is {MostCombinations:N0}; vary fewer"
            )
            : axes.Aggregate((List<ValueList<int>>)[default], (choices, axis) =>
                [.. choices.SelectMany(choice => Enumerable.Range(0, axis.Values.Count).Select(choice.Add))]
            );
    }
}
