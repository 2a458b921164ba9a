namespace Manet.Protocols.Aodv;

/// <summary>
/// The readings, variants and parameters of AODV. The defaults are the sound reading, with the parameters of RFC 3561,
/// section 10.
/// </summary>
public sealed record AodvOptions
{
#pragma warning disable CS1591 // Each option's summary is in its attribute.
    [OptionGroup("Route rules")]
    [Option("whether a link break increments a route's sequence number")]
    public BreakRule Broken { get; init; }

    [Option("whether an expired route is treated as broken, or keeps its number unchanged")]
    public LifetimeEnd Expiry { get; init; }

    [Option("DELETE_PERIOD: how long an invalid entry is kept; off keeps it for ever")]
    public Duration? HoldDown { get; init; }

    [Option("whether a packet or a reply that passes an invalid entry starts its hold-down again")]
    public bool HoldDownRestarts { get; init; } = true;

    [Option("how long a node stays out of routing after a reboot")]
    public Duration? QuietTime { get; init; }

    [Option("whether a node learns routes, and its own number, from what it hears during its quiet time")]
    public bool QuietLearns { get; init; }

    [Option("what a RERR's sequence number does to the stored one")]
    public ErrorRule Error { get; init; } = ErrorRule.BumpMax;

    [Option("whether a node may store a route to itself")]
    public bool SelfRoutes { get; init; }

    [Option("what a message does to the route to its sender")]
    public PreviousHopRule PreviousHop { get; init; }

    [Option("whether a request updates the route to its sender before the reverse route, or after it")]
    public bool PreviousHopFirst { get; init; }

    [Option("whether any reply replaces an entry whose number is flagged as unconfirmed")]
    public bool UnconfirmedYields { get; init; }

    [Option("whether a hello's number is always installed, or only if it is fresher")]
    public InstallRule HelloNumber { get; init; }

    [Option("whether a request's reverse route must pass the acceptance test")]
    public InstallRule Reverse { get; init; }

    [OptionGroup("Lifetimes")]
    [Option("what prolongs a route: data sent by it, also requests and replies, or also data from its destination")]
    public RefreshRule Refresh { get; init; }

    [Option("how long a route lives after it is used", Min = 0.001)]
    public Duration ActiveRouteTimeout { get; init; } = Duration.Seconds(3);

    [Option("the lifetime in a destination's reply", Min = 0.001)]
    public Duration MyRouteTimeout { get; init; } = Duration.Seconds(6);

    [Option("a fixed lifetime for reverse routes; off gives the formula of RFC 3561, 6.5", Min = 0.001)]
    public Duration? ReverseRouteTimeout { get; init; }

    [OptionGroup("Requests and replies")]
    [Option("how a destination raises its own number before it replies")]
    public OwnNumberRule OwnNumber { get; init; }

    [Option("which replies a router passes on")]
    public ReplyForwarding ForwardReplies { get; init; }

    [Option("the G flag: a router that answers also tells the destination")]
    public bool Gratuitous { get; init; }

    [Option("the D flag: only the destination answers")]
    public bool DestinationOnly { get; init; }

    [Option("which replies ask for a RREP-ACK")]
    public AckRule ReplyAck { get; init; }

    [Option("whether the requests of a neighbour that a reply did not reach are ignored for a while")]
    public bool Blacklist { get; init; }

    [OptionGroup("Errors")]
    [Option("who is told of a broken route")]
    public ErrorAudience Errors { get; init; }

    [Option("how many errors a node may send in a second; 0 for any number")]
    public int ErrorRateLimit { get; init; } = 10;

    [OptionGroup("Neighbours")]
    [Option("when a node sends hellos")]
    public HelloPolicy Hellos { get; init; }

    [Option("which failed unicasts break a link")]
    public FeedbackRule LinkFeedback { get; init; }

    [Option("a node that has broadcast no request for this long sends a hello", Min = 0.001)]
    public Duration HelloInterval { get; init; } = Duration.Seconds(1);

    [Option("how many hello intervals of silence break a link", Min = 1, Max = 1000)]
    public int AllowedHelloLoss { get; init; } = 2;

    [OptionGroup("Searching")]
    [Option("whether a source floods, searches in expanding rings, or first looks near the last route")]
    public SearchRule Search { get; init; }

    [Option("the TTL of the first ring", Min = 1, Max = 255)]
    public int TtlStart { get; init; } = 1;

    [Option("how much each ring grows", Min = 1, Max = 255)]
    public int TtlIncrement { get; init; } = 2;

    [Option("the widest ring before a flood", Min = 1, Max = 255)]
    public int TtlThreshold { get; init; } = 7;

    [Option("what the first ring adds to the last known distance", Max = 255)]
    public int TtlMargin { get; init; } = 2;

    [Option("how many hops are added to a ring's TTL to give its wait", Max = 255)]
    public int TimeoutBuffer { get; init; } = 2;

    [Option("the TTL of a flood", Min = 1, Max = 255)]
    public int NetDiameter { get; init; } = 35;

    [Option("the time allowed for one hop", Min = 0.000_001, Max = 10)]
    public Duration NodeTraversalTime { get; init; } = Duration.Milliseconds(40);

    [Option("how often a source floods again before it gives up", Max = 16)]
    public int RequestRetries { get; init; } = 2;

    [Option("how the wait for a reply grows with each flood")]
    public BackoffRule Backoff { get; init; }

    [Option("how many requests a node may originate in a second; 0 for any number")]
    public int RequestRateLimit { get; init; } = 10;

    [OptionGroup("Local repair")]
    [Option("which breaks a router repairs by itself")]
    public RepairRule LocalRepair { get; init; }

    [Option("whether a local repair asks for the next sequence number or the same")]
    public RepairNumber RepairNumber { get; init; }

    [Option("when a repair is reported to the source, which then looks for a better route")]
    public RepairNotice RepairNotice { get; init; }

    [Option("what a repair's TTL adds to the last known distance", Max = 255)]
    public int LocalAddTtl { get; init; } = 2;

    [OptionGroup("Packets and jitter")]
    [Option("how often a packet may be forwarded", Min = 1, Max = 255)]
    public int DataTtl { get; init; } = 255;

    [Option("how many packets may wait for a route", Min = 1, Max = 10_000)]
    public int BufferPackets { get; init; } = 64;

    [Option("how long a packet may wait for a route")]
    public Duration BufferTimeout { get; init; } = Duration.Seconds(30);

    [Option("the longest random wait before a broadcast", Max = 10)]
    public Duration Jitter { get; init; } = Duration.Milliseconds(10);

    [OptionGroup("Variants")]
    [Option("whether an answered request is still sent on, marked so that nobody answers again")]
    public bool ForwardAnswered { get; init; }

    [Option("whether a duplicate request that came a shorter way is handled again")]
    public bool ShorterDuplicates { get; init; }

    [Option(
        "kappa: how many hops a localized request may stray from the last route; the second try doubles it",
        Min = 1,
        Max = 127
    )]
    public int Locality { get; init; } = 2;

    [Option("tau: how long a node counts as part of the last route", Min = 0.001)]
    public Duration LocalityTime { get; init; } = Duration.Seconds(10);

    [Option("d: a node with more neighbours than this forwards a request by chance; 0 turns that off")]
    public int DensityThreshold { get; init; }

    [Option("Cf: with n neighbours, that chance is d * Cf / n", Min = 0.001, Max = 1)]
    public double DensityFactor { get; init; } = 1;

    [Option("whether requests for one destination are aggregated")]
    public bool Aggregate { get; init; }

    [OptionGroup("Quirks of ns-3")]
    [Option("whether a request leaves an invalid reverse route invalid, and replies travel by it all the same")]
    public bool InvalidReverse { get; init; }

    [Option("whether a request is ignored if its sender is the last known next hop to its destination")]
    public bool SplitHorizon { get; init; }

    [Option("whether a reply's TTL is its sender's distance from the originator")]
    public bool ExactReplyTtl { get; init; }

    [Option("whether a unicast for a neighbour uses the route to it, and starts a discovery if there is none")]
    public bool RoutedUnicasts { get; init; }

    [Option("whether a reply adds precursors in both directions, and a route that is replaced loses its own")]
    public bool VolatilePrecursors { get; init; }

    [Option("whether a packet that finds no route is reported towards its source, whoever the precursors are")]
    public bool ErrorToSource { get; init; }

    [Option("what shows that a neighbour is still there")]
    public NeighbourEvidence Evidence { get; init; }

    [Option(
        "whether silent neighbours are given up only when a new one is heard, a send fails, "
            + "or a hello interval has passed"
    )]
    public bool LazyTimeouts { get; init; }

    [Option("if not zero, every jitter is a whole multiple of this", Max = 10)]
    public Duration JitterStep { get; init; }

    [OptionGroup("Quirks of ns-2")]
    [Option("whether a broken link or an obeyed RERR drops what is queued for that neighbour")]
    public bool PurgeQueue { get; init; }

    [Option("whether a last known distance at the threshold or beyond means a flood at once")]
    public bool FloodIfFar { get; init; }

    [Option("whether the wait for a reply follows the time per hop that the last three replies took")]
    public bool MeasuredWait { get; init; }

    [Option("if not zero, a request is repeated only with the next packet, or at a poll within this time")]
    public Duration RetryPoll { get; init; }

    [Option("how long a source that has given up waits before it asks again")]
    public Duration? RestAfterFailure { get; init; }

    [Option("the gap between buffered packets when their route is found", Max = 10)]
    public Duration ReleaseGap { get; init; }
#pragma warning restore CS1591

    internal Duration NetTraversalTime => NodeTraversalTime * (2 * NetDiameter);

    internal Duration PathDiscoveryTime => NetTraversalTime * 2;

    internal Duration HelloLifetime => HelloInterval * AllowedHelloLoss;

    /// <summary>
    /// Whether a repair leaves an entry invalid with its number unchanged, which the proof must allow for.
    /// </summary>
    internal bool RepairLapses => LocalRepair != RepairRule.Off && RepairNumber == RepairNumber.Same;

    internal RouteReading Reading =>
        new()
        {
            EqualNumber = EqualNumberRule.ShorterOrInvalid,
            UnconfirmedYields = UnconfirmedYields,
            Hello = HelloNumber,
            Reverse = Reverse,
            Unnumbered = PreviousHop switch
            {
                PreviousHopRule.Ignore => UnnumberedRule.Unused,
                PreviousHopRule.ForgetNumber or PreviousHopRule.ForgetOnRequest => UnnumberedRule.ForgetNumber,
                _ => UnnumberedRule.KeepNumber,
            },
            Broken = Broken == BreakRule.Bump ? BrokenRule.Bump : BrokenRule.Keep,
            Error = Error,
            Expiry = Expiry == LifetimeEnd.Lapse || RepairLapses ? ExpiryRule.Lapse : ExpiryRule.Invalidate,
            DeletesInvalid = HoldDown is not null,
            SelfRoutes = SelfRoutes,
        };

    // A router's reply carries what is left of its own route, so any of the four lifetimes can reach the next router.
    private Duration LongestLifetime =>
        Duration.Max(
            Duration.Max(MyRouteTimeout, ReverseLifetime(hops: 1)),
            Duration.Max(ActiveRouteTimeout, HelloLifetime)
        );

    internal RouteTiming? Timing =>
        HoldDown is null && QuietTime is null
            ? null
            : new(LongestLifetime, ActiveRouteTimeout)
            {
                HoldDown = HoldDown,
                QuietTime = QuietTime,
                Jitter = Jitter,
            };

    /// <summary>MinimalLifetime of 6.5.</summary>
    internal Duration ReverseLifetime(int hops) =>
        ReverseRouteTimeout ?? (PathDiscoveryTime - (NodeTraversalTime * (2 * hops)));
}
