namespace Manet.Model;

/// <summary>
/// Shortens a sampled counterexample, knowing nothing of the protocol. A candidate is a script: its events that can no
/// longer happen are skipped, and then the network is left to finish what it owes. The result is short, but not always
/// the shortest.
/// </summary>
internal sealed class TraceShrinker(
    Protocol protocol,
    Scenario scenario,
    Property property,
    Func<bool>? isCancelled = null
)
{
    private const int LongestForPairs = 48;

    // Work is counted in events and not in seconds, so that the result is the same on every machine.
    private long eventsLeft = 600_000;

    private Network? start;

    private bool IsSpent => eventsLeft <= 0 || isCancelled?.Invoke() == true;

    /// <summary>A counterexample that is no longer than the given one. Its events carry no times.</summary>
    public Counterexample Shrink(Counterexample found)
    {
        var best = found with
        {
            Events = [.. found.Events.Select(happening => happening with { At = null, MessageText = null })],
        };
        for (int before = int.MaxValue; best.Events.Count < before && !IsSpent; )
        {
            before = best.Events.Count;
            best = WithoutRuns(WithoutGroups(best));
            best = best.Events.Count < before ? best : FirstShorter(best, Rearrangements(best.Events));
        }

        return best;
    }

    /// <summary>
    /// Follows a script, then what the network owes, up to a violation; null if there is none within
    /// <paramref name="mostEvents"/>.
    /// </summary>
    public Counterexample? Follow(IEnumerable<NetworkEvent> script, int mostEvents)
    {
        try
        {
            start ??= new Network(protocol, scenario, property, ThrowIfCancelled);
            return Follow(start.Clone(), script, mostEvents);
        }
        catch (OperationCanceledException)
        {
            return null;
        }
    }

    private void ThrowIfCancelled()
    {
        if (isCancelled?.Invoke() == true)
        {
            throw new OperationCanceledException();
        }
    }

    private Counterexample? Follow(Network network, IEnumerable<NetworkEvent> script, int mostEvents)
    {
        var cycles = property.When == Moment.Eventually ? new CycleWatch(network) : null;
        var events = new List<NetworkEvent>();
        eventsLeft -= scenario.Topology.Count;
        foreach (var happening in property.When == Moment.Always ? script : script.Concat(network.OwedUntilRest()))
        {
            if (events.Count >= mostEvents || isCancelled?.Invoke() == true)
            {
                break;
            }

            eventsLeft--;
            if (!TryApply(network, happening))
            {
                continue;
            }

            events.Add(happening);
            int? cycleStart = cycles?.After(happening);
            if (cycleStart is not null || Violates(network, happening.Node))
            {
                return new(events, cycleStart);
            }
        }

        return null;
    }

    private static bool TryApply(Network network, NetworkEvent happening)
    {
        // Most skipped events are of these kinds, and asking is far cheaper than an exception.
        if (
            happening.Kind is EventKind.Receive or EventKind.Lose
            && !network.Owed(happening.Node).Contains(happening with { Kind = EventKind.Receive, Withheld = 0 })
        )
        {
            return false;
        }

        try
        {
            network.Apply(happening);
            return true;
        }
        catch (ImpossibleEventException)
        {
            return false;
        }
    }

    /// <summary>
    /// Each pair of events left out, and each event moved: what gets a short trace out of a local minimum.
    /// </summary>
    private static IEnumerable<IEnumerable<NetworkEvent>> Rearrangements(IReadOnlyList<NetworkEvent> events)
    {
        int[] places = [.. Enumerable.Range(0, events.Count <= LongestForPairs ? events.Count : 0)];
        var pairs =
            from first in places
            from second in places
            where first < second
            select events.Where((_, at) => at != first && at != second);
        var moves =
            from source in places
            from target in places
            where source != target
            let rest = events.Where((_, at) => at != source)
            select rest.Take(target).Append(events[source]).Concat(rest.Skip(target));
        return pairs.Concat(moves);
    }

    private bool Violates(Network network, NodeId stepped)
    {
        if (property.When == Moment.Converged && network.IsAtRest)
        {
            // Converging takes hundreds of steps at each node.
            eventsLeft -= 200L * scenario.Topology.Count;
        }

        return network.Check(stepped) is not null;
    }

    private Counterexample FirstShorter(Counterexample best, params IEnumerable<IEnumerable<NetworkEvent>> scripts) =>
        scripts
            .TakeWhile(_ => !IsSpent)
            .Select(script => Follow(script, best.Events.Count - 1))
            .FirstOrDefault(found => found is not null)
        ?? best;

    /// <summary>Leaves out all events of one kind, and all events at one node.</summary>
    private Counterexample WithoutGroups(Counterexample best)
    {
        foreach (var kind in best.Events.Select(happening => (happening.Kind, happening.TimerName)).Distinct())
        {
            best = FirstShorter(best, best.Events.Where(happening => (happening.Kind, happening.TimerName) != kind));
        }

        foreach (var node in best.Events.Select(happening => happening.Node).Distinct())
        {
            best = FirstShorter(best, best.Events.Where(happening => happening.Node != node));
        }

        return best;
    }

    /// <summary>Leaves out runs of consecutive events, halving their length down to one.</summary>
    private Counterexample WithoutRuns(Counterexample best)
    {
        for (int length = Math.Max(1, best.Events.Count / 2); length > 0; length /= 2)
        {
            for (int start = 0; start < best.Events.Count && !IsSpent; )
            {
                var shorter = FirstShorter(best, best.Events.Take(start).Concat(best.Events.Skip(start + length)));
                start += ReferenceEquals(shorter, best) ? length : 0;
                best = shorter;
            }
        }

        return best;
    }
}
