using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Manet.Sim;

/// <summary>
/// <see cref="Reception.BitErrors"/>, as in ns-3. Thermal noise is left out: it is far below any signal in range.
/// </summary>
internal sealed class BitErrorMedium(WifiLink link) : Medium(link)
{
    // A 22 MHz channel carries a million symbols a second, of two bits each.
    private const double ProcessingGain = 11;
    private readonly List<Overlap>?[] overlaps = new List<Overlap>?[link.Stations.Length];
    private readonly (double Interference, double LogChance)[] recent = new (double, double)[8];
    private readonly double bitsPerNanosecond = link.Radio.BitRate / 1000;
    private readonly SplitMix64 random = link.Random;

    /// <summary>The usual approximation for Gray-coded DQPSK.</summary>
    public static double BitErrorRate(double signalToInterference)
    {
        double energyPerBit = signalToInterference * ProcessingGain;
        return Math.Min(
            0.5,
            (Math.Sqrt(2) + 1)
                / Math.Sqrt(8 * Math.PI * Math.Sqrt(2) * energyPerBit)
                * Math.Exp((Math.Sqrt(2) - 2) * energyPerBit)
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Begin(int sender, Audience audience, long now, long end)
    {
        var blocks = Listeners;
        new Listener(blocks, sender).Sense(now, end, end + Timing.Difs);
        Intact[sender >> NodeGroup.Bits] &= ~(1UL << sender);
        foreach (ref readonly var group in audience.Groups.AsSpan())
        {
            var begins = Vector256.Create(now);
            var afterFrame = Vector256.Create(end + Timing.Difs);
            ulong free = 0;
            foreach (int first in group.BlocksOf(group.Reached))
            {
                ref var block = ref blocks[first >> ListenerBlock.Bits];
                var reached = ListenerBlock.Lanes(group.Reached, first);
                var taken = reached & Vector256.LessThanOrEqual(block.SignalUntil, begins);
                free |= ListenerBlock.Members(taken, first);
                block.Holder = Vector256.ConditionalSelect(taken, Vector256.Create((long)sender), block.Holder);
                block.HeldSince = Vector256.ConditionalSelect(taken, begins, block.HeldSince);
                block.Sense(reached, begins, Vector256.Create(end), afterFrame);
            }

            ulong stillIntact = Intact[group.Index] & ~free;
            Intact[group.Index] = stillIntact | (free & group.Hearers);
            Overlapped[group.Index] &= ~free;
            foreach (int node in group.NodesOf(stillIntact & group.Reached))
            {
                Interfere(node, sender, now, end);
            }
        }
    }

    public override bool Survives(int hearer, long now)
    {
        var listener = new Listener(Listeners, hearer);
        var heard = CollectionsMarshal.AsSpan(overlaps[hearer]);
        double logChance = 0;

        // The preamble and its header go at 1 Mb/s, where errors are negligible. The rest is cut wherever the
        // interference changes.
        for (long from = listener.HeldSince + Timing.Preamble, to; from < now; from = to)
        {
            double interference = 0;
            to = now;
            foreach (var (start, end, power) in heard)
            {
                interference += start <= from && from < end ? power : 0;
                long change = start > from ? start : end;
                if (change > from)
                {
                    to = Math.Min(to, change);
                }
            }

            logChance += interference > 0 ? (to - from) * bitsPerNanosecond * LogChanceOfBit(interference) : 0;
        }

        if (random.Fraction() < Math.Exp(logChance))
        {
            return true;
        }

        Ledger.Collisions++;
        listener.Defer(now + Timing.NavAfterError, now + Timing.WaitAfterError);
        return false;
    }

    /// <summary>
    /// At a fixed range the interference is a count of frames, so the same few values come again and again.
    /// </summary>
    private double LogChanceOfBit(double interference)
    {
        ref var known = ref recent[(int)Math.Min(interference, recent.Length - 1)];
        if (known.Interference != interference)
        {
            known = (interference, Math.Log(1 - BitErrorRate(1 / interference)));
        }

        return known.LogChance;
    }

    private void Interfere(int node, int sender, long now, long end)
    {
        var listener = new Listener(Listeners, node);
        if (now - listener.HeldSince <= Timing.SenseDelay)
        {
            // Neither preamble is detected, so no EIFS follows.
            Ledger.Collisions++;
            Intact[node >> NodeGroup.Bits] &= ~(1UL << node);
            return;
        }

        var heard = overlaps[node] ??= [];
        ref ulong overlapped = ref Overlapped[node >> NodeGroup.Bits];
        if ((overlapped & (1UL << node)) == 0)
        {
            overlapped |= 1UL << node;
            heard.Clear();
        }

        heard.Add(new Overlap(now, end, PowerRatio(node, sender, listener.Holder, now)));
    }

    /// <summary>A later frame, with its power as a share of the held frame's.</summary>
    private readonly record struct Overlap(long Start, long End, double Power);
}
