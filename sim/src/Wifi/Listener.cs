using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Manet.Sim;

/// <summary>One node's lane of a <see cref="ListenerBlock"/>, which says what each member means.</summary>
internal readonly ref struct Listener
{
    public const long NoBackoff = -1;

    private readonly ref ListenerBlock block;
    private readonly int lane;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Listener(ListenerBlock[] blocks, int node)
    {
        block = ref blocks[node >> ListenerBlock.Bits];
        lane = node & (ListenerBlock.Width - 1);
    }

    public ref long CountFrom => ref Own(ref block.CountFrom);

    public ref long Backoff => ref Own(ref block.Backoff);

    public ref long SignalUntil => ref Own(ref block.SignalUntil);

    public ref long SilentTime => ref Own(ref block.SilentTime);

    public ref long Nav => ref Own(ref block.Nav);

    public long HeldSince => Own(ref block.HeldSince);

    public int Holder => (int)Own(ref block.Holder);

    /// <summary>When the back-off ends, if the medium stays idle.</summary>
    public long Turn
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => CountFrom + Backoff;
    }

    public bool IsIdle(long now) => Math.Max(SignalUntil, Nav) <= now;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Sense(long now, long end, long countFrom)
    {
        SilentTime += Math.Max(now - SignalUntil, 0);
        SignalUntil = Math.Max(SignalUntil, end);
        CountFrom = Math.Max(CountFrom, countFrom);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Defer(long nav, long countFrom)
    {
        Nav = Math.Max(Nav, nav);
        CountFrom = Math.Max(CountFrom, countFrom);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref long Own(ref Vector256<long> lanes) =>
        ref Unsafe.Add(ref Unsafe.As<Vector256<long>, long>(ref lanes), lane);
}
