using System.Collections.Concurrent;

namespace Manet.Model;

/// <summary>
/// The kinds of timer that a protocol has used. Engines order timers, and traces name them, by name alone.
/// </summary>
internal sealed class TimerNames
{
    private const int Slots = 256;

    private readonly ConcurrentDictionary<string, TimerKind> kinds = new(StringComparer.Ordinal);

    // Nearly every step sets a timer, so a known kind is found without hashing its name.
    private readonly TimerKind?[] admitted = new TimerKind?[Slots];

    /// <summary>Whether a kind is the first, and so the only one, with its name.</summary>
    public bool Admit(TimerKind kind) => IsKnown(kind) || AdmitByName(kind);

    /// <summary>Whether a kind has been admitted, as far as one look can tell.</summary>
    public bool IsKnown(TimerKind kind) => admitted[kind.Hash & (Slots - 1)] == kind;

    private bool AdmitByName(TimerKind kind)
    {
        if (kinds.GetOrAdd(kind.Name, kind) != kind)
        {
            return false;
        }

        admitted[kind.Hash & (Slots - 1)] ??= kind;
        return true;
    }
}
