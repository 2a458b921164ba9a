using System.Runtime.CompilerServices;

namespace Manet.Checker;

/// <summary>
/// What one node can do with one environment, state and content of its queues, and what <see cref="StubbornSets"/>
/// asks of it. Many states of the network share it. It belongs to one thread.
/// </summary>
internal sealed class NodeChoices
{
    private readonly NodeReachability reach;
    private readonly int local;
    private readonly int[] horizon;
    private int hopsEver = -1;

    // For each sender: the number of the future that was last asked about, negated if nothing in it was of use.
    private int[]? answers;

    /// <summary>Sums up a node in a state that has no dead messages. The list holds its choices there.</summary>
    public NodeChoices(StateSpace space, NodeReachability reach, ReadOnlySpan<int> state, ChoiceList list)
    {
        var environment = reach.Environment;
        int node = environment.Node.Index;
        var channels = space.Incoming[node];
        var order = space.Scenario.Order;
        this.reach = reach;
        Changeable = environment.ChangeableMask;
        Senders = environment.Heard | Changeable | environment.Free;
        local = state[StateSpace.FieldOf(node)];
        horizon = order == DeliveryOrder.Inbox ? reach.Read(0, local, state[channels[0].Field]).Horizon : [local];
        Future = reach.FutureOf(local);
        Queues = new int[channels.Length];
        for (int at = 0; at < channels.Length; at++)
        {
            Queues[at] = state[channels[at].Field];
            if (Queues[at] == 0 || order == DeliveryOrder.Any)
            {
                Unqueued |= order == DeliveryOrder.Inbox ? Masks.All : Masks.Of(channels[at].From.Index);
            }
        }

        Unqueued &= Senders;
        Changes = list.TakeChanges();
        Choices = [.. list.Items];
        ulong observed = 0;
        foreach (var (move, _, _) in Choices)
        {
            HasOwed |= move is { IsOwed: true };
            HasKey |= move is { IsOwed: true, KeepsViolations: true };
            Spends |= move is not { IsOwed: true };
            Sends |= move is { Sends.Length: > 0 };
            observed |= move?.Observed ?? 0;
        }

        Watches = ((observed & Changeable) | space.AtRisk(environment, local)) != 0;
    }

    /// <summary>The contents of its queues.</summary>
    public int[] Queues { get; }

    /// <summary>Its events, but for changes of links.</summary>
    public Choice[] Choices { get; }

    /// <summary>The changes of its links to higher nodes.</summary>
    public Choice[] Changes { get; }

    /// <summary>Null if it never sends again.</summary>
    public FutureSends? Future { get; }

    /// <summary>The peers whose link to it may change.</summary>
    public ulong Changeable { get; }

    /// <summary>The nodes that it hears or may come to hear.</summary>
    public ulong Senders { get; }

    /// <summary>Those of them whose next message would be a new choice.</summary>
    public ulong Unqueued { get; }

    public bool HasOwed { get; }

    /// <summary>Whether a choice is a key whatever the other nodes' states are.</summary>
    public bool HasKey { get; }

    /// <summary>Whether a choice uses up a request or a bound.</summary>
    public bool Spends { get; }

    public bool Sends { get; }

    /// <summary>Whether a change of one of its links would give it a new choice, or alter one.</summary>
    public bool Watches { get; }

    /// <summary>What <see cref="Quiescence"/> found; null until it is asked.</summary>
    public Silence? Silence { get; set; }

    public int HopsEver => hopsEver >= 0 ? hopsEver : hopsEver = reach.HopsEver(local);

    /// <summary>Whether it would ignore a message that were sent now.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Ignores(int envelope) => reach.IsDead(horizon, envelope);

    /// <summary>Whether anything that a sender may yet send is of use to it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Listens(int sender, FutureSends future)
    {
        ref int answer = ref (answers ??= new int[64 - (int)ulong.LeadingZeroCount(Senders)])[sender];
        if (answer != future.Id && answer != -future.Id)
        {
            answer = -future.Id;
            foreach (int state in horizon)
            {
                if (reach.Listens(state, future))
                {
                    answer = future.Id;
                    break;
                }
            }
        }

        return answer > 0;
    }
}
