using System.Runtime.CompilerServices;

namespace Manet.Sim;

/// <summary>
/// What one node knows of the medium, in one cache line. A frame writes into it the times until which it has an effect,
/// so neither a listener nor a back-off slot needs an event.
/// </summary>
internal struct Listener
{
    public const int NoBackoff = -1;

    /// <summary>
    /// When the medium will have been idle for DIFS or EIFS: <see cref="Slots"/> count down from then.
    /// </summary>
    public long CountFrom;

    /// <summary>The end of the last signal, the node's own included.</summary>
    public long SignalUntil;

    /// <summary>The network allocation vector: until when others have reserved the medium.</summary>
    public long Nav;

    /// <summary>For how long there will have been a signal, by <see cref="SignalUntil"/>.</summary>
    public long SignalTime;

    public long HeldSince;
    public long HeldUntil;

    /// <summary>The sender of the frame that holds the receiver.</summary>
    public int Holder;

    public int Slots;

    /// <summary>Whether the holder's frame can still be decoded.</summary>
    public bool IsIntact;

    public bool IsOverlapped;

    public readonly bool IsIdle(long now) => Math.Max(SignalUntil, Nav) <= now;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Sense(long now, long end, long difs)
    {
        long until = Later(SignalUntil, end);
        SignalTime += until - Later(SignalUntil, now);
        SignalUntil = until;
        CountFrom = Later(CountFrom, end + difs);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Defer(long nav, long countFrom)
    {
        Nav = Later(Nav, nav);
        CountFrom = Later(CountFrom, countFrom);
    }

    // Which is later is hard to predict, and the JIT makes a branch of Math.Max inside a loop.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Later(long one, long another) => one - ((one - another) & ((one - another) >> 63));
}
