using System.Numerics;
using System.Runtime.CompilerServices;

namespace Manet.Checker;

/// <summary>
/// What can still happen at each node, supposing that it makes no moves but those that earlier searches saw. A search
/// that relies on this and meets no other move has proved the supposition. Threads may share it.
/// </summary>
internal sealed class Reachability(StateSpace space, IEnumerable<Move> expected)
{
    private readonly ILookup<int, Move> moves = expected.ToLookup(move => move.NodeEnvironment.Node.Index);
    private readonly Memo<NodeReachability[]> byGlobal = new();
    private readonly Dictionary<NodeEnvironment, NodeReachability> byEnvironment = [];
    private int futures;

    /// <summary>Sets of next hops, in the form of <see cref="LoopRisk.HopsOf"/>.</summary>
    public Numbering<BigInteger, BigInteger> HopSets { get; } = Numbering.Of<BigInteger>();

    public FutureSends NewFuture(Send[] sends) => new(Interlocked.Increment(ref futures), sends);

    /// <summary>Each node's reachability in a state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public NodeReachability[] In(ReadOnlySpan<int> state) =>
        byGlobal.TryGet(state[StateSpace.GlobalField], 0, out var reaches) ? reaches : Learn(state);

    private NodeReachability[] Learn(ReadOnlySpan<int> state)
    {
        lock (byEnvironment)
        {
            return byGlobal.Add(
                state[StateSpace.GlobalField],
                0,
                Array.ConvertAll(space.GlobalOf(state).Environments, ReachabilityOf)
            );
        }
    }

    private NodeReachability ReachabilityOf(NodeEnvironment environment) =>
        byEnvironment.GetValueOrDefault(environment)
        ?? (
            byEnvironment[environment] = new(space, this, environment, new(environment, moves[environment.Node.Index]))
        );
}
