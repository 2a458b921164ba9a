namespace Manet.Protocols.Rules;

/// <summary>The options of the protocol that <see cref="PeriodicProtocol"/> makes of a set of rules.</summary>
public record PeriodicOptions
{
    /// <summary>The longest time between a node's updates.</summary>
    [Option("the longest time between a node's updates; jitter takes up to a quarter off", Min = 0.01, Max = 1000)]
    public Duration Interval { get; init; } = Duration.Seconds(2);

    /// <summary>How long an advertisement is kept.</summary>
    [Option("how long a neighbour's advertisement is kept", Min = 0.01)]
    public Duration Lifetime { get; init; } = Duration.Seconds(7);

    /// <summary>How long a summary is kept after its last advertisement; null if for ever.</summary>
    [Option("how long a summary is kept after the node last advertised its destination")]
    public Duration? Collection { get; init; }

    /// <summary>How long a node takes no advertisement after a reboot; null if it does not wait.</summary>
    [Option("how long a node takes no advertisement after a reboot")]
    public Duration? QuietTime { get; init; }

    /// <summary>Whether flows are spread over all permitted next hops.</summary>
    [Option("whether flows are spread over all permitted next hops")]
    public bool Multipath { get; init; }

    /// <summary>Whether a route is hidden from its own next hop.</summary>
    [Option("whether a route is hidden from its own next hop")]
    public bool SplitHorizon { get; init; }

    /// <summary>Whether a node takes a new sequence number for each update.</summary>
    [Option("whether a node takes a new sequence number for each update; if not, a node may starve")]
    public bool Renumber { get; init; } = true;
}
