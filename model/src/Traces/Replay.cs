namespace Manet.Model;

/// <summary>One replayed event, with the acting node's state before and after it.</summary>
internal sealed record ReplayedEvent(NetworkEvent Event, EventResult Result, object Before, object After);

/// <summary>
/// A run of events through the real step function. It stops at the first violation, or at the first event that cannot
/// happen.
/// </summary>
/// <param name="Steps">The events that happened.</param>
/// <param name="End">The network after them.</param>
/// <param name="Violation">How the property fails there, if it does.</param>
/// <param name="Divergence">Why the next event could not happen, if the run stopped for that.</param>
internal sealed record Replay(IReadOnlyList<ReplayedEvent> Steps, Network End, Violation? Violation, string? Divergence)
{
    private const int MostEventsToRest = 10_000;

    /// <summary>How many of the last steps are not the trace's, and only bring the network to rest.</summary>
    public int Added { get; private init; }

    /// <summary>
    /// Whether every event happened, and left the network short of the rest that its property is about.
    /// </summary>
    public bool IsUnjudged =>
        Divergence is null && End.Property.When is Moment.AtRest or Moment.Converged && !End.IsAtRest;

    /// <summary>
    /// Runs a kept trace. A changed protocol may have more to do after its last event, and is judged when it has done
    /// that. A timed trace has no times for such events, so it gets none.
    /// </summary>
    public static Replay Of(Protocol protocol, Trace trace, Watchdog? watchdog = null)
    {
        if (trace.Daemons is not null)
        {
            throw new InputException("a trace of daemons runs only on daemons");
        }

        var property = Property.Find(protocol, trace.PropertyName);
        var replay = Of(protocol, trace.Scenario, property, trace.Events, trace.CycleStart, watchdog);
        return replay.IsUnjudged && trace.Delays is null ? replay.ToRest() : replay;
    }

    public static Replay Of(
        Protocol protocol,
        Scenario scenario,
        Property property,
        IEnumerable<NetworkEvent> events,
        int? cycleStart = null,
        Watchdog? watchdog = null
    ) => From(new Network(StepAudit.Without(protocol), scenario, property, watchdog), events, cycleStart);

    /// <summary>Runs events on a copy of a network in which none has happened.</summary>
    public static Replay From(Network start, IEnumerable<NetworkEvent> events, int? cycleStart = null)
    {
        var network = start.Clone();
        var steps = new List<ReplayedEvent>();
        var violation = network.Check();
        object? cycleEntry = null;
        foreach (var happening in events.TakeWhile(_ => violation is null))
        {
            cycleEntry = steps.Count == cycleStart ? network.Snapshot() : cycleEntry;
            try
            {
                steps.Add(Apply(network, happening));
            }
            catch (ImpossibleEventException impossible)
            {
                return new(steps, network, null, impossible.Message);
            }

            violation = network.Check(happening.Node);
        }

        // Bounds and requests are part of the state, so a cycle spends none and can go round for ever.
        if (start.Property.When == Moment.Eventually && cycleEntry is not null && cycleEntry.Equals(network.Snapshot()))
        {
            NodeSet members = [.. steps.Skip(cycleStart!.Value).Select(step => step.Event.Node)];
            violation = new(
                $"messages circulate for ever among {start.Names.Set(members)}: events {cycleStart + 1} to "
                    + $"{steps.Count} repeat",
                [.. members]
            );
        }

        return new(steps, network, violation, null);
    }

    /// <summary>This run and then what its network owes; unchanged if that does not end.</summary>
    private Replay ToRest()
    {
        var network = End.Clone();
        List<ReplayedEvent> added = [];
        foreach (var owed in network.OwedUntilRest().Take(MostEventsToRest))
        {
            added.Add(Apply(network, owed));
        }

        return network.IsAtRest
            ? new([.. Steps, .. added], network, network.Check(), null) { Added = added.Count }
            : this;
    }

    private static ReplayedEvent Apply(Network network, NetworkEvent happening)
    {
        object before = network.StateOf(happening.Node);
        var result = network.Apply(happening);
        string? text = result.Taken?.Message.Describe(network.Names);
        return happening.MessageText is null || happening.MessageText == text
            ? new(happening with { MessageText = text }, result, before, network.StateOf(happening.Node))
            : throw new ImpossibleEventException(
                $"the trace has {happening.MessageText} from {network.Names[happening.Peer]}, but the protocol "
                    + $"now sends {text}"
            );
    }
}
