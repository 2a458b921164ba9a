namespace Manet.Protocols.Adara;

/// <summary>How a hello sequence number is taken.</summary>
public enum HelloRule
{
    /// <summary>It is always installed (Algorithm 1).</summary>
    Overwrite,

    /// <summary>It is an advertisement like any other.</summary>
    Monotone,
}

/// <summary>What the end of a route's lifetime does.</summary>
public enum LifetimeRule
{
    /// <summary>The entry is forgotten (section 3.1).</summary>
    Delete,

    /// <summary>The route is treated as broken.</summary>
    Invalidate,
}

/// <summary>What happens to a duplicate request after the hello step.</summary>
public enum DuplicateRule
{
    /// <summary>It still updates the reverse route and is answered (Algorithm 2).</summary>
    Continue,

    /// <summary>It is dropped (section 3.3).</summary>
    Drop,
}

/// <summary>What a forwarded reply states.</summary>
public enum RelayRule
{
    /// <summary>What was received, one hop longer (Algorithm 4).</summary>
    Received,

    /// <summary>The node's own valid entry; with none, the reply ends there (section 3.3).</summary>
    Own,
}

/// <summary>Who forwards a reply.</summary>
public enum ForwardRule
{
    /// <summary>The designated neighbours (section 3.3).</summary>
    Designated,

    /// <summary>They, and any node with more than one pending tuple (Algorithm 4).</summary>
    DesignatedOrMany,

    /// <summary>Any node with a pending tuple (section 4), which floods the reply.</summary>
    Pending,

    /// <summary>
    /// The designated neighbours, and the nodes that a held request has joined to the one that it waits for.
    /// </summary>
    Joined,
}

/// <summary>Which requests a pending tuple stands for.</summary>
public enum CoverRule
{
    /// <summary>Any for its destination, until a forwarded reply clears the entry (Algorithms 3 and 4).</summary>
    Any,

    /// <summary>
    /// Those that its reply is sure to answer: first tries that want no newer number, while it is unanswered.
    /// </summary>
    Answerable,
}

/// <summary>What happens to a reply that would designate nobody.</summary>
public enum EmptyRule
{
    /// <summary>It is not sent (Figure 1).</summary>
    Skip,

    /// <summary>It is sent (Algorithm 4).</summary>
    Send,
}

/// <summary>What a route error lists when it is passed on.</summary>
public enum ErrorListRule
{
    /// <summary>The destinations whose routes it broke at this node, as in RFC 3561, 6.11.</summary>
    Trimmed,

    /// <summary>All that it listed when it came (Algorithm 5).</summary>
    Received,
}

/// <summary>
/// The readings of ADARA. The defaults are Algorithms 1-5 but for <see cref="Empty"/> and <see cref="ErrorList"/>, with
/// RFC 3561's timers where the paper gives none.
/// </summary>
public sealed record AdaraOptions
{
#pragma warning disable CS1591 // Each option's summary is in its attribute.
    [Option("whether a neighbour's hello number is always installed, or only if it is fresher")]
    public HelloRule Hello { get; init; }

    [Option("whether an expired route is forgotten or treated as broken")]
    public LifetimeRule Expiry { get; init; }

    [Option("what invalidation leaves: number and hops, infinite hops, or the number plus one")]
    public BrokenRule Broken { get; init; }

    [Option("whether a request's reverse route must pass the acceptance test")]
    public InstallRule Reverse { get; init; }

    [Option("whether a duplicate request still updates the reverse route and is answered")]
    public DuplicateRule Duplicate { get; init; }

    [Option("which request ids count as a retransmission")]
    public RetryRule Retry { get; init; }

    [Option("whether a forwarded reply states what was received or the node's own entry")]
    public RelayRule Relay { get; init; }

    [Option("who forwards a reply")]
    public ForwardRule Forward { get; init; } = ForwardRule.DesignatedOrMany;

    [Option("whether a reply that designates nobody is sent")]
    public EmptyRule Empty { get; init; }

    [Option("whether a forwarded error lists only the routes that it broke here, or all that it came with")]
    public ErrorListRule ErrorList { get; init; }

    [Option("whether requests for one destination are aggregated")]
    public bool Aggregate { get; init; } = true;

    [Option("which requests a pending one may hold back")]
    public CoverRule Cover { get; init; }

    [Option("with the repair, whether a request may be held back if its origin's last one was answered or held")]
    public bool HoldKnown { get; init; }

    [Option("whether a packet that the link layer cannot deliver breaks the link; the paper uses hellos alone")]
    public bool LinkFeedback { get; init; }

    [Option("a node that has sent nothing for this long sends a hello", Min = 0.001)]
    public Duration HelloInterval { get; init; } = Duration.Seconds(1);

    [Option("how many hello intervals of silence break a link", Min = 1, Max = 1000)]
    public int AllowedHelloLoss { get; init; } = 2;

    [Option("how long a route lives after it is learnt or used", Min = 0.001)]
    public Duration ActiveRouteTimeout { get; init; } = Duration.Seconds(3);

    [Option("how long a route from a reply lives before its first use", Min = 0.001)]
    public Duration ReplyRouteTimeout { get; init; } = Duration.Seconds(6);

    [Option("how long an invalid entry is kept before it is forgotten; off keeps it for ever")]
    public Duration? HoldDown { get; init; }

    [Option("how long a router takes no part in routing after a reboot")]
    public Duration? QuietTime { get; init; }

    [Option(
        "how far a request raises its origin's number; N stands for N requests, of which only the last is heard",
        Min = 1,
        Max = int.MaxValue
    )]
    public int NumberStep { get; init; } = 1;

    [Option("how long a source waits for a reply; it doubles with each retry", Min = 0.001, Max = 1000)]
    public Duration NetTraversalTime { get; init; } = Duration.Seconds(2.8);

    [Option("how long an entry of the pending request table lives", Min = 0.001)]
    public Duration PendingLifetime { get; init; } = Duration.Seconds(5.6);

    [Option("how often a source asks again before it gives up", Max = 16)]
    public int RequestRetries { get; init; } = 2;

    [Option("how many packets may wait for a route", Min = 1, Max = 10_000)]
    public int BufferPackets { get; init; } = 64;

    [Option("how long a packet may wait for a route")]
    public Duration BufferTimeout { get; init; } = Duration.Seconds(30);

    [Option("the longest random wait before a broadcast", Max = 10)]
    public Duration Jitter { get; init; } = Duration.Milliseconds(10);
#pragma warning restore CS1591

    internal PendingReading PendingReading =>
        new()
        {
            Retry = Retry,
            DropsDuplicates = Duplicate == DuplicateRule.Drop,
            Aggregates = Aggregate,
            HoldsKnown = HoldKnown,
            Covers = Cover == CoverRule.Answerable,
            PassOn = Forward switch
            {
                ForwardRule.Designated => PassOnRule.Designated,
                ForwardRule.DesignatedOrMany => PassOnRule.DesignatedOrMany,
                ForwardRule.Pending => PassOnRule.Pending,
                _ => PassOnRule.Joined,
            },
            SendsEmpty = Empty == EmptyRule.Send,
        };

    internal RouteReading Reading =>
        new()
        {
            EqualNumber = EqualNumberRule.SenderCloser,
            Hello = Hello == HelloRule.Overwrite ? InstallRule.Overwrite : InstallRule.Fresher,
            Expiry = Expiry == LifetimeRule.Delete ? ExpiryRule.Delete : ExpiryRule.Invalidate,
            Broken = Broken,
            Reverse = Reverse,
            DeletesInvalid = HoldDown is not null,
        };
}
