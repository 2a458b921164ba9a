namespace Manet.Model;

/// <summary>When an advertisement with the entry's own number replaces it.</summary>
public enum EqualNumberRule
{
    /// <summary>If the sender's hops are fewer than the entry's, valid or not (ADARA, Algorithm 4).</summary>
    SenderCloser,

    /// <summary>If the new route is shorter, or the entry is invalid (RFC 3561, 6.7).</summary>
    ShorterOrInvalid,
}

/// <summary>How an advertisement of some kind is taken.</summary>
public enum InstallRule
{
    /// <summary>Only if it passes the acceptance test.</summary>
    Fresher,

    /// <summary>Always.</summary>
    Overwrite,
}

/// <summary>What invalidation leaves in an entry.</summary>
public enum BrokenRule
{
    /// <summary>The number and the hops.</summary>
    Keep,

    /// <summary>The number, with infinite hops.</summary>
    Infinite,

    /// <summary>The number plus one, so that any route with that number is better.</summary>
    Bump,
}

/// <summary>What the end of a lifetime does to an entry.</summary>
public enum ExpiryRule
{
    /// <summary>It is forgotten.</summary>
    Delete,

    /// <summary>It is treated as broken.</summary>
    Invalidate,

    /// <summary>It becomes invalid, with its number and hops unchanged.</summary>
    Lapse,
}

/// <summary>What hearing a neighbour that states no number does to the entry for that neighbour.</summary>
public enum UnnumberedRule
{
    /// <summary>The protocol does not use this rule.</summary>
    Unused,

    /// <summary>The route becomes one hop. The stored number stays, flagged as unconfirmed.</summary>
    KeepNumber,

    /// <summary>The route becomes one hop, and the stored number is forgotten.</summary>
    ForgetNumber,
}

/// <summary>What a route error that reports number r does to an entry with number c.</summary>
public enum ErrorRule
{
    /// <summary>Errors carry no number: the route is treated as broken.</summary>
    AsBroken,

    /// <summary>Invalid, with r.</summary>
    Copy,

    /// <summary>Invalid, with r, unless r is older than c.</summary>
    CopyIfNotOlder,

    /// <summary>Invalid, with max(c, r).</summary>
    Max,

    /// <summary>Invalid, with max(c + 1, r).</summary>
    BumpMax,

    /// <summary>Invalid, with max(c + 1, r), unless r is older than c.</summary>
    BumpMaxIfNotOlder,

    /// <summary>Invalid, with r, only if r is newer than c.</summary>
    CopyIfNewer,
}

/// <summary>
/// A protocol's choice among the readings of the route rules. Both its tables and its proof follow it. The defaults are
/// loop-free.
/// </summary>
public sealed record RouteReading
{
    /// <summary>The acceptance test at equal numbers.</summary>
    public EqualNumberRule EqualNumber { get; init; }

    /// <summary>Whether any reply replaces an entry whose number is flagged as unconfirmed.</summary>
    public bool UnconfirmedYields { get; init; }

    /// <summary>How a neighbour's own number is taken.</summary>
    public InstallRule Hello { get; init; }

    /// <summary>How the route back to a request's origin is taken.</summary>
    public InstallRule Reverse { get; init; }

    /// <summary>How a neighbour that states no number is taken.</summary>
    public UnnumberedRule Unnumbered { get; init; }

    /// <summary>What invalidation leaves.</summary>
    public BrokenRule Broken { get; init; } = BrokenRule.Bump;

    /// <summary>What a route error does.</summary>
    public ErrorRule Error { get; init; }

    /// <summary>What the end of a lifetime does.</summary>
    public ExpiryRule Expiry { get; init; } = ExpiryRule.Invalidate;

    /// <summary>Whether an invalid entry may be forgotten.</summary>
    public bool DeletesInvalid { get; init; }

    /// <summary>Whether a node may store a route to itself.</summary>
    public bool SelfRoutes { get; init; }
}
