namespace Manet.Sim;

/// <summary><see cref="Reception.Capture"/>, as in ns-2.</summary>
internal sealed class CaptureMedium(WifiLink link) : Medium(link)
{
    private readonly double captureRatio = link.Radio.CaptureRatio;

    public override void Begin(int sender, Audience audience, long now, long end)
    {
        var listeners = Listeners;
        var contention = Contention;
        long difs = Timing.Difs;
        long nav = end + Timing.NavAfterError;
        long countFrom = end + Timing.WaitAfterError;
        ref var own = ref listeners[sender];
        own.Sense(now, end, difs);
        Spoil(ref own, sender, end);
        foreach (int node in audience.Hearers)
        {
            ref var listener = ref listeners[node];
            contention.Freeze(node, ref listener, now);
            listener.Sense(now, end, difs);
            if (listener.HeldUntil <= now)
            {
                listener.Holder = sender;
                listener.HeldUntil = end;
                listener.IsIntact = true;
            }
            else
            {
                listener.Defer(nav, countFrom);
                Overlap(node, ref listener, sender, now, end);
            }
        }

        foreach (int node in audience.Sensers)
        {
            ref var listener = ref listeners[node];
            contention.Freeze(node, ref listener, now);
            listener.Sense(now, end, difs);
            listener.Defer(nav, countFrom);
            if (listener.HeldUntil <= now)
            {
                listener.Holder = sender;
                listener.HeldUntil = end;
            }
            else
            {
                Overlap(node, ref listener, sender, now, end);
            }
        }
    }

    private void Overlap(int node, ref Listener listener, int sender, long now, long end)
    {
        bool matters = listener.IsIntact || end > listener.HeldUntil;
        if (matters && (listener.Holder == node || PowerRatio(node, listener.Holder, sender, now) < captureRatio))
        {
            Ledger.Collisions += listener.IsIntact ? 1 : 0;
            Spoil(ref listener, sender, end);
        }
    }

    /// <summary>The frame that held the receiver is lost, and whichever of the two ends later holds it on.</summary>
    private void Spoil(ref Listener listener, int sender, long end)
    {
        if (listener.IsIntact)
        {
            listener.IsIntact = false;
            listener.Defer(listener.HeldUntil + Timing.NavAfterError, listener.HeldUntil + Timing.WaitAfterError);
        }

        if (end > listener.HeldUntil)
        {
            listener.Holder = sender;
            listener.HeldUntil = end;
        }
    }
}
