namespace Manet.Daemons;

/// <summary>One run of daemons: all that a trace of it holds.</summary>
/// <param name="Topology">The links at the start.</param>
/// <param name="Daemons">Each node's.</param>
/// <param name="Seed">For the daemons' random numbers, and the radio's.</param>
/// <param name="Events">The disturbances, in the order of their times.</param>
internal sealed record DaemonCase(
    Topology Topology,
    ValueList<Daemon> Daemons,
    int Seed,
    ValueList<NetworkEvent> Events
)
{
    /// <summary>Small networks of the built-in daemons have converged by this time.</summary>
    public static readonly Duration WarmUp = Duration.Seconds(40);

    /// <summary>How long the run goes on after <see cref="CalmFrom"/>.</summary>
    public Duration Tail { get; init; }

    /// <summary>When the last disturbance is over.</summary>
    public Duration CalmFrom => Events.Select(happening => happening.End).DefaultIfEmpty().Max();

    public Duration Duration => CalmFrom + Tail;

    public TimedScenario Scenario =>
        new(Topology, Duration)
        {
            LinkChanges =
            [
                .. from happening in Events
                where happening.Kind is EventKind.LinkUp or EventKind.LinkDown
                select new LinkChange(
                    happening.At!.Value,
                    happening.Node,
                    happening.Peer,
                    happening.Kind == EventKind.LinkUp
                ),
            ],
        };

    /// <summary>The daemons, given to the nodes in turn.</summary>
    public static ValueList<Daemon> Assign(IReadOnlyList<Daemon> daemons, int nodes) =>
        daemons.Count > 0
            ? [.. Enumerable.Range(0, nodes).Select(node => daemons[node % daemons.Count])]
            : throw new InputException("no daemon is named");

    /// <summary>
    /// The run of a trace of daemons. Each given daemon takes the place of the trace's of that name, and the others are
    /// the built-in ones. If one has another name, they take the place of all, in turn.
    /// </summary>
    public static DaemonCase Of(Trace trace, IReadOnlyList<Daemon> given)
    {
        var setting = trace.Daemons ?? throw new InputException("this is the trace of a protocol, and not of daemons");
        ValueList<Daemon> daemons = given.All(daemon => setting.Daemons.Contains(daemon.Name))
            ? [.. setting.Daemons.Select(Named)]
            : Assign(given, setting.Daemons.Count);
        var run = new DaemonCase(
            trace.Scenario.Topology,
            daemons,
            setting.Seed,
            [.. trace.Events.OrderBy(happening => happening.At)]
        );
        return setting.Duration > run.CalmFrom
            ? run.Lasting(setting.Duration)
            : throw new InputException(
                $"the trace's duration must be more than {run.CalmFrom}, when its last event ends"
            );

        Daemon Named(string name) =>
            given.Concat(Daemon.BuiltIn).FirstOrDefault(daemon => daemon.Name == name)
            ?? throw new InputException(
                $"the trace's daemon {JsonText.Quote(name)} is not built in; add --daemon FILE"
            );
    }

    public DaemonCase Lasting(Duration duration) => this with { Tail = duration - CalmFrom };

    public override string ToString() =>
        $"{Topology.Count} nodes, {Topology.Links.Count()} links and {Events.Count} events";
}
