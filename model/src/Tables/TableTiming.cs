namespace Manet.Model;

/// <summary>
/// The timers of a table that the engine owns. The table runs them itself, so a proof takes the values as they stand.
/// </summary>
/// <param name="Lifetime">How long a neighbour's advertisement is kept after it is heard. Nothing prolongs it.</param>
public sealed record TableTiming(Duration Lifetime)
{
    /// <summary>
    /// How long a summary is kept after the node last advertised its destination, or first kept it; null if for ever.
    /// </summary>
    public Duration? Collection { get; init; }

    /// <summary>
    /// How long a node takes no advertisement after a reboot, and so has no next hop and advertises only itself. Null
    /// if it does not wait; a proof then assumes that no node reboots.
    /// </summary>
    public Duration? QuietTime { get; init; }

    /// <summary>The longest random wait before an advertisement is sent. A longer one is cut to this.</summary>
    public Duration Jitter { get; init; }
}
