namespace Manet.Protocols.Aodv;

/// <summary>What a link break does to a route's sequence number.</summary>
public enum BreakRule
{
    /// <summary>It is incremented (6.11).</summary>
    Bump,

    /// <summary>It stays as it is.</summary>
    Keep,
}

/// <summary>What the end of a route's lifetime does.</summary>
public enum LifetimeEnd
{
    /// <summary>The route is treated as broken (6.1).</summary>
    Invalidate,

    /// <summary>It becomes invalid with its number unchanged: 6.11 lists no increment for it.</summary>
    Lapse,
}

/// <summary>What a message does to the route to its sender, if it does not state the sender's number.</summary>
public enum PreviousHopRule
{
    /// <summary>
    /// As <see cref="KeepNumber"/>, but a broken route waits for a fresh number, so that repeated breaks cannot outrun
    /// the destination's own.
    /// </summary>
    UnlessBroken,

    /// <summary>The route becomes one hop, and its number stays, flagged as unconfirmed.</summary>
    KeepNumber,

    /// <summary>The route becomes one hop, and its number is forgotten (6.2 iii).</summary>
    ForgetNumber,

    /// <summary>As <see cref="ForgetNumber"/>, but only a new request disturbs a confirmed one-hop route.</summary>
    ForgetOnRequest,

    /// <summary>Nothing.</summary>
    Ignore,
}

/// <summary>What a destination does to its own number before it replies.</summary>
public enum OwnNumberRule
{
    /// <summary>It takes the requested number if that is newer (6.1).</summary>
    Max,

    /// <summary>It takes the requested number only if that is the next one (6.6.1).</summary>
    IfNext,

    /// <summary>It goes one beyond both.</summary>
    Fresh,
}

/// <summary>Which replies a router passes on.</summary>
public enum ReplyForwarding
{
    /// <summary>Every one, stating the router's own route.</summary>
    Always,

    /// <summary>Those that changed its table (6.7).</summary>
    IfUpdated,

    /// <summary>Every one, stating what was received.</summary>
    AsReceived,
}

/// <summary>Which replies ask for a RREP-ACK.</summary>
public enum AckRule
{
    /// <summary>None.</summary>
    Never,

    /// <summary>Every one.</summary>
    Always,

    /// <summary>The answers of the destination's neighbours.</summary>
    NextToDestination,
}

/// <summary>Who is told of a broken route.</summary>
public enum ErrorAudience
{
    /// <summary>
    /// The neighbours that were sent a reply for it, or that have sent data by it, since they were last told.
    /// </summary>
    Users,

    /// <summary>The neighbours that were ever sent a reply for it (6.2, 6.11).</summary>
    Precursors,

    /// <summary>
    /// Those precursors that the router has a route to. They are told of every route through the lost neighbour, even
    /// an invalid one.
    /// </summary>
    Reachable,

    /// <summary>
    /// Every neighbour of the router that finds the break; others pass it on, by broadcast, if they have precursors.
    /// </summary>
    Neighbours,

    /// <summary>Every neighbour, at every router.</summary>
    Everyone,
}

/// <summary>What prolongs a route, besides an advertisement from its next hop.</summary>
public enum RefreshRule
{
    /// <summary>Data that is sent by it.</summary>
    Forward,

    /// <summary>Also any request from its destination, and a reply that is sent by it (6.5, 6.7).</summary>
    Control,

    /// <summary>Also data that comes from its destination (6.2).</summary>
    BothWays,
}

/// <summary>When a node sends hellos.</summary>
public enum HelloPolicy
{
    /// <summary>Never.</summary>
    Off,

    /// <summary>While it is part of an active route (6.9).</summary>
    Active,

    /// <summary>From its start.</summary>
    Always,
}

/// <summary>What shows that a neighbour is still there.</summary>
public enum NeighbourEvidence
{
    /// <summary>Any packet from it (6.9).</summary>
    AnyPacket,

    /// <summary>
    /// Its hellos, new requests and replies, and relayed data. Only a neighbour so watched can be lost, even by
    /// link-layer feedback.
    /// </summary>
    NewsAndUse,
}

/// <summary>Which unicasts that the link layer gives up count as a broken link (6.10).</summary>
public enum FeedbackRule
{
    /// <summary>Every one.</summary>
    All,

    /// <summary>Those of data packets.</summary>
    Data,

    /// <summary>None.</summary>
    Off,
}

/// <summary>How far a source's requests go.</summary>
public enum SearchRule
{
    /// <summary>Through the whole network.</summary>
    Flood,

    /// <summary>Expanding ring search (6.4).</summary>
    Ring,

    /// <summary>Query localization: first near the last route.</summary>
    Localized,
}

/// <summary>How the wait for a reply grows with each flood.</summary>
public enum BackoffRule
{
    /// <summary>It doubles (6.3).</summary>
    Exponential,

    /// <summary>It grows by the first wait.</summary>
    Linear,
}

/// <summary>Which breaks a router repairs by itself.</summary>
public enum RepairRule
{
    /// <summary>None.</summary>
    Off,

    /// <summary>All, as in the scalability paper.</summary>
    Anywhere,

    /// <summary>Those within MAX_REPAIR_TTL of the destination, with the TTL of 6.12.</summary>
    NearDestination,

    /// <summary>
    /// Those nearer the destination than the source. The router then searches as a source does, and tells nobody.
    /// </summary>
    PastMidpoint,
}

/// <summary>Which number a local repair asks for.</summary>
public enum RepairNumber
{
    /// <summary>The one after that of the broken route (6.12).</summary>
    Next,

    /// <summary>That of the broken route.</summary>
    Same,
}

/// <summary>When a finished repair is reported upstream, by a RERR with the no-delete flag.</summary>
public enum RepairNotice
{
    /// <summary>Never.</summary>
    Never,

    /// <summary>If the route has grown (6.12).</summary>
    IfLonger,

    /// <summary>After every repair.</summary>
    Always,
}
