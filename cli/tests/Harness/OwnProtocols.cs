using Manet.Protocols.Adara;

namespace Manet.Cli.Tests;

public sealed class NeverAggregates() : AdaraProtocol(AdaraPresets.Published)
{
    protected override NodeId LeaderFor(AdaraState state, AdaraRequest request) => NodeId.None;
}

public sealed record Memory(object? Extra = null)
{
    public int Count { get; set; }
}

public sealed record Letter(object Content) : Message
{
    public override string Kind => "LETTER";

    public override int Bytes => 1;
}

/// <summary>Does nothing. Each protocol below breaks the contract in one way.</summary>
public abstract class Idle : Protocol<Memory>
{
    protected override Memory Start(NodeContext node) => new();

    protected override Memory OnMessage(NodeContext node, Memory state, NodeId from, Message message) => state;

    protected override Memory OnPacket(NodeContext node, Memory state, NodeId from, DataPacket packet) => state;

    protected override Memory OnNeighbourLost(NodeContext node, Memory state, NodeId neighbour) => state;

    protected override Forwarding Routes(Memory state) => NextHops.Empty;
}

public sealed class CountsInAField : Idle
{
    private int count;

    protected override Memory OnRouteWanted(NodeContext node, Memory state, NodeId destination) =>
        state with
        {
            Count = Interlocked.Increment(ref count),
        };
}

public sealed class ChangesItsState : Idle
{
    protected override Memory OnRouteWanted(NodeContext node, Memory state, NodeId destination)
    {
        state.Count++;
        return state;
    }
}

public sealed class HoldsAList : Idle
{
    protected override Memory Start(NodeContext node) => new(new List<NodeId> { node.Id });
}

public sealed class SendsAnArray : Idle
{
    protected override Memory Start(NodeContext node)
    {
        node.Broadcast(new Letter(new[] { node.Id.Index }));
        return new();
    }
}

public sealed class MakesTimerKinds : Idle
{
    protected override Memory Start(NodeContext node)
    {
        node.SetTimer(new TimerKind("tick", TimerRole.Periodic).Only, Duration.Seconds(1));
        return new();
    }
}

public sealed class HasABug : Idle
{
    protected override Memory OnRouteWanted(NodeContext node, Memory state, NodeId destination) =>
        throw new InvalidOperationException();
}
