namespace Manet.Protocols.Adara;

// Data forwarding. The paper leaves most of it to AODV, so RFC 3561 is cited.
public partial class AdaraProtocol
{
    /// <summary>
    /// Section 3.4 and RFC 3561, 6.2: forward by a valid route; without one a source asks, and a relay reports an
    /// error.
    /// </summary>
    protected override AdaraState OnPacket(NodeContext node, AdaraState state, NodeId from, DataPacket packet)
    {
        var destination = packet.Destination;
        if (destination == node.Id)
        {
            node.Deliver(packet);
            return state;
        }

        if (state.Routes.Valid(destination) is { } route)
        {
            node.ExtendTimer(RouteTimer.For(destination), Options.ActiveRouteTimeout);
            node.Forward(route.NextHop, packet);
            return state;
        }

        if (state.IsQuiet)
        {
            return RefuseWhileQuiet(node, state, from, packet);
        }

        if (!from.IsNone)
        {
            StartHoldDown(node, state.Routes, destination);
            node.Drop(packet, DropCause.NoRoute);
            Broadcast(node, new AdaraError(state.Routes.AdvertiseSelf(), [destination]));
            return state;
        }

        bool isAsking = state.Buffer.Holds(destination);
        state = state with { Buffer = state.Buffer.Add(node, packet, Options.BufferPackets, Options.BufferTimeout) };
        return isAsking ? state : OnRouteWanted(node, state, destination);
    }

    /// <inheritdoc/>
    protected override AdaraState OnSendFailed(NodeContext node, AdaraState state, NodeId neighbour, Message message)
    {
        state = base.OnSendFailed(node, state, neighbour, message);
        return Options.LinkFeedback ? OnNeighbourLost(node, state, neighbour) : state;
    }
}
