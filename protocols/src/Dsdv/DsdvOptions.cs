namespace Manet.Protocols.Dsdv;

/// <summary>Which changes to a valid route trigger an update.</summary>
internal enum TriggerRule
{
    Metric,
    Number,
}

/// <summary>Whose infinite metric, with a newer number, breaks a route.</summary>
internal enum WithdrawalRule
{
    Anyone,
    NextHop,
}

/// <summary>DSDV has no standard constants. These defaults are those that ns-2 and ns-3 use.</summary>
internal sealed record DsdvOptions
{
    [Option("the longest time between full dumps; jitter takes up to a quarter off", Min = 0.01, Max = 1000)]
    public Duration UpdateInterval { get; init; } = Duration.Seconds(15);

    [Option("for how many update intervals a route lives without word of it from its next hop", Min = 2, Max = 100)]
    public int HoldIntervals { get; init; } = 3;

    [Option("the longest random wait before a triggered update, in which further changes join it", Max = 1000)]
    public Duration TriggerDelay { get; init; } = Duration.Seconds(1);

    [Option("whether an update is triggered only by a new metric, or also by a new sequence number as in ns-3")]
    public TriggerRule Trigger { get; init; }

    [Option("whether an incremental dump repeats all changes since the last full dump; ns-3 sends each change once")]
    public bool RepeatChanges { get; init; } = true;

    [Option("whether a newer infinite metric is believed from anyone, or only from the next hop as in ns-3")]
    public WithdrawalRule Withdrawal { get; init; }

    [Option(
        "the first estimate of a route's settling time; a longer route is advertised after twice the estimate",
        Max = 1000
    )]
    public Duration SettlingTime { get; init; } = Duration.Seconds(5);

    [Option("the old estimate's weight in the average settling time; 1 keeps it fixed", Max = 1)]
    public double SettlingWeight { get; init; } = 0.875;

    [Option("how many routes fit in a packet; a longer incremental dump becomes a full one", Min = 1, Max = 5000)]
    public int PacketRoutes { get; init; } = 122;

    [Option("whether a packet that the link layer cannot deliver breaks the link")]
    public bool LinkFeedback { get; init; }

    [Option("how many packets may wait for a route to one destination", Max = 10_000)]
    public int BufferPerDestination { get; init; } = 5;

    [Option("how many packets may wait in all", Min = 1, Max = 10_000)]
    public int BufferPackets { get; init; } = 500;

    [Option("how long a packet may wait for a route")]
    public Duration BufferTimeout { get; init; } = Duration.Seconds(30);

    public Duration HoldTime => UpdateInterval * HoldIntervals;

    /// <summary>The resolution to which settling times are measured.</summary>
    public Duration Tick => UpdateInterval / 30;
}
