namespace Manet.Model;

/// <summary>One event of a <see cref="Trace"/>, what its node did about it, and the network afterwards.</summary>
public sealed class TraceStep
{
    private readonly Protocol protocol;
    private readonly ReplayedEvent step;
    private readonly NodeMap<Forwarding> routes;

    private TraceStep(Protocol protocol, ReplayedEvent step, Topology links, NodeMap<Forwarding> routes)
    {
        this.protocol = protocol;
        this.step = step;
        this.routes = routes;
        Links = links;
    }

    /// <summary>What happens.</summary>
    public EventKind Kind => step.Event.Kind;

    /// <summary>The node that it happens to.</summary>
    public NodeId Node => step.Event.Node;

    /// <summary>The other node, as <see cref="EventKind"/> says for each kind; none if there is no other.</summary>
    public NodeId Peer => step.Event.Peer;

    /// <summary>When it happens; null in a trace without times.</summary>
    public Duration? At => step.Event.At;

    /// <summary>The name of the timer that fires, if one does.</summary>
    public string? TimerName => step.Event.TimerName;

    /// <summary>The message that is received or lost, if one is.</summary>
    public Message? Message => step.Result.Taken?.Message;

    /// <summary>What the node sends, in order. <c>To</c> is none for a broadcast.</summary>
    public IReadOnlyList<(NodeId To, Message Message)> Sent =>
        [
            .. from effect in step.Result.Effects
            where effect.Kind == EffectKind.Send
            select (effect.To, effect.Message!),
        ];

    /// <summary>The rows of the node's tables that change.</summary>
    public IReadOnlyList<RowChange> Changes => [.. Narration.Changes(protocol, Links.Names, step)];

    /// <summary>The links after the event.</summary>
    public Topology Links { get; }

    /// <summary>The routes of any node after the event.</summary>
    public Forwarding Routes(NodeId node) => routes[node] ?? throw new ArgumentOutOfRangeException(nameof(node));

    /// <summary>The event's sentence, as <c>manet replay</c> prints it.</summary>
    public override string ToString() => Narration.Sentence(step, Links.Names);

    internal static List<TraceStep> Of(Replay replay)
    {
        var protocol = replay.End.Protocol;
        var network = new Network(protocol, replay.End.Scenario, replay.End.Property);
        NodeMap<Forwarding> routes = default;
        foreach (var node in network.Nodes)
        {
            routes = routes.Set(node, protocol.RoutesOf(network.StateOf(node)));
        }

        List<TraceStep> steps = [];
        foreach (var step in replay.Steps)
        {
            network.Apply(step.Event);
            routes = routes.Set(step.Event.Node, protocol.RoutesOf(step.After));
            steps.Add(new(protocol, step, network.Links, routes));
        }

        return steps;
    }
}
