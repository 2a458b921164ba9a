using Manet.Sim;

namespace Manet.Formats;

/// <summary>
/// Records a simulation from a given time on, until the animation is as long as a browser takes well.
/// </summary>
internal sealed class SimulationRecorder(Duration from) : Observer
{
    public const int MostFrames = 50_000;
    public const int MostNodes = 2_000;

    private static readonly AnimationFrame Unchanged = new(NodeId.None, "", "");

    private readonly List<AnimationFrame> frames = [];
    private readonly Dictionary<Message, (NodeId Sender, int Frame)> sent = new(ReferenceEqualityComparer.Instance);
    private readonly List<(int, NodeId)> loops = [];
    private Simulation simulation = null!;
    private object?[] states = [];

    // The rows of each node's state, so that each is described once.
    private StateRow[][] rows = [];
    private AnimationFrame[]? start;
    private Topology? links;

    private NodeNames Names => simulation.Scenario.Names;

    public override void Starting(Simulation simulation)
    {
        this.simulation = simulation;
        states = new object?[simulation.Scenario.Names.Count];
        rows = new StateRow[states.Length][];
        links = simulation.Scenario.Topology;
        InputException.ThrowIfOutside("the number of nodes for --html", states.Length, 1, MostNodes);
    }

    public override void Handled(NodeId node, in Input input, IReadOnlyList<Effect> effects, int withheld)
    {
        object after = simulation.StateOf(node);
        if (input.Kind != InputKind.Start && IsRecording())
        {
            // Most events of a flood are copies that change nothing.
            var changes = ReferenceEquals(states[node.Index], after)
                ? Unchanged
                : ChangesAt(node, states[node.Index], after);
            if (changes.Rows.Count + changes.Hops.Count > 0 || MovesAMessage(effects))
            {
                frames.Add(
                    FrameOf(node, input, [.. effects], withheld) with
                    {
                        Rows = changes.Rows,
                        Hops = changes.Hops,
                    }
                );
                for (int at = 0; at < effects.Count; at++)
                {
                    if (effects[at].Kind == EffectKind.Send)
                    {
                        sent[effects[at].Message!] = (node, frames.Count);
                    }
                }
            }
        }

        states[node.Index] = after;
    }

    // This comes in the middle of a step, whose frame is the next.
    public override void LoopFormed(RoutingLoop loop)
    {
        if (IsRecording())
        {
            loops.Add((frames.Count + 1, loop.Destination));
        }
    }

    public override void LinkChanged(LinkChange change)
    {
        if (IsRecording())
        {
            var kind = change.Up ? EventKind.LinkUp : EventKind.LinkDown;
            frames.Add(FrameOf(new(kind, change.One, change.Another), new(null, [], 0)));
        }
        else if (start is null)
        {
            links = links!.Toggle(change.One, change.Another);
        }
    }

    public Animation Finish(string summary)
    {
        var scenario = simulation.Scenario;
        string cut =
            frames.Count < MostFrames
                ? ""
                : $". This page ends at {frames[^1].At}, after {MostFrames:N0} events; --html-from shows a later part";
        return new(
            $"{Narration.Title(simulation.Protocol)} on {Names.Count} nodes for {scenario.Duration}",
            summary + cut,
            Names,
            start ?? Tables(),
            frames
        )
        {
            Links = links,
            Costs = simulation.Protocol.UsesCosts && links is not null ? links.Costs : default,
            Loops = loops,
            Space = scenario.Movement is { } movement ? (movement, simulation.Options.Radio.Range) : null,
            Destination = simulation
                .Loops.Found.Select(loop => loop.Destination)
                .Concat(scenario.Flows.Select(flow => flow.Destination))
                .FirstOrDefault(),
        };
    }

    private bool IsRecording()
    {
        // A loop may form while the nodes start, in order, and so before each has a table.
        bool haveStarted = states[^1] is not null;
        start ??= haveStarted && simulation.Now >= from ? Tables() : null;
        return start is not null && frames.Count < MostFrames;
    }

    private AnimationFrame[] Tables() => [.. Names.Ids.Select(node => ChangesAt(node, null, states[node.Index]!))];

    private static bool MovesAMessage(IReadOnlyList<Effect> effects)
    {
        for (int at = 0; at < effects.Count; at++)
        {
            if (effects[at].Kind is EffectKind.Send or EffectKind.Deliver or EffectKind.Drop)
            {
                return true;
            }
        }

        return false;
    }

    private AnimationFrame ChangesAt(NodeId node, object? before, object after)
    {
        var earlier = before is null ? [] : rows[node.Index];
        var later = rows[node.Index] = [.. simulation.Protocol.RowsOf(after, Names)];
        return new AnimationFrame(node, "", "").With(
            simulation.Protocol,
            before,
            after,
            RowChange.Between(earlier, later)
        );
    }

    private AnimationFrame FrameOf(NodeId node, Input input, Effect[] effects, int withheld)
    {
        var happening = input.ToEvent(node);
        Envelope? taken = null;
        if (happening.Kind == EventKind.Receive)
        {
            happening = happening with { MessageText = input.Message!.Describe(Names) };
            taken = new(input.Peer, input.Kind == InputKind.Overhear ? input.Addressee : NodeId.None, input.Message);
        }

        return FrameOf(happening with { Withheld = withheld }, new(taken, effects, 0));
    }

    private AnimationFrame FrameOf(NetworkEvent happening, EventResult result)
    {
        int sentIn =
            result.Taken is { } taken && sent.TryGetValue(taken.Message, out var origin) && origin.Sender == taken.From
                ? origin.Frame
                : 0;
        object state = simulation.StateOf(happening.Node);
        return Animation.FrameOf(new(happening, result, state, state), Names, sentIn) with { At = simulation.Now };
    }
}
