namespace Manet.Model;

/// <summary>
/// The timers that make it safe to forget a sequence number. The timed proof checks these values against its
/// inequality, and runs the protocol to check that it keeps to them. Routes whose next hop is the destination may live
/// as long as they like.
/// </summary>
/// <param name="Lifetime">The longest that a route stays valid after an advertisement of it from its next hop.</param>
/// <param name="Refresh">
/// The longest that a route stays valid after a packet is sent by it. Nothing else may prolong it.
/// </param>
public sealed record RouteTiming(Duration Lifetime, Duration Refresh)
{
    /// <summary>
    /// How long an invalid entry is kept; null if for ever. It starts again when a neighbour's packet for the
    /// destination arrives, and when an advertisement of the destination is passed on.
    /// </summary>
    public Duration? HoldDown { get; init; }

    /// <summary>
    /// How long a node stores no route and advertises none but itself after a reboot; null if it does not wait. It
    /// starts again when a neighbour's packet for another node arrives.
    /// </summary>
    public Duration? QuietTime { get; init; }

    /// <summary>The longest random wait before a message is sent. It counts towards the message's delay.</summary>
    public Duration Jitter { get; init; }
}
