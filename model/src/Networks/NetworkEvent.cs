namespace Manet.Model;

/// <summary>What happens in one event of a run, which has a node and may have a peer.</summary>
public enum EventKind
{
    /// <summary>Node starts a discovery for Peer.</summary>
    Request,

    /// <summary>Node takes a message from Peer.</summary>
    Receive,

    /// <summary>A message from Peer to Node is lost.</summary>
    Lose,

    /// <summary>The link between Node and Peer appears.</summary>
    LinkUp,

    /// <summary>The link between Node and Peer disappears.</summary>
    LinkDown,

    /// <summary>Node notices that Peer is gone.</summary>
    Notice,

    /// <summary>Node's timer fires. Peer is its subject.</summary>
    Timer,

    /// <summary>Node sends a data packet to Peer.</summary>
    Packet,

    /// <summary>Node restarts with no state.</summary>
    Reboot,
}

/// <summary>One event of a run, as every engine records it.</summary>
internal sealed record NetworkEvent(EventKind Kind, NodeId Node, NodeId Peer)
{
    /// <summary>For Receive and Lose: how many earlier messages from the same sender are overtaken.</summary>
    public int Position { get; init; }

    public string? TimerName { get; init; }

    public int TimerTag { get; init; }

    /// <summary>Bit i is set if the event's i-th broadcast by chance was not sent.</summary>
    public int Withheld { get; init; }

    /// <summary>When it happened, in a timed run.</summary>
    public Duration? At { get; init; }

    /// <summary>
    /// For Receive and Lose in a kept trace: the message as it was shown, so that replay can tell when a protocol has
    /// changed.
    /// </summary>
    public string? MessageText { get; init; }

    /// <summary>In a trace of real daemons: how long it lasts, and how bad it is.</summary>
    public Disruption? Disruption { get; init; }

    public static NetworkEvent Fire(NodeId node, TimerId timer) =>
        new(EventKind.Timer, node, timer.Subject) { TimerName = timer.Kind.Name, TimerTag = timer.Tag };
}
