using Manet.Protocols.Adara;

namespace Manet.Cli.Tests.Slips;

public sealed record Mind(NextHops Routes, object? Extra = null);

public sealed record Ping(object? Extra = null) : Message
{
    public override string Kind => "PING";

    public override int Bytes => 1;
}

/// <summary>Equal whatever its count.</summary>
public sealed record Careless(int Count)
{
    public bool Equals(Careless? other) => other is not null;

    public override int GetHashCode() => 0;
}

/// <summary>Equal by content in a way of its own: it compares an array, and keeps its hash.</summary>
public sealed class Careful(int[] items) : IEquatable<Careful>
{
    private int hash;

    public IReadOnlyList<int> Items => items;

    public bool Equals(Careful? other) => other is not null && items.SequenceEqual(other.Items);

    public override bool Equals(object? obj) => Equals(obj as Careful);

    public override int GetHashCode() => hash != 0 ? hash : hash = items.Sum() + 1;
}

/// <summary>
/// A sound protocol for one hop: each node pings at intervals. Each protocol below makes one slip in it.
/// </summary>
public class Pinger : Protocol<Mind>
{
    protected static TimerKind Tick { get; } = new("tick", TimerRole.Periodic);

    protected static NodeId Nobody => new(99);

    protected static Mind Via(Mind state, NodeId destination, NodeId next) =>
        state with
        {
            Routes = new(state.Routes.Table.Set(destination, new(next, 1))),
        };

    protected override Mind Start(NodeContext node) => OnTimer(node, new(NextHops.Empty), Tick.Only);

    protected override Mind OnTimer(NodeContext node, Mind state, TimerId timer)
    {
        node.Broadcast(new Ping());
        node.SetTimer(Tick.Only, Duration.Milliseconds(100));
        return state;
    }

    protected override Mind OnMessage(NodeContext node, Mind state, NodeId from, Message message)
    {
        OnPing(node, from);
        return Via(state, from, from);
    }

    protected virtual void OnPing(NodeContext node, NodeId from) { }

    protected override Mind OnPacket(NodeContext node, Mind state, NodeId from, DataPacket packet)
    {
        if (packet.Destination == node.Id)
        {
            node.Deliver(packet);
        }
        else if (state.Routes.Table.Contains(packet.Destination))
        {
            node.Forward(packet.Destination, packet);
        }
        else
        {
            node.Drop(packet, DropCause.NoRoute);
        }

        return state;
    }

    protected override Mind OnNeighbourLost(NodeContext node, Mind state, NodeId neighbour) =>
        state with
        {
            Routes = new(state.Routes.Table.Remove(neighbour)),
        };

    protected override Forwarding Routes(Mind state) => state.Routes;
}

/// <summary>Adds a timer, and calls it what its base class calls a private one.</summary>
public sealed class SameName() : AdaraProtocol(AdaraPresets.Published)
{
    private static readonly TimerKind Age = new("route", TimerRole.Expiry);

    protected override AdaraState OnMessage(NodeContext node, AdaraState state, NodeId from, Message message)
    {
        node.SetTimer(Age.For(from), Duration.Seconds(60));
        return base.OnMessage(node, state, from, message);
    }
}

public sealed class SecondTick : Pinger
{
    private static readonly TimerKind Other = new("tick", TimerRole.Timeout);

    protected override void OnPing(NodeContext node, NodeId from) => node.CancelTimer(Other.Only);
}

public sealed class TimerOfNoKind : Pinger
{
    protected override void OnPing(NodeContext node, NodeId from) => node.SetTimer(default, Duration.Seconds(1));
}

public sealed class TimerForNobody : Pinger
{
    protected override void OnPing(NodeContext node, NodeId from) =>
        node.SetTimer(Tick.For(Nobody), Duration.Seconds(1));
}

public sealed class SendsToNobody : Pinger
{
    protected override void OnPing(NodeContext node, NodeId from) => node.Unicast(Nobody, new Ping());
}

public sealed class SendsNull : Pinger
{
    protected override void OnPing(NodeContext node, NodeId from) => node.Broadcast(null!);
}

public sealed class NotesNull : Pinger
{
    protected override void OnPing(NodeContext node, NodeId from) => node.Note(null!);
}

public sealed class DividesByZero : Pinger
{
    protected override void OnPing(NodeContext node, NodeId from) => node.Broadcast(new Ping(), chance: double.NaN);
}

public sealed class ReturnsNull : Pinger
{
    protected override Mind OnMessage(NodeContext node, Mind state, NodeId from, Message message) => null!;
}

public sealed class RoutesThroughNobody : Pinger
{
    protected override Mind OnMessage(NodeContext node, Mind state, NodeId from, Message message) =>
        Via(state, from, Nobody);
}

public sealed class RoutesThroughNone : Pinger
{
    protected override Mind OnMessage(NodeContext node, Mind state, NodeId from, Message message) =>
        Via(state, from, NodeId.None);
}

public sealed class DeliversEverything : Pinger
{
    protected override Mind OnPacket(NodeContext node, Mind state, NodeId from, DataPacket packet)
    {
        node.Deliver(packet);
        return state;
    }
}

public sealed class DropsOddPackets : Pinger
{
    protected override Mind OnPacket(NodeContext node, Mind state, NodeId from, DataPacket packet) =>
        packet.Id % 2 == 0 ? base.OnPacket(node, state, from, packet) : state;
}

public sealed class IgnoresItsCount : Pinger
{
    protected override Mind OnTimer(NodeContext node, Mind state, TimerId timer) =>
        base.OnTimer(node, state, timer) with
        {
            Extra = new Careless(state.Extra is Careless last ? last.Count + 1 : 0),
        };
}

public sealed class IgnoresAFieldOfAMessage : Pinger
{
    protected override Mind Start(NodeContext node)
    {
        node.Broadcast(new Ping(new Careless(node.Id.Index)));
        return base.Start(node);
    }
}

public sealed class LeavesItselfOffThePath : Pinger
{
    protected override IEnumerable<ValueList<NodeId>> SourceRoutes(Mind state) =>
        state.Routes.Hops.Select(route => (ValueList<NodeId>)[route.Key]);
}

public sealed class KnowsAnEmptyPath : Pinger
{
    protected override IEnumerable<ValueList<NodeId>> SourceRoutes(Mind state) =>
        [
            [],
        ];
}

public sealed class ShowsRoutesByTurns : Pinger
{
    private int calls;

    protected override Forwarding Routes(Mind state) =>
        Interlocked.Increment(ref calls) % 2 == 0 ? state.Routes : NextHops.Empty;
}

public sealed class NeverOverhears : Pinger
{
    protected override Mind OnOverhear(NodeContext node, Mind state, NodeId from, NodeId to, Message message) =>
        Via(state, from, from);
}

public sealed class AllowsNoHop : Pinger
{
    public override int HopLimit => 0;
}

public sealed class RaisesItsHopLimit : Pinger
{
    private int limit = 64;

    public override int HopLimit => limit++;
}

public sealed class KeepsALostNeighbour : Pinger
{
    protected override Mind OnNeighbourLost(NodeContext node, Mind state, NodeId neighbour) => state;
}

public sealed class ForwardsWithNoRoute : Pinger
{
    protected override void OnPing(NodeContext node, NodeId from) =>
        node.Unicast(NextHops.Empty.NextHop(from), new Ping());
}

public sealed class RebuildsPackets : Pinger
{
    protected override Mind OnPacket(NodeContext node, Mind state, NodeId from, DataPacket packet) =>
        base.OnPacket(node, state, from, new(packet.Source, packet.Destination));
}

public sealed class ReaddressesPackets : Pinger
{
    protected override Mind OnPacket(NodeContext node, Mind state, NodeId from, DataPacket packet) =>
        base.OnPacket(node, state, from, packet with { Destination = node.Id });
}

public sealed class KeepsItsContext : Pinger
{
    private NodeContext? kept;

    protected override Mind Start(NodeContext node) => base.Start(kept = node);

    protected override void OnPing(NodeContext node, NodeId from) => kept!.Note("pinged");
}

public sealed class ClaimsEveryRoute : Pinger
{
    protected override bool HasRoute(Mind state, NodeId destination) => state.Routes.Hops.Any();
}

public sealed class GamblesTooOften : Pinger
{
    protected override void OnPing(NodeContext node, NodeId from)
    {
        for (int copy = 0; copy < 31; copy++)
        {
            node.Broadcast(new Ping(), chance: 0.5);
        }
    }
}

public sealed class OnlySaysRouteFound : Pinger
{
    protected override Forwarding Routes(Mind state) => NextHops.Empty;

    protected override void OnPing(NodeContext node, NodeId from)
    {
        node.Note("route-found");
        node.Note("request-owed-a-route");
    }
}

public sealed class MisnamesItsProperties : Pinger
{
    public override IEnumerable<Property> OwnProperties =>
        [
            Failing("discovery", Moment.Always),
            Failing("twice", Moment.Always),
            Failing("twice", Moment.AtRest),
            Failing("late", Moment.Eventually),
        ];

    private static Property Failing(string name, Moment when) => new(name, "", when, Reads.None, _ => new("false", []));
}

/// <summary>Impure only when it is asked for a route.</summary>
public sealed class CountsRequests : Pinger
{
    private int requests;

    protected override Mind OnRouteWanted(NodeContext node, Mind state, NodeId destination) =>
        state with
        {
            Extra = ++requests,
        };
}

/// <summary>Pure for longer than the first steps, and the same twice running ever after.</summary>
public sealed class TiresLate : Pinger
{
    private int ticks;
    private bool isTired;

    protected override Mind OnMessage(NodeContext node, Mind state, NodeId from, Message message)
    {
        node.Note(isTired ? "tired" : "fresh");
        return base.OnMessage(node, state, from, message);
    }

    protected override Mind OnTimer(NodeContext node, Mind state, TimerId timer)
    {
        isTired = ++ticks > 5000;
        return base.OnTimer(node, state, timer);
    }
}

/// <summary>Odd in many ways, all of them harmless.</summary>
public sealed class Eccentric : Pinger
{
    private static readonly TimerKind Never = new("never", TimerRole.Timeout);

    protected override Forwarding Routes(Mind state) =>
        state.Routes.Hops.Any() ? state.Routes : new RouteTable(new(0), new());

    protected override Mind OnTimer(NodeContext node, Mind state, TimerId timer)
    {
        node.Broadcast(new Ping(new Careful([1, 2])), chance: 1.5);
        node.Unicast(node.Id, new Ping(), jitter: Duration.Seconds(-1));
        node.SetTimer(Never.Only, new(long.MaxValue));
        Assert.NotEqual(Never, timer.Kind);
        return base.OnTimer(node, state, timer) with { Extra = new Careful([node.Id.Index]) };
    }
}

public static class Twins
{
    public static ProtocolPreset Old { get; } = ProtocolPreset.Of("twin", "old", new object(), _ => new Pinger());

    public static ProtocolPreset New { get; } = ProtocolPreset.Of("twin", "new", new object(), _ => new Eccentric());

    public static ProtocolPreset Wide =>
        ProtocolPreset.Of("wide", "listed twice", new WideOptions(), _ => new Pinger());

    public static ProtocolPreset[] All => [Wide];

    public sealed record WideOptions
    {
        [Option("of a type that no option may have")]
        public long Size { get; init; }
    }
}
