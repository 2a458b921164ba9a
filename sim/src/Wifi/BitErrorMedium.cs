namespace Manet.Sim;

/// <summary>
/// <see cref="Reception.BitErrors"/>, as in ns-3. Thermal noise is left out: it is far below any signal in range.
/// </summary>
internal sealed class BitErrorMedium(WifiLink link) : Medium(link)
{
    // A 22 MHz channel carries a million symbols a second, of two bits each.
    private const double ProcessingGain = 11;
    private readonly List<Overlap>?[] overlaps = new List<Overlap>?[link.Listeners.Length];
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

    public override void Begin(int sender, Audience audience, long now, long end)
    {
        var listeners = Listeners;
        var contention = Contention;
        long difs = Timing.Difs;
        listeners[sender].Sense(now, end, difs);
        listeners[sender].IsIntact = false;
        int[] nodes = audience.Nodes;
        for (int index = 0; index < nodes.Length; index++)
        {
            ref var listener = ref listeners[nodes[index]];
            contention.Freeze(nodes[index], ref listener, now);
            if (listener.SignalUntil <= now)
            {
                listener.Holder = sender;
                listener.HeldSince = now;
                listener.IsIntact = index < audience.Decoding;
                listener.IsOverlapped = false;
            }
            else if (listener.IsIntact)
            {
                Interfere(nodes[index], ref listener, sender, now, end);
            }

            listener.Sense(now, end, difs);
        }
    }

    public override bool Survives(int hearer, long now)
    {
        ref var listener = ref Listeners[hearer];
        var heard = overlaps[hearer]!;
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

    private void Interfere(int node, ref Listener listener, int sender, long now, long end)
    {
        if (now - listener.HeldSince <= Timing.SenseDelay)
        {
            // Neither preamble is detected, so no EIFS follows.
            Ledger.Collisions++;
            listener.IsIntact = false;
            return;
        }

        var heard = overlaps[node] ??= [];
        if (!listener.IsOverlapped)
        {
            listener.IsOverlapped = true;
            heard.Clear();
        }

        heard.Add(new Overlap(now, end, PowerRatio(node, sender, listener.Holder, now)));
    }

    /// <summary>A later frame, with its power as a share of the held frame's.</summary>
    private readonly record struct Overlap(long Start, long End, double Power);
}
