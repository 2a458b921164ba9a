namespace Manet.Properties;

/// <summary>
/// Shrinks a failure once its times are dropped. Under real timers a run must sit through every hello; in the untimed
/// network those go, and with them the nodes and links that only took part in them.
/// </summary>
internal sealed class FailureShrinker(Protocol protocol, Property property, CancellationToken cancellation)
{
    public Failure Shrink(Failure failure)
    {
        failure = FewerEvents(failure);
        while (SmallerNetworks(failure).FirstOrDefault(smaller => smaller is not null) is { } found)
        {
            failure = FewerEvents(found);
        }

        return failure with
        {
            Scenario = OnlyWhatIsUsed(failure),
        };
    }

    private static IEnumerable<Request> Pairs(IEnumerable<NetworkEvent> events, EventKind kind) =>
        events
            .Where(happening => happening.Kind == kind)
            .Select(happening => new Request(happening.Node, happening.Peer));

    private static Scenario For(Scenario scenario, Graph graph, IReadOnlyList<NetworkEvent> events) =>
        scenario with
        {
            Topology = graph.ToTopology(),
            WithheldAtStart = scenario
                .WithheldAtStart.Keys.Where(node => node.Index >= graph.Nodes)
                .Aggregate(scenario.WithheldAtStart, (kept, gone) => kept.Remove(gone)),
            Requests = [.. Pairs(events, EventKind.Request)],
            Flows = [.. Pairs(events, EventKind.Packet).Distinct()],
        };

    private static IReadOnlyList<NetworkEvent> Without(IEnumerable<NetworkEvent> events, Removal removal) =>
        [
            .. from happening in events
            let ends = removal.Map(happening.Node, happening.Peer)
            where ends is not null
            select happening with
            {
                Node = ends.Value.One,
                Peer = ends.Value.Another,
            },
        ];

    private TraceShrinker ShrinkerFor(Scenario scenario) =>
        new(protocol, scenario, property, () => cancellation.IsCancellationRequested);

    private Failure FewerEvents(Failure failure) =>
        failure with
        {
            Run = ShrinkerFor(failure.Scenario).Shrink(failure.Run),
        };

    private IEnumerable<Failure?> SmallerNetworks(Failure failure)
    {
        var graph = Graph.Of(failure.Scenario.Topology);
        var events = failure.Run.Events;
        var candidates = graph
            .Removals()
            .Select(removal => (Graph: graph.Without(removal), Events: Without(events, removal)))
            .Concat(graph.WithoutALink().Concat(graph.Cheaper()).Select(fewer => (Graph: fewer, Events: events)));
        return from candidate in candidates
            let scenario = For(failure.Scenario, candidate.Graph, candidate.Events)
            let run = ShrinkerFor(scenario).Follow(candidate.Events, events.Count)
            select run is null ? null : new Failure(scenario, run);
    }

    private Scenario OnlyWhatIsUsed(Failure failure)
    {
        var (scenario, run) = failure;
        Watchdog watchdog = cancellation.ThrowIfCancellationRequested;
        var left = Replay.Of(protocol, scenario, property, run.Events, watchdog: watchdog.WithGrace()).End.Remaining;
        Bounds spent = default;
        foreach (var budget in Enum.GetValues<Budget>())
        {
            spent = spent.With(budget, scenario.Bounds[budget] - left[budget]);
        }

        return For(scenario, Graph.Of(scenario.Topology), run.Events) with
        {
            Bounds = spent,
        };
    }
}
