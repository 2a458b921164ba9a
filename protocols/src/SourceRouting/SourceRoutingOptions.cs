namespace Manet.Protocols.SourceRouting;

/// <summary>
/// The settings that DSR and CBRP share. The defaults are those of RFC 4728, section 9, where it gives one.
/// </summary>
internal abstract record SourceRoutingOptions
{
    [Option("how many paths to each destination are cached", Min = 1, Max = CachedPaths.MostPaths)]
    public int PathsPerDestination { get; init; } = 4;

    [Option("how long a cached path lives after it is learnt or used", Min = 0.001)]
    public Duration RouteCacheTimeout { get; init; } = Duration.Seconds(300);

    [Option("how long a source waits for the reply to a flood; it doubles with each retry", Min = 0.001, Max = 1000)]
    public Duration RequestPeriod { get; init; } = Duration.Milliseconds(500);

    [Option("the longest wait for a reply", Min = 0.001, Max = 1000)]
    public Duration MaxRequestPeriod { get; init; } = Duration.Seconds(10);

    [Option("whether the wait goes on doubling from one discovery to the next, until there is a route")]
    public bool KeepBackOff { get; init; } = true;

    [Option("how often a source floods again before it gives up", Max = 16)]
    public int RequestRetries { get; init; } = 16;

    [Option("how many of each source's request ids are remembered", Min = 1, Max = 1000)]
    public int RequestTableIds { get; init; } = 16;

    [Option("how many packets may wait for a route", Min = 1, Max = 10_000)]
    public int BufferPackets { get; init; } = 64;

    [Option("how long a packet may wait for a route")]
    public Duration BufferTimeout { get; init; } = Duration.Seconds(30);

    [Option("the longest random wait before a broadcast or a reply", Max = 10)]
    public Duration Jitter { get; init; } = Duration.Milliseconds(10);
}
