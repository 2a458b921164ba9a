using System.Numerics;
using System.Runtime.CompilerServices;

namespace Manet.Checker;

/// <summary>
/// A queue without its dead messages, and its horizon: states of its node, one of which it is sure to reach before it
/// takes any later message.
/// </summary>
internal readonly record struct LiveQueue(int Queue, int[] Horizon);

/// <summary>
/// All that a node may ever send from some state on. No two of one approximation have the same number.
/// </summary>
internal sealed record FutureSends(int Id, Send[] Sends);

/// <summary>
/// What an approximation says of one node from one environment on. Each answer is worked out once. Threads may share
/// it.
/// </summary>
internal sealed class NodeReachability(
    StateSpace space,
    Reachability reachability,
    NodeEnvironment environment,
    LocalGraph graph
)
{
    // A horizon that would have more states than this is moved no further.
    private const int WidestHorizon = 32;

    private readonly Memo<bool> dead = new();
    private readonly Memo<Taking?> takings = new();
    private readonly Memo<bool> listens = new();
    private readonly Memo<int> hopsEver = new();
    private readonly Memo<LiveQueue>[] liveQueues = Array.ConvertAll(
        space.Incoming[environment.Node.Index],
        _ => new Memo<LiveQueue>()
    );

    // Losing even a useless message is a disturbance, and these properties can tell.
    private readonly bool keepsAll =
        environment.Allows(Budget.Losses)
        && (space.Property.Reads & (Reads.Requests | Reads.Answers | Reads.Disturbances)) != 0;

    private FutureSends?[]? futures;
    private BigInteger[]? laterHops;

    public NodeEnvironment Environment => environment;

    /// <summary>Null if the node never sends again.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public FutureSends? FutureOf(int local) =>
        (futures ??= FindFutures()) is var known && local < known.Length ? known[local] : null;

    /// <summary>
    /// The next hops that the node has in a state or in any that can follow it, as a number in
    /// <see cref="Reachability.HopSets"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int HopsEver(int local) =>
        hopsEver.TryGet(local, 0, out int number)
            ? number
            : hopsEver.Add(local, 0, FindHopsEver(space.LocalOf(environment.Node, local)));

    /// <summary>Whether the node ignores a message in a state and in all that can follow it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsDead(int local, int envelope) =>
        dead.TryGet(local, envelope, out bool isDead) ? isDead : FindDead(local, envelope);

    /// <summary>Whether a message is dead in each state of a horizon.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsDead(int[] horizon, int envelope)
    {
        foreach (int local in horizon)
        {
            if (!IsDead(local, envelope))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Whether anything that a neighbour may yet send is of use to the node in a state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Listens(int local, FutureSends future) =>
        listens.TryGet(local, future.Id, out bool does) ? does : FindListens(local, future);

    /// <summary>Reads the node's queue with this index.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public LiveQueue Read(int index, int local, int queue) =>
        liveQueues[index].TryGet(local, queue, out var live)
            ? live
            : liveQueues[index]
                .Add(local, queue, FindLiveQueue(space.Incoming[environment.Node.Index][index], local, queue));

    private FutureSends?[] FindFutures()
    {
        var sends = Numbering.Of<Send>();
        var sets = graph.Gather(move =>
            move.Sends.Aggregate(BigInteger.Zero, (set, send) => set | (BigInteger.One << sends.NumberOf(send)))
        );
        var distinct = new Numbering<BigInteger, FutureSends>(
            (set, _) =>
                reachability.NewFuture([
                    .. Enumerable.Range(0, sends.Count).Where(bit => !(set >> bit).IsEven).Select(bit => sends[bit]),
                ])
        );
        return Array.ConvertAll(sets, set => set.IsZero ? null : distinct.ItemOf(set));
    }

    private int FindHopsEver(Local local)
    {
        var later = laterHops ??= graph.Gather(move => HopsOf(move.To));
        return reachability.HopSets.NumberOf(HopsOf(local) | (local.Id < later.Length ? later[local.Id] : 0));

        BigInteger HopsOf(Local state) => LoopRisk.HopsOf(space.LoopViewOf(state), space.Nodes);
    }

    private bool FindDead(int start, int envelope)
    {
        List<int> reached = [start];
        HashSet<int> seen = [start];
        for (int at = 0; at < reached.Count; at++)
        {
            bool isKnown = dead.TryGet(reached[at], envelope, out bool isDead);
            if (isKnown ? !isDead : keepsAll || !Ignores(reached[at], envelope))
            {
                return dead.Add(start, envelope, false);
            }

            foreach (var move in isKnown ? [] : graph.MovesFrom(reached[at]))
            {
                if (seen.Add(move.Next))
                {
                    reached.Add(move.Next);
                }
            }
        }

        reached.ForEach(local => dead.Add(local, envelope, true));
        return true;
    }

    private bool Ignores(int local, int envelope) => TryReceipt(local, envelope) is { IsIdle: true };

    private Move? TryReceipt(int local, int envelope)
    {
        try
        {
            return space.Receipt(environment, local, envelope);
        }
        catch (Exception fault) when (fault is not (OutOfMemoryException or LimitReachedException))
        {
            // Perhaps no run brings this message to this state. If one does, the search meets the fault itself.
            return null;
        }
    }

    private bool FindListens(int local, FutureSends future) =>
        listens.Add(
            local,
            future.Id,
            Array.Exists(future.Sends, send => send.Channel.To == environment.Node && !IsDead(local, send.Envelope))
        );

    /// <summary>
    /// A node with one queue takes it in one known order, so each message is judged in the states that can meet it.
    /// </summary>
    private LiveQueue FindLiveQueue(Channel channel, int local, int queue)
    {
        int[] horizon = [local];
        bool looksAhead = channel.From.IsNone && !environment.Allows(Budget.Losses);
        int kept = 0;
        foreach (int envelope in channel.Envelopes(queue))
        {
            var taking = looksAhead ? Take(horizon, envelope) : null;
            if (!(taking?.IsIdle ?? IsDead(horizon, envelope)))
            {
                kept = channel.Append(kept, envelope);
                looksAhead = taking is not null;
                horizon = taking?.After ?? horizon;
            }
        }

        return new(kept, horizon);
    }

    private Taking? Take(int[] horizon, int envelope)
    {
        Taking? all = null;
        foreach (int local in horizon)
        {
            if (!takings.TryGet(local, envelope, out var one))
            {
                one = takings.Add(local, envelope, FindTaking(local, envelope));
            }

            if (one is null)
            {
                return null;
            }

            all = all is null ? one : new(all.IsIdle && one.IsIdle, Union(all.After, one.After));
        }

        return all!.After.Length <= WidestHorizon ? all : null;
    }

    private static int[] Union(int[] some, params ReadOnlySpan<int> others)
    {
        foreach (int other in others)
        {
            some = some.AsSpan().Contains(other) ? some : [.. some, other];
        }

        return some;
    }

    /// <summary>Null if the node may first reach too many states, or the message makes it fail in one.</summary>
    private Taking? FindTaking(int start, int envelope)
    {
        bool isIdle = true;
        int[] before = [start];
        int[] after = [];
        for (int at = 0; at < before.Length; at++)
        {
            if (before.Length > WidestHorizon || TryReceipt(before[at], envelope) is not { } receipt)
            {
                return null;
            }

            isIdle &= receipt.IsIdle;
            for (var outcome = receipt; outcome is not null; outcome = outcome.Otherwise)
            {
                after = Union(after, outcome.Next);
            }

            foreach (var move in graph.MovesFrom(before[at]))
            {
                before = move.Envelope < 0 ? Union(before, move.Next) : before;

                // This may be the receipt as it is once a link has changed.
                after = move.Envelope == envelope ? Union(after, move.Next) : after;
            }
        }

        return new(isIdle, after);
    }

    /// <summary>What comes of the node's next message, whichever moves that need none it makes first.</summary>
    /// <param name="IsIdle">Whether it is sure to ignore it.</param>
    /// <param name="After">The states that it can then be in.</param>
    private sealed record Taking(bool IsIdle, int[] After);
}
