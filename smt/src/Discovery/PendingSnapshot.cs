using Manet.Protocols;
using static Manet.Smt.Discovery.Interpreter;
using static Manet.Smt.Discovery.PendingFields;

namespace Manet.Smt.Discovery;

/// <summary>A real network's state for one destination, as values of the theorem's fields.</summary>
internal sealed class PendingSnapshot
{
    private readonly NetworkView network;
    private readonly IAggregating protocol;
    private readonly NodeId destination;
    private readonly NodeMap<PendingTuple>?[] tables;
    private readonly Dictionary<(DiscoveryKind Kind, long From, long To, long Origin), long> highestIds = [];
    private readonly HashSet<(long From, long To, bool IsDesignated)> replies = [];
    private readonly bool isNumberAsked;

    /// <param name="network">The nodes' states and the links.</param>
    /// <param name="destination">The destination that the theorem fixes.</param>
    /// <param name="inFlight">The messages that count as in flight.</param>
    public PendingSnapshot(
        NetworkView network,
        NodeId destination,
        IEnumerable<(NodeId From, NodeId To, Message Message)> inFlight
    )
    {
        this.network = network;
        this.destination = destination;
        protocol = (IAggregating)network.Protocol;
        tables = new NodeMap<PendingTuple>?[NodeCount];
        foreach (var (from, to, message) in inFlight)
        {
            if (Concerning(protocol.Read(message), destination, from, to) is not { } read)
            {
                continue;
            }

            isNumberAsked |= read.Wanted is not null;
            if (read.Kind == DiscoveryKind.Reply)
            {
                replies.Add((from.Index, to.Index, read.Addressees.Contains(to)));
                continue;
            }

            var key = (read.Kind, from.Index, to.Index, read.Origin.Index);
            highestIds[key] = Math.Max(highestIds.GetValueOrDefault(key), read.Id.Value);
        }
    }

    public delegate long Reader(PendingSnapshot state, Span<long> at);

    /// <summary>How each field of the network is read.</summary>
    public static IReadOnlyDictionary<Field, Reader> Readers { get; } =
        new Dictionary<Field, Reader>
        {
            [Destination] = (state, _) => state.destination.Index,
            [Link] = (state, at) => Truth(state.network.Links.Reaches(NodeAt(at[0]), NodeAt(at[1]))),
            [Routed] = (state, at) => Truth(state.HasRoute(NodeAt(at[0]))),
            [NextHop] = (state, at) => state.NextHopOf(NodeAt(at[0])).Index,
            [Has] = (state, at) => Truth(state.TableOf(at[0]).Contains(NodeAt(at[1]))),
            [Id] = (state, at) => state.TupleAt(at).Id.Value,
            [Precursor] = (state, at) => state.TupleAt(at).Precursor.Index,
            [Wants] = (state, at) => Truth(state.TupleAt(at).Wanted is not null),
            [Wanted] = (state, at) => state.TupleAt(at).Wanted.GetValueOrDefault().Value,
            [Held] = (state, at) => Truth(state.TupleAt(at).Status == TupleStatus.Held),
            [Answered] = (state, at) => Truth(state.TupleAt(at).Status == TupleStatus.Answered),
            [Joined] = (state, at) => Truth(!state.TupleAt(at).Followers.IsEmpty),
            [Follower] = (state, at) => Truth(state.TupleAt(at).Followers.Contains(NodeAt(at[2]))),
            [Depth] = (state, at) => state.DepthOf(NodeAt(at[0]), NodeAt(at[1])),
            [Asking] = (state, at) => Truth(state.highestIds.ContainsKey(Key(DiscoveryKind.Request, at))),
            [HighestId] = (state, at) => state.highestIds.GetValueOrDefault(Key(DiscoveryKind.Request, at)),
            [Join] = (state, at) => Truth(state.highestIds.ContainsKey(Key(DiscoveryKind.Join, at))),
            [Designation] = (state, at) => Truth(state.replies.Contains((at[0], at[1], true))),
            [Overheard] = (state, at) => Truth(state.replies.Contains((at[0], at[1], false))),
            [NumberAsked] = (state, _) => Truth(state.isNumberAsked),
        };

    public int NodeCount => network.Names.Count;

    /// <summary>The message, unless it is about another destination or is a join for another node.</summary>
    public static DiscoveryMessage? Concerning(DiscoveryMessage? message, NodeId destination, NodeId from, NodeId to) =>
        message switch
        {
            _ when message?.Destination != destination => null,
            { Kind: DiscoveryKind.Join, Addressees.IsEmpty: true } => message.Origin == from ? message : null,
            { Kind: DiscoveryKind.Join } => message.Origin != from && message.Addressees.Contains(to) ? message : null,
            _ => message,
        };

    /// <summary>An interpreter whose fields are those of whichever snapshot is current.</summary>
    public static Interpreter Interpret(Func<PendingSnapshot> current)
    {
        var interpreter = new Interpreter();
        foreach (var (field, read) in Readers)
        {
            interpreter.Declare(field.Name, at => read(current(), at));
        }

        interpreter.Define(Symbolic.Definitions);
        return interpreter;
    }

    public bool HasRoute(NodeId node) => node == destination || network.HasRoute(node, destination);

    public NodeId NextHopOf(NodeId node) => network.Routes(node).NextHop(destination);

    public NodeMap<PendingTuple> TableOf(long node) =>
        tables[node] ??= protocol.PendingAt(network, NodeAt(node))[destination];

    private static NodeId NodeAt(long index) => new((int)index);

    private static (DiscoveryKind, long, long, long) Key(DiscoveryKind kind, Span<long> at) =>
        (kind, at[0], at[1], at[2]);

    private PendingTuple TupleAt(Span<long> at) => TableOf(at[0])[NodeAt(at[1])];

    /// <summary>
    /// No node stores a depth, so the steps back to the origin stand for it. Negative if they circle.
    /// </summary>
    private int DepthOf(NodeId node, NodeId origin)
    {
        for (int depth = 0; depth < NodeCount; depth++)
        {
            if (node == origin)
            {
                return depth;
            }

            node = TableOf(node.Index)[origin].Precursor;
        }

        return -1;
    }
}
