namespace Manet.Checker.Timed;

/// <summary>What real paths have shown: the witnesses, and the shortest violation.</summary>
internal sealed class Findings(TimedGraph graph, Duration horizon)
{
    private readonly HashSet<(int Before, int After, NetworkEvent Event, Envelope? Taken)> witnessed = [];

    public HashSet<string> Witnesses { get; } = [];

    /// <summary>The shortest violation so far, with its times.</summary>
    public Counterexample? Violation { get; private set; }

    public int Shortest => Violation?.Events.Count ?? int.MaxValue;

    /// <summary>Whether a path violated the property but could not be given times.</summary>
    public bool HasUnconfirmed { get; private set; }

    /// <summary>Looks at a path's last event. True if the path ends in a violation.</summary>
    public bool Take(TimedPath path)
    {
        CollectWitnesses(path);
        Witnesses.UnionWith(path.Location.Witnesses);
        if (!path.Violates(graph.Property))
        {
            return false;
        }

        if (path.Length < Shortest)
        {
            var events = Timetable.Of(graph, path, horizon);
            HasUnconfirmed |= events is null;
            Violation = events is null
                ? Violation
                : new Counterexample(events, graph.Property.When == Moment.Eventually ? path.CycleStart : null);
        }

        return true;
    }

    private static Envelope? Head(Network network, NetworkEvent happening) =>
        happening.Kind == EventKind.Receive
            ? network.Inbox(happening.Node).Where(queued => queued.From == happening.Peer).ElementAt(happening.Position)
            : null;

    private void CollectWitnesses(TimedPath path)
    {
        var after = path.Location.Network;
        if (path is not { Before.Location: var before, Move: { } move })
        {
            Witness.CollectStart(after, Witnesses);
        }
        else if (
            move.Event is var happening
            && witnessed.Add(
                (
                    before.NodeStates[happening.Node.Index],
                    path.Location.NodeStates[happening.Node.Index],
                    happening,
                    Head(before.Network, happening)
                )
            )
        )
        {
            // Effects are too many to keep, so the few distinct steps are run again.
            var effects = before.Network.Clone().Apply(happening).Effects;
            Witness.Collect(
                after.Protocol,
                before.Network.StateOf(happening.Node),
                after.StateOf(happening.Node),
                effects,
                Witnesses
            );
        }
    }
}
