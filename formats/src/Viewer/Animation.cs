using Manet.Sim;

namespace Manet.Formats;

/// <summary>
/// A run as pictures need it: the first state, then what each event changes. The viewer and every export read this.
/// </summary>
/// <param name="Setting">The protocol and the network, in words.</param>
/// <param name="Ending">What the run shows.</param>
/// <param name="Names">The nodes.</param>
/// <param name="Start">Each node's first tables.</param>
/// <param name="Frames">The events.</param>
internal sealed record Animation(
    string Setting,
    string Ending,
    NodeNames Names,
    IReadOnlyList<AnimationFrame> Start,
    IReadOnlyList<AnimationFrame> Frames
)
{
    /// <summary>The links at the start, unless the nodes have positions.</summary>
    public Topology? Links { get; init; }

    /// <summary>The links' stated costs, if the protocol reads them.</summary>
    public LinkCosts Costs { get; init; }

    /// <summary>The nodes' positions and their radios' range, unless they have stated links.</summary>
    public (Movement Movement, double Range)? Space { get; init; }

    /// <summary>What is wrong after the last event.</summary>
    public Violation? Violation { get; init; }

    public int? CycleStart { get; init; }

    /// <summary>In a simulation: the number of each event that closes a loop, and the loop's destination.</summary>
    public IReadOnlyList<(int Event, NodeId Destination)> Loops { get; init; } = [];

    /// <summary>The destination whose next hops are shown first.</summary>
    public NodeId Destination { get; init; }

    public static Animation Of(Replay replay, int? cycleStart)
    {
        var protocol = replay.End.Protocol;
        var scenario = replay.End.Scenario;
        var names = scenario.Names;
        var network = new Network(protocol, scenario, replay.End.Property);
        AnimationFrame[] start =
        [
            .. names.Ids.Select(node =>
                new AnimationFrame(node, "", "").With(protocol, names, null, network.StateOf(node))
            ),
        ];
        var senders = new SenderTracker(network);
        List<AnimationFrame> frames = [];
        foreach (var step in replay.Steps)
        {
            frames.Add(
                FrameOf(step, names, senders.Follow(step, frames.Count + 1))
                    .With(protocol, names, step.Before, step.After)
            );
        }

        return new(Narration.Setting(protocol, scenario), Narration.Ending(replay), names, start, frames)
        {
            Links = scenario.Topology,
            Costs = protocol.UsesCosts ? scenario.Topology.Costs : default,
            Violation = replay.Violation,
            CycleStart = replay.Violation is null ? null : cycleStart,
            Destination = replay.Violation?.Destination
                ?? scenario.Requests.Concat(scenario.Flows).Select(pair => pair.Destination).FirstOrDefault(),
        };
    }

    /// <summary>
    /// The frame of an event, without its changes. <paramref name="sentIn"/> is the event that sent the message that it
    /// takes.
    /// </summary>
    public static AnimationFrame FrameOf(ReplayedEvent step, NodeNames names, int sentIn)
    {
        var happening = step.Event;
        string peer = names[step.Event.Peer];
        string label = happening.Kind switch
        {
            EventKind.Receive or EventKind.Lose => step.Result.Taken!.Value.Message.Kind,
            EventKind.Request => $"wants {peer}",
            EventKind.LinkUp => $"link to {peer} up",
            EventKind.LinkDown => $"link to {peer} down",
            EventKind.Notice => $"misses {peer}",
            EventKind.Timer => $"{happening.TimerName} timer",
            EventKind.Packet => $"packet for {peer}",
            _ => "reboots",
        };
        return new(happening.Node, Narration.Sentence(step, names), label)
        {
            At = happening.At,
            Arrival = step.Result.Taken is { } taken
                ? new(taken.From, sentIn, happening.MessageText!, IsLost: happening.Kind == EventKind.Lose)
                : null,
            Link = happening.Kind is EventKind.LinkUp or EventKind.LinkDown
                ? (happening.Peer, happening.Kind == EventKind.LinkUp)
                : null,
        };
    }

    /// <summary>A link's costs, as its label: one number, or one for each way. Null if neither is stated.</summary>
    public string? CostLabel(NodeId one, NodeId another)
    {
        if (!Costs.IsStated(one, another) && !Costs.IsStated(another, one))
        {
            return null;
        }

        string there = LinkCosts.Text(Costs[one, another]);
        string back = LinkCosts.Text(Costs[another, one]);
        return there == back ? there : $"{Names[one]}: {there}, {Names[another]}: {back}";
    }

    /// <summary>The network at the start, and then after each event.</summary>
    public IEnumerable<Snapshot> Snapshots()
    {
        var snapshot = Start.Aggregate(new Snapshot(Links!, default, default), (sofar, frame) => sofar.After(frame));
        yield return snapshot;
        foreach (var frame in Frames)
        {
            yield return snapshot = snapshot.After(frame);
        }
    }

    /// <summary>Follows a replay, and knows which event sent each queued message.</summary>
    private sealed class SenderTracker(Network network)
    {
        private readonly List<int>[] senders =
        [
            .. network.Nodes.Select(node => network.Inbox(node).Select(_ => 0).ToList()),
        ];

        public int Follow(ReplayedEvent step, int number)
        {
            var happening = step.Event;
            int sentIn = 0;
            if (step.Result.Taken is not null)
            {
                int place = network
                    .Inbox(happening.Node)
                    .Index()
                    .Where(queued => queued.Item.From == happening.Peer)
                    .ElementAt(happening.Position)
                    .Index;
                sentIn = senders[happening.Node.Index][place];
                senders[happening.Node.Index].RemoveAt(place);
            }

            network.Apply(happening);
            foreach (var hearer in network.Links.Neighbours(happening.Node))
            {
                senders[hearer.Index]
                    .AddRange(Enumerable.Repeat(number, network.Inbox(hearer).Count - senders[hearer.Index].Count));
            }

            return sentIn;
        }
    }
}
