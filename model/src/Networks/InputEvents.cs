namespace Manet.Model;

/// <summary>Tells a simulator's inputs as events of the untimed network.</summary>
internal static class InputEvents
{
    public static NetworkEvent ToEvent(this Input input, NodeId node) =>
        input.Kind switch
        {
            InputKind.Receive or InputKind.Overhear => new(EventKind.Receive, node, input.Peer),
            InputKind.Timer => NetworkEvent.Fire(node, input.Timer!.Value),
            InputKind.Originate => new(EventKind.Packet, node, ((DataPacket)input.Message!).Destination),
            InputKind.Discover => new(EventKind.Request, node, input.Peer),
            InputKind.NeighbourLost or InputKind.SendFailed => new(EventKind.Notice, node, input.Peer),
            InputKind.Restart => new(EventKind.Reboot, node, NodeId.None),
            _ => throw new ArgumentException("A node's start is no event.", nameof(input)),
        };
}
