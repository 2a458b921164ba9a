using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Manet.Sim;

/// <summary>
/// The back-off of all stations. A busy medium only ever puts a station's turn off, so freezing touches no event:
/// 64 stations share one, which fires no later than the first of their turns and then looks again.
/// </summary>
internal sealed class Contention
{
    private const int GroupBits = NodeGroup.Bits;
    private readonly ListenerBlock[] listeners;
    private readonly Station[] stations;
    private readonly Group[] groups;
    private readonly EventQueue queue;
    private readonly long slot;
    private readonly long senseDelay;

    public Contention(ListenerBlock[] listeners, Station[] stations, EventQueue queue, Timing timing)
    {
        this.listeners = listeners;
        this.stations = stations;
        this.queue = queue;
        slot = timing.Slot;
        senseDelay = timing.SenseDelay;
        groups = new Group[(stations.Length >> GroupBits) + 1];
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
        long turn = new Listener(listeners, node).Turn;
        if (!group.IsSet || turn < group.At)
        {
            queue.Set(group, turn);
        }
    }

    /// <summary>
    /// A frame begins: the idle slots that have passed are taken off the back-off of those it reaches.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Freeze(Audience audience, long now)
    {
        var blocks = listeners;
        long noticed = now + senseDelay;
        bool isAnyDue = false;
        foreach (var group in audience.Groups)
        {
            ulong still = 0;
            foreach (int first in group.BlocksOf(group.Reached))
            {
                ref var block = ref blocks[first >> ListenerBlock.Bits];
                still |= ListenerBlock.Members((Vector256.Create(noticed) - block.CountFrom) | block.Backoff, first);
            }

            foreach (int node in group.NodesOf(group.Reached & ~still))
            {
                var listener = new Listener(blocks, node);
                long idle = noticed - listener.CountFrom;
                if (idle < listener.Backoff)
                {
                    listener.Backoff -= idle / slot * slot;
                }
                else
                {
                    isAnyDue |= RunOut(node);
                }
            }
        }

        if (isAnyDue)
        {
            GrantDue(audience);
        }
    }

    /// <summary>A back-off ends before a frame can be noticed. True if the station waits for that.</summary>
    private bool RunOut(int node)
    {
        var group = groups[node >> GroupBits];
        if ((group.Waiting & (1UL << node)) == 0)
        {
            new Listener(listeners, node).Backoff = Listener.NoBackoff;
            return false;
        }

        group.Due |= 1UL << node;
        return true;
    }

    /// <summary>Such stations send all the same. Where their turns are equal, the audience's order decides.</summary>
    private void GrantDue(Audience audience)
    {
        foreach (int node in audience.Nodes)
        {
            var group = groups[node >> GroupBits];
            if ((group.Due & (1UL << node)) != 0)
            {
                var listener = new Listener(listeners, node);
                group.Due &= ~(1UL << node);
                group.Waiting &= ~(1UL << node);
                stations[node].GrantAt(listener.Turn);
                listener.Backoff = Listener.NoBackoff;
            }
        }
    }

    private void Fire(Group group, int first)
    {
        var blocks = listeners;
        while (group.Waiting != 0)
        {
            // The turn and the station in one number, so that one minimum finds both.
            long earliest = long.MaxValue;
            foreach (int member in new SetBits(group.Waiting, offset: 0))
            {
                long ahead = ((new Listener(blocks, first + member).Turn << GroupBits) | (uint)member) - earliest;
                earliest += ahead & (ahead >> 63);
            }

            if (earliest >> GroupBits > queue.Now)
            {
                queue.Set(group, earliest >> GroupBits);
                return;
            }

            int node = first + (int)(earliest & ((1 << GroupBits) - 1));
            group.Waiting &= ~(1UL << node);
            new Listener(blocks, node).Backoff = Listener.NoBackoff;
            stations[node].Grant();
        }
    }

    private sealed class Group(Contention contention, int first) : ScheduledEvent
    {
        public ulong Waiting { get; set; }

        public ulong Due { get; set; }

        public override void Fire() => contention.Fire(this, first);
    }
}
