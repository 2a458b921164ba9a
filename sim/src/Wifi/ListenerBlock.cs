using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Manet.Sim;

/// <summary>
/// What four nodes with consecutive ids know of the medium, a lane for each, so that a frame acts on them at once and
/// without a branch. It writes the times until which it has an effect, so neither a listener nor a back-off slot needs
/// an event.
/// </summary>
/// <remarks>
/// Code on these vectors cannot be precompiled, so the methods that loop over blocks ask to be optimised at once.
/// </remarks>
internal struct ListenerBlock
{
    public const int Bits = 2;
    public const int Width = 1 << Bits;

    /// <summary>When the medium will have been idle for DIFS or EIFS: the back-off counts down from then.</summary>
    public Vector256<long> CountFrom;

    /// <summary>The time of the slots that are left; negative if there is no back-off.</summary>
    public Vector256<long> Backoff;

    /// <summary>The end of the last signal, the node's own included.</summary>
    public Vector256<long> SignalUntil;

    /// <summary>For how long there was no signal, before <see cref="SignalUntil"/>.</summary>
    public Vector256<long> SilentTime;

    /// <summary>The network allocation vector: until when others have reserved the medium.</summary>
    public Vector256<long> Nav;

    /// <summary>The sender of the frame that holds the receiver.</summary>
    public Vector256<long> Holder;

    /// <summary>Under capture, the end of that frame.</summary>
    public Vector256<long> HeldUntil;

    /// <summary>Under bit errors, its beginning.</summary>
    public Vector256<long> HeldSince;

    /// <summary>The members of a <see cref="NodeGroup"/> in the block of a node, as lanes of all ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<long> Lanes(ulong members, int first) =>
        Vector256.Equals(
            Vector256.Create((long)(members >> first)) & Vector256.Create(1, 2, 4, 8),
            Vector256.Create(1, 2, 4, 8)
        );

    /// <summary>The negative lanes of the block of a node, as members of its <see cref="NodeGroup"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Members(Vector256<long> lanes, int first) => (ulong)lanes.ExtractMostSignificantBits() << first;

    /// <summary>In some lanes there is a signal from now until its end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Sense(Vector256<long> lanes, Vector256<long> now, Vector256<long> end, Vector256<long> countFrom)
    {
        SilentTime += Vector256.Max(now - SignalUntil, Vector256<long>.Zero) & lanes;
        SignalUntil = Vector256.Max(SignalUntil, end & lanes);
        CountFrom = Vector256.Max(CountFrom, countFrom & lanes);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Defer(Vector256<long> lanes, Vector256<long> nav, Vector256<long> countFrom)
    {
        Nav = Vector256.Max(Nav, nav & lanes);
        CountFrom = Vector256.Max(CountFrom, countFrom & lanes);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Hold(Vector256<long> lanes, Vector256<long> holder, Vector256<long> until)
    {
        Holder = Vector256.ConditionalSelect(lanes, holder, Holder);
        HeldUntil = Vector256.ConditionalSelect(lanes, until, HeldUntil);
    }
}
