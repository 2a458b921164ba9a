namespace Manet.Model;

/// <summary>Is called now and then during work that may take long, such as converging, and throws to end it.</summary>
internal delegate void Watchdog();

internal static class Watchdogs
{
    private const int CallsOfGrace = 256;

    /// <summary>
    /// For showing a violation that has been found: a little more work is worth it, even past a limit.
    /// </summary>
    public static Watchdog WithGrace(this Watchdog watchdog)
    {
        int calls = 0;
        return () =>
        {
            if (++calls > CallsOfGrace)
            {
                watchdog();
            }
        };
    }
}
