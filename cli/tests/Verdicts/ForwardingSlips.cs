using Manet.Protocols.Adara;

namespace Manet.Cli.Tests;

/// <summary>A relay looks up the packet's source, not its destination.</summary>
public sealed class LooksUpTheSource() : AdaraProtocol(AdaraPresets.Repaired)
{
    protected override AdaraState OnPacket(NodeContext node, AdaraState state, NodeId from, DataPacket packet)
    {
        if (from.IsNone || packet.Destination == node.Id || state.Routes.Valid(packet.Source) is not { } route)
        {
            return base.OnPacket(node, state, from, packet);
        }

        node.Forward(route.NextHop, packet);
        return state;
    }
}

public sealed record LineState(NextHops Routes);

public sealed record Parcel(DataPacket Packet) : Message
{
    public override string Kind => "PARCEL";

    public override int Bytes => Packet.Bytes;
}

public sealed record Itinerary(ValueList<NodeId> Relays) : Message
{
    public override string Kind => "ITINERARY";

    public override int Bytes => 4 * Relays.Count;
}

/// <summary>
/// On a line of nodes in the order of their addresses, each has a route to the next two. Subclasses relay in their own
/// ways.
/// </summary>
public abstract class OnALine : Protocol<LineState>
{
    protected static NodeId Right(NodeContext node) => new(node.Id.Index + 1);

    protected override LineState Start(NodeContext node) =>
        new(
            node.Id.Index < 2
                ? new(default(NodeMap<Hop>).Set(new(2), new(Right(node), 2 - node.Id.Index)))
                : NextHops.Empty
        );

    protected override LineState OnMessage(NodeContext node, LineState state, NodeId from, Message message) =>
        OnPacket(node, state, from, ((Parcel)message).Packet);

    protected override LineState OnPacket(NodeContext node, LineState state, NodeId from, DataPacket packet)
    {
        if (packet.Destination == node.Id)
        {
            node.Deliver(packet);
        }
        else
        {
            Relay(node, from, packet);
        }

        return state;
    }

    protected abstract void Relay(NodeContext node, NodeId from, DataPacket packet);

    protected override LineState OnNeighbourLost(NodeContext node, LineState state, NodeId neighbour) =>
        new(NextHops.Empty);

    protected override Forwarding Routes(LineState state) => state.Routes;
}

public sealed class Honest : OnALine
{
    public override IEnumerable<Property> OwnProperties => [RouteQuality.Delivery];

    protected override void Relay(NodeContext node, NodeId from, DataPacket packet) =>
        node.Forward(Right(node), packet);
}

public sealed class SendsTwice : OnALine
{
    public override IEnumerable<Property> OwnProperties => [RouteQuality.Delivery];

    protected override void Relay(NodeContext node, NodeId from, DataPacket packet)
    {
        node.Forward(Right(node), packet);
        node.Forward(Right(node), packet);
    }
}

public sealed class LosesPackets : OnALine
{
    public override IEnumerable<Property> OwnProperties => [RouteQuality.Delivery];

    protected override void Relay(NodeContext node, NodeId from, DataPacket packet) { }
}

public class Bounces : OnALine
{
    protected override void Relay(NodeContext node, NodeId from, DataPacket packet) =>
        node.Forward(from.IsNone ? Right(node) : from, packet);
}

/// <summary>The first two nodes start with routes to the third through each other.</summary>
public sealed class StartsInALoop : Bounces
{
    protected override LineState Start(NodeContext node) =>
        new(
            node.Id.Index < 2 ? new(default(NodeMap<Hop>).Set(new(2), new(new(1 - node.Id.Index), 2))) : NextHops.Empty
        );
}

public sealed class BouncesBriefly : Bounces
{
    public override int HopLimit => 2;
}

/// <summary>Its hop limit ends a path that has no loop.</summary>
public sealed class ShortOfHops : OnALine
{
    public override int HopLimit => 1;

    protected override void Relay(NodeContext node, NodeId from, DataPacket packet) =>
        node.Forward(Right(node), packet);
}

/// <summary>Tries a missing link again until the hop limit, which is no loop either.</summary>
public sealed class Insists : OnALine
{
    protected override void Relay(NodeContext node, NodeId from, DataPacket packet) =>
        node.Forward(Right(node), packet);

    protected override LineState OnPacket(NodeContext node, LineState state, NodeId from, DataPacket packet) =>
        state.Routes.Hops.Any() ? base.OnPacket(node, state, from, packet) : state;

    protected override LineState OnSendFailed(NodeContext node, LineState state, NodeId neighbour, Message message) =>
        OnPacket(node, state, NodeId.None, (DataPacket)message);
}

/// <summary>No hop is counted, so the packet never meets the hop limit.</summary>
public sealed class BouncesUncounted : OnALine
{
    protected override void Relay(NodeContext node, NodeId from, DataPacket packet) =>
        node.Unicast(from.IsNone ? Right(node) : from, packet);
}

public sealed class BouncesParcels : OnALine
{
    protected override void Relay(NodeContext node, NodeId from, DataPacket packet) =>
        node.Unicast(from.IsNone ? Right(node) : from, new Parcel(packet));
}

public sealed class SkipsAHop : OnALine
{
    public override IEnumerable<Property> OwnProperties =>
        [
            new("routed", "", Moment.AtRest, Reads.None, network =>
                network.HasRoute(new(0), new(2)) ? null : new("no route", [])
            ),
            RouteQuality.Delivery,
        ];

    protected override void Relay(NodeContext node, NodeId from, DataPacket packet) =>
        node.Forward(packet.Destination, packet);
}

public sealed class Floods : OnALine
{
    protected override void Relay(NodeContext node, NodeId from, DataPacket packet)
    {
        if (from.Index < node.Id.Index)
        {
            node.Broadcast(packet);
        }
    }
}

/// <summary>
/// Sends by way of the fourth node, which only the header names. Each relay strikes its next hop off.
/// </summary>
public sealed class FollowsItsHeader : OnALine
{
    protected override void Relay(NodeContext node, NodeId from, DataPacket packet)
    {
        if (packet.Header is Itinerary { Relays: [var next, ..] left })
        {
            node.Forward(next, packet with { Header = new Itinerary(left[1..]) });
        }
        else
        {
            node.Forward(new(3), packet with { Header = new Itinerary([new(3)]) });
        }
    }

    protected override LineState OnPacket(NodeContext node, LineState state, NodeId from, DataPacket packet) =>
        base.OnPacket(
            node,
            state,
            from,
            node.Id.Index == 3 ? packet with { Header = new Itinerary([packet.Destination]) } : packet
        );
}
