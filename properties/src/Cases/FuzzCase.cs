using Manet.Sim;

namespace Manet.Properties;

/// <summary>
/// One generated run: a network, its radio, and what happens to it. Movement is kept as the link changes that it
/// causes.
/// </summary>
/// <param name="Graph">The links at the start.</param>
/// <param name="Seed">For the simulator's own draws: jitter, delays and losses.</param>
internal sealed record FuzzCase(Graph Graph, int Seed)
{
    public static Duration LeastDelay { get; } = Duration.Milliseconds(1);

    public ValueList<RouteRequest> Requests { get; init; }

    public ValueList<Flow> Flows { get; init; }

    public ValueList<LinkChange> Changes { get; init; }

    public ValueList<Reboot> Reboots { get; init; }

    /// <summary>A message takes from <see cref="LeastDelay"/> to this.</summary>
    public Duration MostDelay { get; init; } = LeastDelay;

    public double Loss { get; init; }

    /// <summary>
    /// How long the link layer takes to tell both ends that a link has broken. If null it never does, and they learn it
    /// from a failed send or from silence.
    /// </summary>
    public Duration? NoticeDelay { get; init; }

    public bool Overtaking { get; init; }

    /// <summary>Before this it repeats an earlier run.</summary>
    public Duration NewFrom { get; init; }

    /// <summary>The destination of most requests, or the first node if there are none.</summary>
    public NodeId MostWanted =>
        Requests.CountBy(request => request.Destination).DefaultIfEmpty().MaxBy(wanted => wanted.Value).Key;

    public IdealRadio Radio =>
        new()
        {
            Delay = LeastDelay,
            DelaySpread = MostDelay - LeastDelay,
            Loss = Loss,
            KeepsOrder = !Overtaking,
        };

    /// <summary>After this only the protocol acts.</summary>
    public Duration ScriptEnd =>
        Requests
            .Select(request => request.At)
            .Concat(Flows.Select(flow => flow.Stop))
            .Concat(Changes.Select(change => change.At))
            .Concat(Reboots.Select(reboot => reboot.At))
            .Append(Duration.Zero)
            .Max();

    /// <summary>
    /// At most this many events make up one flood: each node sends once, and each neighbour takes its copy.
    /// </summary>
    public int FloodEvents =>
        Graph.Nodes
        + Graph.OneWayLinks.Count
        + (2 * Math.Min(Graph.Links.Count + Changes.Count(change => change.Up), Graph.Nodes * (Graph.Nodes - 1) / 2));

    /// <summary>The same run up to a time, with nothing new scripted after it.</summary>
    public FuzzCase Until(Duration time) =>
        this with
        {
            NewFrom = time,
            Requests = Requests.RemoveAll(request => request.At > time),
            Flows = Flows.RemoveAll(flow => flow.Start > time),
            Changes = Changes.RemoveAll(change => change.At > time),
            Reboots = Reboots.RemoveAll(reboot => reboot.At > time),
        };

    public TimedScenario ToScenario(Duration tail) =>
        new(Graph.ToTopology(), ScriptEnd + tail)
        {
            Requests = Requests,
            Flows = Flows,
            LinkChanges = Changes,
            Reboots = Reboots,
        };

    public override string ToString()
    {
        (int Count, string Noun)[] parts =
        [
            (Graph.Nodes, "node"),
            (Graph.Links.Count, "link"),
            (Graph.OneWayLinks.Count, "one-way link"),
            (Requests.Count, "request"),
            (Flows.Count, "flow"),
            (Changes.Count, "link change"),
            (Reboots.Count, "reboot"),
        ];
        var counts =
            from part in parts
            where part.Count > 0
            select $"{part.Count} {part.Noun}{(part.Count == 1 ? "" : "s")}";
        string loss = Loss > 0 ? FormattableString.Invariant($", {Loss * 100:0}% loss") : "";
        string notice = NoticeDelay is { } delay && !Changes.IsEmpty ? $", breaks noticed after {delay}" : "";
        return $"{string.Join(", ", counts)}{loss}{notice}, delays up to {MostDelay}";
    }
}
