using System.Numerics;
using System.Runtime.CompilerServices;

namespace Manet.Sim;

/// <summary>
/// The back-off of all stations. A busy medium only ever puts a station's turn off, so freezing touches no event:
/// 64 stations share one, which fires no later than the first of their turns and then looks again.
/// </summary>
internal sealed class Contention
{
    private const int GroupBits = 6;
    private readonly Listener[] listeners;
    private readonly Station[] stations;
    private readonly Group[] groups;
    private readonly EventQueue queue;
    private readonly long slot;
    private readonly long senseDelay;

    public Contention(Listener[] listeners, Station[] stations, EventQueue queue, Timing timing)
    {
        this.listeners = listeners;
        this.stations = stations;
        this.queue = queue;
        slot = timing.Slot;
        senseDelay = timing.SenseDelay;
        groups = new Group[(listeners.Length >> GroupBits) + 1];
        for (int group = 0; group < groups.Length; group++)
        {
            groups[group] = new Group(this, group << GroupBits);
        }
    }

    /// <summary>Grants a station access once its slots have been counted down.</summary>
    public void Join(int node)
    {
        var group = groups[node >> GroupBits];
        group.Waiting |= 1UL << node;
        long turn = TurnOf(node);
        if (!group.IsSet || turn < group.At)
        {
            queue.Set(group, turn);
        }
    }

    /// <summary>A frame begins: the idle slots that have passed are taken off a node's back-off.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Freeze(int node, ref Listener listener, long now)
    {
        long idle = now + senseDelay - listener.CountFrom;
        if ((idle | (long)listener.Slots) >= 0)
        {
            CountDown(node, ref listener, idle);
        }
    }

    private void CountDown(int node, ref Listener listener, long idle)
    {
        if (idle < listener.Slots * slot)
        {
            listener.Slots -= (int)(idle / slot);
            return;
        }

        // The back-off ends before the frame can be noticed, so a waiting station sends all the same.
        var group = groups[node >> GroupBits];
        if ((group.Waiting & (1UL << node)) != 0)
        {
            group.Waiting &= ~(1UL << node);
            stations[node].GrantAt(TurnOf(node));
        }

        listener.Slots = Listener.NoBackoff;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long TurnOf(int node) => listeners[node].CountFrom + (listeners[node].Slots * slot);

    private void Fire(Group group, int first)
    {
        while (group.Waiting != 0)
        {
            // The turn and the station in one number, so that one minimum finds both.
            long earliest = long.MaxValue;
            for (ulong left = group.Waiting; left != 0; left &= left - 1)
            {
                int member = BitOperations.TrailingZeroCount(left);
                long ahead = ((TurnOf(first + member) << GroupBits) | (uint)member) - earliest;
                earliest += ahead & (ahead >> 63);
            }

            if (earliest >> GroupBits > queue.Now)
            {
                queue.Set(group, earliest >> GroupBits);
                return;
            }

            int node = first + (int)(earliest & ((1 << GroupBits) - 1));
            group.Waiting &= ~(1UL << node);
            listeners[node].Slots = Listener.NoBackoff;
            stations[node].Grant();
        }
    }

    private sealed class Group(Contention contention, int first) : ScheduledEvent
    {
        public ulong Waiting { get; set; }

        public override void Fire() => contention.Fire(this, first);
    }
}
