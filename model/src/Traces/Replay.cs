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
    public static Replay Of(Protocol protocol, Trace trace, Watchdog? watchdog = null) =>
        Of(
            trace.Daemons is null ? protocol : throw new InputException("a trace of daemons runs only on daemons"),
            trace.Scenario,
            Property.Find(protocol, trace.PropertyName),
            trace.Events,
            trace.CycleStart,
            watchdog
        );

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
