using Manet.Protocols.Rules;

namespace Manet.Protocols.Babel;

/// <summary>How a link's cost follows from its hellos (RFC 8966, A.2).</summary>
internal enum LinkSensing
{
    Etx,
    TwoOfThree,
}

/// <summary>The defaults are those of RFC 8966, appendix B, for a wireless link.</summary>
internal sealed record BabelOptions
{
    [Option("whether a feasible neighbour's distance is strictly better, may be equal, or is not tested")]
    public Feasibility Feasibility { get; init; }

    [Option("whether flows are spread over all feasible next hops")]
    public bool Multipath { get; init; }

    [Option("whether a node asks for a new sequence number when its routes are unfeasible")]
    public bool SeqnoRequests { get; init; } = true;

    [Option("how long a source table entry is kept after the node last advertised its prefix", Min = 0.01)]
    public Duration Collection { get; init; } = Duration.Seconds(180);

    [Option("how long a node takes no update after a restart; the RFC has no such wait")]
    public Duration? QuietTime { get; init; }

    [Option("whether a node retracts all routes when it starts, which the RFC does not ask for")]
    public bool RetractAtStart { get; init; }

    [Option("how hellos scale a link's stated cost: by ETX, or not at all while two of the last three came")]
    public LinkSensing LinkSensing { get; init; }

    // The wire has 16 bits of centiseconds for an interval, and an IHU's is three of these.
    [Option("the longest time between hellos; jitter takes up to a quarter off", Min = 0.01, Max = 200)]
    public Duration HelloInterval { get; init; } = Duration.Seconds(4);

    [Option("the longest time between full updates; jitter takes up to a quarter off", Min = 0.01, Max = 600)]
    public Duration UpdateInterval { get; init; } = Duration.Seconds(16);

    [Option("the longest random wait before a triggered update, in which further changes join it", Max = 100)]
    public Duration UrgentTimeout { get; init; } = Duration.Milliseconds(200);

    [Option("how often a triggered update is sent", Min = 1, Max = 5)]
    public int Copies { get; init; } = 3;

    [Option(
        "the first wait for the answer to a seqno request; it doubles with each of three resends",
        Min = 0.01,
        Max = 1000
    )]
    public Duration RequestTimeout { get; init; } = Duration.Seconds(2);

    public Duration IhuInterval => HelloInterval * 3;

    public Duration IhuHoldTime => IhuInterval * 7 / 2;

    public Duration RouteExpiry => UpdateInterval * 7 / 2;

    /// <summary>The cost of a link that loses nothing, and whose stated cost is 1.</summary>
    public int NominalCost => LinkSensing == LinkSensing.Etx ? 256 : 96;
}
