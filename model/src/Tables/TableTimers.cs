namespace Manet.Model;

/// <summary>The timers of a rule table. No handler is given one, so none can set or stop one.</summary>
internal static class TableTimers
{
    /// <summary>Its subject is the destination, and its tag the neighbour's index.</summary>
    public static readonly TimerKind Lifetime = new("table-lifetime", TimerRole.Expiry);

    public static readonly TimerKind Collection = new("table-collection", TimerRole.Timeout);

    public static readonly TimerKind Quiet = new("table-quiet", TimerRole.Timeout);
}
