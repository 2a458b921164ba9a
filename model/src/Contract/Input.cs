namespace Manet.Model;

/// <summary>What a step reacts to.</summary>
public enum InputKind
{
    /// <summary>The node is switched on.</summary>
    Start,

    /// <summary>The node has rebooted.</summary>
    Restart,

    /// <summary>A message or a packet arrives from a neighbour.</summary>
    Receive,

    /// <summary>A neighbour's unicast to another node is heard.</summary>
    Overhear,

    /// <summary>The node has a packet of its own.</summary>
    Originate,

    /// <summary>The node wants a route.</summary>
    Discover,

    /// <summary>A timer fires.</summary>
    Timer,

    /// <summary>The node finds that a neighbour is gone.</summary>
    NeighbourLost,

    /// <summary>A unicast did not reach its neighbour.</summary>
    SendFailed,
}

/// <summary>The one thing that a step reacts to.</summary>
internal readonly record struct Input(InputKind Kind, NodeId Peer, NodeId Addressee = default, Message? Message = null)
{
    private readonly TimerId timer;

    private Input(TimerId timer)
        : this(InputKind.Timer, NodeId.None) => this.timer = timer;

    public TimerId? Timer => Kind == InputKind.Timer ? timer : null;

    public static Input Start => new(InputKind.Start, NodeId.None);

    public static Input Restart => new(InputKind.Restart, NodeId.None);

    /// <summary>A message or a data packet that was broadcast or sent to this node.</summary>
    public static Input Receive(NodeId from, Message message) => new(InputKind.Receive, from, Message: message);

    public static Input Overhear(NodeId from, NodeId to, Message message) => new(InputKind.Overhear, from, to, message);

    public static Input Originate(DataPacket packet) =>
        new(InputKind.Originate, NodeId.None, Message: packet with { Seal = packet.RightSeal });

    public static Input Discover(NodeId destination) => new(InputKind.Discover, destination);

    public static Input Fire(TimerId timer) => new(timer);

    public static Input NeighbourLost(NodeId neighbour) => new(InputKind.NeighbourLost, neighbour);

    public static Input SendFailed(NodeId neighbour, Message message) =>
        new(InputKind.SendFailed, neighbour, Message: message);

    /// <summary>Its kind and that of its message or timer, such as <c>receive RREQ</c>.</summary>
    public string Describe() => $"{Spelling.Of(Kind)} {Message?.Kind ?? Timer?.Kind.Name}".TrimEnd();
}
