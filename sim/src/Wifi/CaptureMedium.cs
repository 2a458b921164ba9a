using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Manet.Sim;

/// <summary><see cref="Reception.Capture"/>, as in ns-2.</summary>
internal sealed class CaptureMedium(WifiLink link) : Medium(link)
{
    private readonly double captureRatio = link.Radio.CaptureRatio;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Begin(int sender, Audience audience, long now, long end)
    {
        new Listener(Listeners, sender).Sense(now, end, end + Timing.Difs);
        var own = NodeGroup.Only(sender);
        Spoil(own, own.Reached, sender, end);
        foreach (ref readonly var group in audience.Groups.AsSpan())
        {
            ulong spoilt = 0;
            foreach (int node in group.NodesOf(Occupy(group, sender, now, end)))
            {
                int holder = new Listener(Listeners, node).Holder;
                spoilt |= (holder == node | PowerRatio(node, holder, sender, now) < captureRatio ? 1UL : 0) << node;
            }

            if (spoilt != 0)
            {
                Ledger.Collisions += BitOperations.PopCount(spoilt & Intact[group.Index]);
                Spoil(group, spoilt, sender, end);
            }
        }
    }

    /// <summary>
    /// The frame takes hold of each receiver that is free, and a node that cannot decode it waits as after an error.
    /// Gives the nodes where it matters whether an earlier holder outweighs it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong Occupy(in NodeGroup group, int sender, long now, long end)
    {
        var blocks = Listeners;
        var holder = Vector256.Create((long)sender);
        var begins = Vector256.Create(now);
        var ends = Vector256.Create(end);
        var afterFrame = Vector256.Create(end + Timing.Difs);
        var nav = Vector256.Create(end + Timing.NavAfterError);
        var afterError = Vector256.Create(end + Timing.WaitAfterError);
        ulong busy = 0;
        ulong outlasted = 0;
        foreach (int first in group.BlocksOf(group.Reached))
        {
            ref var block = ref blocks[first >> ListenerBlock.Bits];
            var reached = ListenerBlock.Lanes(group.Reached, first);
            var taken = reached & Vector256.LessThanOrEqual(block.HeldUntil, begins);
            busy |= ListenerBlock.Members(begins - block.HeldUntil, first);
            outlasted |= ListenerBlock.Members(block.HeldUntil - ends, first);
            block.Sense(reached, begins, ends, afterFrame);
            block.Defer(reached & ~(taken & ListenerBlock.Lanes(group.Hearers, first)), nav, afterError);
            block.Hold(taken, holder, ends);
        }

        ref ulong intact = ref Intact[group.Index];
        intact |= group.Hearers & ~busy;
        return group.Reached & busy & (intact | outlasted);
    }

    /// <summary>The frame that held a receiver is lost, and whichever of the two ends later holds it on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Spoil(in NodeGroup group, ulong members, int sender, long end)
    {
        var ends = Vector256.Create(end);
        ref ulong intact = ref Intact[group.Index];
        foreach (int first in group.BlocksOf(members))
        {
            ref var block = ref Listeners[first >> ListenerBlock.Bits];
            block.Defer(
                ListenerBlock.Lanes(members & intact, first),
                block.HeldUntil + Vector256.Create(Timing.NavAfterError),
                block.HeldUntil + Vector256.Create(Timing.WaitAfterError)
            );
            var outlasted = ListenerBlock.Lanes(members, first) & Vector256.GreaterThan(ends, block.HeldUntil);
            block.Hold(outlasted, Vector256.Create((long)sender), ends);
        }

        intact &= ~members;
    }
}
