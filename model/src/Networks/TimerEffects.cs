using System.Runtime.CompilerServices;

namespace Manet.Model;

/// <summary>
/// One node's running timers during one event. Each engine keeps time in its own way: not at all, as instants, or in
/// zones.
/// </summary>
internal interface ITimers
{
    /// <summary>Makes a timer due after a time and up to a jitter more, in place of any deadline that it has.</summary>
    void Start(TimerId timer, Duration after, Duration jitter);

    /// <summary>Makes a timer due after a time, unless it is due later already.</summary>
    void Extend(TimerId timer, Duration after);

    /// <summary>
    /// Gives a timer the remaining time that the message being handled carries. False if it carries none.
    /// </summary>
    bool TryInherit(TimerId timer);

    void Stop(TimerId timer);
}

/// <summary>What a timer effect does, for every engine.</summary>
internal static class TimerEffects
{
    /// <summary>Carries out an effect, if it is about a timer.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Apply<TTimers>(ref TTimers timers, in Effect effect)
        where TTimers : ITimers
    {
        switch (effect.Kind)
        {
            case EffectKind.SetTimer:
                timers.Start(effect.Timer, effect.After, effect.Jitter);
                break;
            case EffectKind.ExtendTimer:
                timers.Extend(effect.Timer, effect.After);
                break;
            case EffectKind.InheritTimer when !timers.TryInherit(effect.Timer):
                timers.Start(effect.Timer, effect.After, Duration.Zero);
                break;
            case EffectKind.CancelTimer:
                timers.Stop(effect.Timer);
                break;
        }
    }
}
