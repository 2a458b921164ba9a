using Manet.Protocols.Adara;

namespace Manet.Smt.Tests.AdaraSlips;

// Honest mistakes in the repaired ADARA. Its reading is loop-free, so only the audit stands between each and a proof.

/// <summary>Keeps a route that works, but passes the reply on from the table that it did not store.</summary>
internal class Damped(AdaraOptions options) : AdaraProtocol(options)
{
    public Damped()
        : this(AdaraPresets.Repaired) { }

    protected override AdaraState ProcessReply(NodeContext node, AdaraState state, NodeId from, AdaraReply reply)
    {
        var next = base.ProcessReply(node, state, from, reply);
        return state.Routes.Valid(reply.Route.Destination) is { } old && old.NextHop != from
            ? next with
            {
                Routes = state.Routes,
            }
            : next;
    }
}

internal sealed class DampedTimed() : Damped(AdaraPresets.Repaired with { HoldDown = Duration.Seconds(15) });

/// <summary>Empties a table that is full.</summary>
internal class Capped(int room) : AdaraProtocol(AdaraPresets.Repaired)
{
    protected override AdaraState OnMessage(NodeContext node, AdaraState state, NodeId from, Message message)
    {
        var routes =
            state.Routes.Entries.Count > room ? new RouteTable(node.Id, Reading, state.Routes.OwnNumber) : state.Routes;
        return base.OnMessage(node, state with { Routes = routes }, from, message);
    }
}

internal sealed class Capped16() : Capped(16);

internal sealed class Capped48() : Capped(48);

internal sealed class Capped1000() : Capped(1000);

/// <summary>With six or more neighbours, credits a reply to the old next hop.</summary>
internal sealed class Sticky() : AdaraProtocol(AdaraPresets.Repaired)
{
    protected override AdaraState ProcessReply(NodeContext node, AdaraState state, NodeId from, AdaraReply reply)
    {
        bool isCrowded = state.Routes.Hops.Count(route => route.Key == route.Value.Next) >= 6;
        return base.ProcessReply(
            node,
            state,
            isCrowded && state.Routes[reply.Route.Destination] is { } old ? old.NextHop : from,
            reply
        );
    }
}

/// <summary>A relay looks up the packet's source.</summary>
internal sealed class WrongKey() : AdaraProtocol(AdaraPresets.Repaired)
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

/// <summary>Passes on a request from far away, but saves the room that its reverse route would take.</summary>
internal sealed class NearSighted() : AdaraProtocol(AdaraPresets.Repaired)
{
    protected override AdaraState ProcessRequest(NodeContext node, AdaraState state, NodeId from, AdaraRequest request)
    {
        var next = base.ProcessRequest(node, state, from, request);
        return request.Origin.Hops >= 30 ? next with { Routes = state.Routes } : next;
    }
}

/// <summary>Starts afresh when its last retry fails.</summary>
internal sealed class Despairing() : AdaraProtocol(AdaraPresets.Repaired with { RequestRetries = 4 })
{
    protected override AdaraState OnTimer(NodeContext node, AdaraState state, TimerId timer) =>
        timer.Kind.Role == TimerRole.Retry && state.Retries[timer.Subject] == 4
            ? Start(node)
            : base.OnTimer(node, state, timer);
}

/// <summary>Cleans its table once it has used fifty numbers.</summary>
internal sealed class SpringCleaning() : AdaraProtocol(AdaraPresets.Repaired)
{
    protected override AdaraState OnTimer(NodeContext node, AdaraState state, TimerId timer) =>
        state.Routes.OwnNumber.Value >= 50 ? Start(node) : base.OnTimer(node, state, timer);
}

/// <summary>Takes a long queue of packets for a sign that its table is stale.</summary>
internal sealed class Congested() : AdaraProtocol(AdaraPresets.Repaired)
{
    protected override AdaraState OnPacket(NodeContext node, AdaraState state, NodeId from, DataPacket packet) =>
        base.OnPacket(
            node,
            Buffered(state).Count() >= 40 ? state with { Routes = new(node.Id, Reading) } : state,
            from,
            packet
        );
}

/// <summary>A relay far from the source tries the destination directly.</summary>
internal sealed class ShortCut() : AdaraProtocol(AdaraPresets.Repaired)
{
    protected override AdaraState OnPacket(NodeContext node, AdaraState state, NodeId from, DataPacket packet)
    {
        if (packet.Hops < 10 || packet.Destination == node.Id)
        {
            return base.OnPacket(node, state, from, packet);
        }

        node.Forward(packet.Destination, packet);
        return state;
    }
}
